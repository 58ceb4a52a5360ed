# This has been checked against its schema, and never run. `.ci/run` is the full test on Linux.
name: test

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        # On Windows, CMake and cargo both choose MSVC.
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: C
        run: |
          cmake -S . -B build
          cmake --build build --config Release
          ctest --test-dir build --build-config Release --output-on-failure --no-tests=error
      - name: Python
        run: |
          python -m pip install './python[test]'
          python -m pytest python/tests
      - name: Wheel
        run: release/build wheel
      - name: The other packages
        if: runner.os == 'Linux'
        run: |
          rustup target add aarch64-unknown-linux-gnu
          release/build aarch64-unknown-linux-gnu crates c-source sdist
      - uses: actions/upload-artifact@v4
        with:
          name: dist-${{ runner.os }}
          path: target/dist
