#!/usr/bin/env bash
# A minute of the soak, with assertions on. URTED_SOAK_SEED picks other cases.
source tests/stages/common.sh

soak() {
    # With --workspace the dependencies get the features that they have in the suites, and are not built again.
    cargo build --quiet --locked --workspace --example soak
    "${CARGO_TARGET_DIR:-target}/debug/examples/soak" --seed "${URTED_SOAK_SEED:-1}" --seconds 60
}

check soak
