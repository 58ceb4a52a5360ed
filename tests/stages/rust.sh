#!/usr/bin/env bash
# The Rust suites: the core, the command line, and the header against cbindgen and the compilers.
source tests/stages/common.sh

# Each test that cargo ignores for a stated reason is listed as skipped.
cargo_tests() {
    local output status=0
    output=$(mktemp)
    cargo test --workspace --locked --no-fail-fast | tee "$output" || status=$?
    sed -En "s/^test (.*) \.\.\. ignored, (.*)/skipped $stage: \1, as \2/p" "$output" >>"$URTED_VERDICTS"
    rm "$output"
    return "$status"
}

# variant NAME CARGO-COMMAND [ARGUMENT...] works on another build of the core, in a folder of its own.
variant() {
    cargo "$2" --locked -p urted-tests --target-dir "target/$1" --config profile.dev.opt-level=1 "${@:3}"
}

# The variant of the core that a microcontroller gets, built for this machine.
compact_core() {
    export RUSTFLAGS="${RUSTFLAGS:-} --cfg urted_compact"
    variant compact test --test engine -- workspace:: oracles:: corridor:: pruning:: bounds::
    variant compact run --example soak -- --calls 2500
}

# The lean variant, as a microcontroller gets it.
lean_core() {
    cargo test --locked -p urted --features lean --lib "${unoptimised[@]}"
    export RUSTFLAGS="${RUSTFLAGS:-} --cfg urted_compact"
    variant compact test --features lean --test engine -- oracles:: mappings:: rootings:: needed:: \
        --skip 127_edges # The stage firmware runs those.
    variant compact run --features lean --example soak -- --calls 2500
}

# Only instrumenting them for coverage needs a nightly toolchain.
fuzz_targets() {
    needs c++
    cargo build --manifest-path tests/fuzz/Cargo.toml --target-dir target/fuzz --config profile.dev.debug=0
}

check cargo_tests
check compact_core
check lean_core
check fuzz_targets
