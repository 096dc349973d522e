name: Build

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: cargo test --locked
      - run: cargo build --locked --release
      - run: target/release/stockyard plan sample:port-week --seconds 1
      - if: runner.os == 'Linux'
        run: cargo install --locked cargo-deb && packaging/deb.sh
      # An artifact keeps no permissions, and a tar file does.
      - run: |
          name=stockyard
          if [[ $RUNNER_OS == Windows ]]; then name=stockyard.exe; fi
          tar -czf "stockyard-$RUNNER_OS.tar.gz" README.md LICENSE-MIT LICENSE-APACHE -C target/release "$name"
      - uses: actions/upload-artifact@v4
        with:
          name: stockyard-${{ runner.os }}
          if-no-files-found: error
          path: |
            stockyard-*.tar.gz
            target/debian/*.deb
