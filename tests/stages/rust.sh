#!/usr/bin/env bash
# The Rust suites: the core, the command line, and the header against cbindgen and the compilers.
source tests/stages/common.sh

cargo_tests() { cargo test --workspace --locked --no-fail-fast; }

# The variant of the core that a microcontroller gets, built for this machine.
compact_core() {
    RUSTFLAGS="${RUSTFLAGS:-} --cfg urted_compact" cargo test --locked -p urted-tests --test engine \
        --target-dir target/compact --config profile.dev.opt-level=1 -- workspace:: oracles::
}

check cargo_tests
check compact_core
