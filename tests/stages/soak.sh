#!/usr/bin/env bash
# A minute of the soak, with assertions on. URTED_SOAK_SEED picks other cases.
source tests/stages/common.sh

soak() {
    cargo run --quiet --locked -p urted-tests --example soak -- --seed "${URTED_SOAK_SEED:-1}" --seconds 60
}

check soak
