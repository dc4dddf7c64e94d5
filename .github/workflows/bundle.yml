name: Bundle

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  bundle:
    strategy:
      fail-fast: false
      matrix:
        include:
          # In an old Linux, because the app needs a C library as new as the one it was built with.
          - { os: ubuntu-latest, container: "ubuntu:22.04" }
          - { os: windows-latest }
          - { os: macos-latest }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      - name: Install the libraries that Python and Qt load, and those that the app carries
        if: runner.os == 'Linux'
        run: |
          echo DEBIAN_FRONTEND=noninteractive >> "$GITHUB_ENV"
          # The runner's own Pythons are built for its newer C library, so setup-python must not see them.
          echo AGENT_TOOLSDIRECTORY=/opt/tools >> "$GITHUB_ENV"
          apt-get update
          DEBIAN_FRONTEND=noninteractive apt-get install -y binutils ca-certificates python3 xauth xvfb \
            libdbus-1-3 libegl1 libfontconfig1 libgl1 libglib2.0-0 libxkbcommon-x11-0 \
            libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Build and try the Linux app
        if: runner.os == 'Linux'
        run: |
          python packaging/run.py bundle
          apt-get install -y ./dist/*.deb
          xvfb-run -a swarmscope self-test
      - name: Build and try the Windows app
        if: runner.os == 'Windows'
        run: |
          choco install nsis --yes --no-progress
          python packaging/run.py windows
      - name: Build and try the macOS app
        if: runner.os == 'macOS'
        run: |
          python packaging/run.py bundle
          dist/SwarmScope.app/Contents/MacOS/SwarmScope self-test
      - uses: actions/upload-artifact@v4
        with:
          name: SwarmScope-${{ runner.os }}
          path: |
            dist/*.deb
            dist/*.exe
            dist/*.tar.gz
            dist/*.zip
