<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-swarmscope-scene">
    <comment>SwarmScope scene</comment>
    <sub-class-of type="text/plain"/>
    <icon name="swarmscope"/>
    <glob pattern="*.swarm"/>
  </mime-type>
</mime-info>
