#!/usr/bin/env bash
# The Rust suites: the core, the command line, and the header against cbindgen and the compilers.
source tests/stages/common.sh

cargo_tests() { cargo test --workspace --locked --no-fail-fast; }

check cargo_tests
