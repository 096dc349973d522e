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
        os: [ubuntu-22.04, windows-latest, macos-latest]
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
      - uses: actions/upload-artifact@v4
        with:
          name: stockyard-${{ runner.os }}
          path: |
            target/release/stockyard
            target/release/stockyard.exe
            target/debian/*.deb
