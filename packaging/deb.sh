#!/usr/bin/env bash
# Builds the Debian package into target/debian. It needs `cargo install cargo-deb`.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo build --locked --release
release=${CARGO_TARGET_DIR:-target}/release
for shell in bash zsh fish; do
    "$release/stockyard" completions $shell >"$release/stockyard.$shell"
done
cargo deb --no-build
