name: Release

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64, runner: ubuntu-24.04 }
          - { platform: linux-arm64, runner: ubuntu-24.04-arm }
          - { platform: windows-x64, runner: windows-2025 }
          - { platform: osx-x64, runner: macos-15-intel }
          - { platform: osx-arm64, runner: macos-15 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/checkout@v6
        with:
          repository: foundeo/cfdocs
          path: target/cfdocs
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          # The last one is the default.
          python-version: |
            3.8
            3.14
      - name: Install Rust and ctags
        run: |
          rustup toolchain install 1.95 --profile minimal --component clippy,rustfmt
          rustup default 1.95
          case "$RUNNER_OS" in
            Linux) sudo apt-get update && sudo apt-get install -y universal-ctags ;;
            macOS) brew install universal-ctags ;;
            Windows) choco install -y universal-ctags ;;
          esac
      - run: python x.py package --cfdocs target/cfdocs
      - uses: actions/upload-artifact@v5
        with:
          name: ${{ matrix.platform }}
          path: dist/${{ matrix.platform }}/Ferrite.sublime-package
          if-no-files-found: error
      - run: python x.py test

  self-check:
    needs: package
    if: ${{ !cancelled() }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64, runner: ubuntu-24.04 }
          - { platform: windows-x64, runner: windows-2025 }
          - { platform: osx-x64, runner: macos-15-intel }
          - { platform: osx-arm64, runner: macos-15 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v6
        with:
          name: ${{ matrix.platform }}
          path: dist
      - name: Unpack the archive, and add the test
        run: |
          python -m zipfile --extract dist/Ferrite.sublime-package dist/Ferrite
          cp -r tests/in_editor dist/Ferrite/tests
          echo '{"reload_package_on_testing": false}' > dist/Ferrite/unittesting.json
          # The next action copies only a checkout.
          git init --quiet dist/Ferrite
      - uses: SublimeText/UnitTesting/actions/setup@v1
        with:
          package-name: Ferrite
          package-path: dist/Ferrite
          sublime-text-version: 4
      - uses: SublimeText/UnitTesting/actions/run-tests@v1
        with:
          package-name: Ferrite

  repository:
    needs: [package, self-check]
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v6
        with:
          path: dist
      - run: python3 x.py repository
      - uses: actions/upload-artifact@v5
        with:
          name: repository
          path: dist
