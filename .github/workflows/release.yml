name: Release

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

defaults:
  run:
    shell: bash

env:
  ADDRESS: ${{ github.server_url }}/${{ github.repository }}
  RUST: "1.95"

jobs:
  tag:
    name: Check the tag
    runs-on: ubuntu-24.04
    timeout-minutes: 5
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - if: github.ref_type == 'tag'
        run: python3 x.py check-tag "$GITHUB_REF_NAME"

  test:
    name: Test on ${{ matrix.runner }}
    needs: tag
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, windows-2025, macos-15-intel, macos-15]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          # The last one is the default.
          python-version: |
            3.8
            3.14
      - name: Install Rust and ctags
        run: |
          rustup toolchain install "$RUST" --profile minimal --component clippy,rustfmt --no-self-update
          rustup default "$RUST"
          case "$RUNNER_OS" in
            Linux) sudo apt-get update && sudo apt-get install -y universal-ctags ;;
            macOS) brew install universal-ctags ;;
            Windows) choco install -y universal-ctags ;;
          esac
      - run: python x.py test

  package:
    name: Package ${{ matrix.platform }}
    needs: tag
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
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          repository: foundeo/cfdocs
          ref: 352cc59d7266e7d6abe14c5f171c0b68ee0ea16b # 2026-05-01
          path: target/cfdocs
          persist-credentials: false
      - uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: |
            3.8
            3.14
      - name: Install Rust
        run: |
          rustup toolchain install "$RUST" --profile minimal --no-self-update
          rustup default "$RUST"
      - run: python x.py package --wheel --cfdocs target/cfdocs --address "$ADDRESS"
      - run: python x.py self-check
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: ${{ matrix.platform }}
          path: dist/${{ matrix.platform }}
          if-no-files-found: error
          # For a job that is run again.
          overwrite: true

  editor:
    name: Sublime Text on ${{ matrix.platform }}
    needs: package
    strategy:
      fail-fast: false
      matrix:
        # UnitTesting has no editor for Linux on arm64.
        include:
          - { platform: linux-x64, runner: ubuntu-24.04 }
          - { platform: windows-x64, runner: windows-2025 }
          - { platform: osx-x64, runner: macos-15-intel }
          - { platform: osx-arm64, runner: macos-15 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    env:
      PLATFORM: ${{ matrix.platform }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      # UnitTesting's actions call both `python` and `python3`.
      - uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: "3.14"
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: ${{ matrix.platform }}
          path: dist/${{ matrix.platform }}
      - run: python x.py stage "$PLATFORM"
      - uses: SublimeText/UnitTesting/actions/setup@1e968c58ef7a5c7f47dfb48a85a92e60041321b2 # 1.11.1
        id: setup
        with:
          package-name: Ferrite
          package-path: dist/staged
          sublime-text-version: 4
      - uses: SublimeText/UnitTesting/actions/run-tests@1e968c58ef7a5c7f47dfb48a85a92e60041321b2 # 1.11.1
        with:
          package-name: Ferrite
      - uses: SublimeText/UnitTesting/actions/run-syntax-tests@1e968c58ef7a5c7f47dfb48a85a92e60041321b2 # 1.11.1
        if: ${{ !cancelled() && steps.setup.outcome == 'success' }}
        with:
          package-name: Ferrite
          # That check refuses each pattern that needs the editor's slower regex engine, as a few do.
          compatibility: false

  gather:
    name: Gather the release's files
    needs: package
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          path: dist
      - run: python3 x.py gather --address "$ADDRESS"

  publish:
    name: Publish
    needs: [test, editor, gather]
    if: github.ref_type == 'tag'
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      contents: write # To make the release.
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          path: dist
      - run: python3 x.py publish "$GITHUB_REF_NAME" --address "$ADDRESS"
        env:
          GH_TOKEN: ${{ github.token }}
