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
          # An old Linux, because the app needs a C library as new as the one it was built with.
          - { os: ubuntu-22.04, program: xvfb-run -a swarmscope }
          - { os: windows-latest, program: dist/SwarmScope/SwarmScope.exe }
          - { os: macos-latest, program: dist/SwarmScope.app/Contents/MacOS/SwarmScope }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install the libraries that Qt loads, and those that the app carries
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb libegl1 libgl1 libxkbcommon-x11-0 libxcb-cursor0 \
            libxcb-icccm4 libxcb-keysyms1 libxcb-shape0
      - run: python packaging/run.py bundle
      - name: Install the package
        if: runner.os == 'Linux'
        run: sudo apt-get install -y ./dist/*.deb
      - run: ${{ matrix.program }} self-test
      - uses: actions/upload-artifact@v4
        with:
          name: SwarmScope-${{ runner.os }}
          path: |
            dist/*.deb
            dist/*.tar.gz
            dist/*.zip
