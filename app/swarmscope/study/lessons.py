"""The path that the manual gives for `swarmscope.scenes.lessons`."""

from swarmscope.scenes.lessons import *  # noqa: F403
