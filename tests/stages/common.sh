# shellcheck shell=bash
# What the stages of tests/run share. They start in the project's root.
set -u -o pipefail

root=$PWD
builds=$root/target/c
stage=$(basename "$0" .sh)
# shellcheck disable=SC2034
warnings=(-Wall -Wextra -Werror -pedantic)
jobs=$(getconf _NPROCESSORS_ONLN)

# check FUNCTION [ARGUMENT...] runs one test, which stops at its first failing command.
check() {
    local start=$SECONDS title="$stage: $*" verdict
    [[ $* =~ ${URTED_CHECKS:-.} ]] || return 0
    echo "== $title"
    (
        set -e
        "$@"
    )
    case $? in
    0) verdict="passed " ;;
    77) return 0 ;;
    *) verdict="FAILED " ;;
    esac
    echo "$verdict $title ($((SECONDS - start)) s)" >>"$URTED_VERDICTS"
}

fail() {
    echo "failed: $*" >&2
    exit 1
}

# Ends the test for want of a tool.
lacking() {
    [ -z "${URTED_REQUIRE_TOOLS:-}" ] || fail "$1 is required, and missing"
    echo "skipped $title, for want of $1" | tee -a "$URTED_VERDICTS"
    exit 77
}

needs() {
    for tool; do command -v "$tool" >/dev/null || lacking "$tool"; done
}

needs_rust_target() {
    local rustc library
    for rustc in rustc /usr/bin/rustc; do
        library=$("$rustc" --print sysroot 2>/dev/null)/lib/rustlib || continue
        if [ -d "$library/$1/lib" ] || [ -d "$library/src/rust/library/core" ]; then return; fi
    done
    lacking "Rust's core library for $1"
}

# Shows a command's output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || fail "$*"$'\n'"$output"
}

# Makes $outside/urted.git, a git repository of the files as they are now, committed or not.
# shellcheck disable=SC2154
snapshot() {
    needs git
    [ ! -d "$outside/urted.git" ] || return 0
    local git=(git --git-dir "$outside/urted.git" -c user.name=test -c user.email=test@localhost)
    git init --quiet --bare --initial-branch main "$outside/urted.git"
    "${git[@]}" --work-tree "$root" add --all
    "${git[@]}" --work-tree "$root" commit --quiet --no-gpg-sign --no-verify --message snapshot
}

# Cargo locks its folder, and stages run side by side, so each has its own for its cross builds.
host_cargo=$builds/cargo-host
cross_cargo=$builds/cargo-$stage

# For the cargo builds in which only the manifests and the interfaces are on trial.
# shellcheck disable=SC2034
unoptimised=(--config profile.dev.opt-level=0 --config profile.dev.debug=0)

# build NAME [CMAKE OPTION...] builds in $builds/NAME.
build() {
    needs cmake cc
    local cargo_folder=$host_cargo
    [[ $* != *--toolchain* ]] || cargo_folder=$cross_cargo
    mkdir -p "$builds"
    {
        if command -v flock >/dev/null; then flock 9; fi
        quietly cmake -S "$root" -B "$builds/$1" -DURTED_CARGO_TARGET_DIR="$cargo_folder" \
            -DURTED_WARNINGS_AS_ERRORS=ON "${@:2}"
        quietly cmake --build "$builds/$1" --parallel "$jobs"
    } 9>"$builds/$1.lock"
}

build_host() { build host; }

build_debug() { build debug -DCMAKE_BUILD_TYPE=Debug -DURTED_BUILD_EXAMPLES=OFF; }

# same_cases_as_the_host COMMAND... runs tests/c/cases.c as built for another target. Lines that
# match $differing, such as a microcontroller's choice among equally cheap mappings, may differ.
same_cases_as_the_host() {
    build_host
    local comparable=(grep -vE "${differing:-^$}")
    "$builds/host/tests/c/cases" | "${comparable[@]}" >"$builds/$stage-host.txt"
    timeout 600 "$@" | tr -d '\r' | tee "$builds/$stage-target.txt" | "${comparable[@]}" |
        diff "$builds/$stage-host.txt" - | head -n 40
}

# run_ctest NAME [CTEST OPTION...]
run_ctest() {
    ctest --test-dir "$builds/$1" --output-on-failure --no-tests=error --parallel "$jobs" "${@:2}"
}

# symbols NM-COMMAND... prints the bare names, sorted.
symbols() { "$@" --format=posix | awk 'NF > 1 { sub(/@.*/, "", $1); print $1 }' | LC_ALL=C sort -u; }

# check_exports NM-COMMAND... insists on exactly the released symbols.
check_exports() {
    symbols "$@" --extern-only --defined-only | diff "$root/tests/c/symbols.txt" - ||
        fail "the exported symbols are not those in tests/c/symbols.txt"
}

# check_imports PATTERN NM-COMMAND... allows only the string functions, and what the pattern matches.
check_imports() {
    local imports
    imports=$(symbols "${@:2}" --undefined-only)
    if grep -vxE "mem(cpy|move|set|cmp)|bcmp|$1" <<<"$imports"; then
        fail "the library needs the symbols above"
    fi
}
