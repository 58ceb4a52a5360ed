#!/usr/bin/env bash
# The examples and C tests on this machine, and what the libraries do to a link.
source tests/stages/common.sh

examples_and_tests() {
    build_host
    run_ctest host
}

# CMake leaves out the examples whose tools it does not find.
optional_program() {
    build_host
    ctest --test-dir "$builds/host" --show-only | grep ": $1\$" || lacking "$2"
}

exported_symbols() {
    needs nm readelf
    "build_$1"
    check_exports nm "$builds/$1/liburted.a"
    check_exports nm --dynamic "$builds/$1/liburted.so"
    check_imports 'abort|_GLOBAL_OFFSET_TABLE_' nm "$builds/$1/liburted.a"
    readelf --dynamic "$builds/$1/liburted.so" | grep 'SONAME.*\[liburted\.so\.0\]'
}

beside_rust_std() {
    "build_$1"
    local folder=$builds/$1/neighbour ours=$builds/$1/liburted.a
    rustc --edition 2024 --crate-type staticlib -Copt-level="$2" --out-dir "$folder" \
        tests/c/neighbour.rs
    link_and_run "$folder/first" "$ours" "$folder/libneighbour.a"
    link_and_run "$folder/last" "$folder/libneighbour.a" "$ours"
}

link_and_run() {
    cc "${warnings[@]}" -Iinclude -Ic-examples tests/c/neighbour.c "${@:2}" -lpthread -ldl -lm -o "$1"
    "$1"
}

with_plain_cc() {
    "build_$1"
    cc "${warnings[@]}" -Iinclude c-examples/circular_rna.c "$builds/$1/liburted.a" -o "$builds/$1/plain"
    "$builds/$1/plain"
}

# ctest names the programs that need what this build leaves out, as disabled.
lean_build() {
    build lean -DURTED_LEAN=ON -DCMAKE_BUILD_TYPE=Debug
    run_ctest lean
    check_exports nm "$builds/lean/liburted.a"
}

# dangling COMPILER CASE: the safe form compiles cleanly, and the unsafe one draws a warning.
dangling() {
    needs "$1"
    local compile=("$1" -std=c++17 -O2 "${warnings[@]}" -Iinclude -c tests/c/dangling.cpp -o /dev/null)
    "${compile[@]}"
    local log
    if log=$("${compile[@]}" -D"$2" 2>&1); then fail "no warning"; fi
    grep -m 1 -E 'W(error=)?(dangling|use-after-free)' <<<"$log"
}

# Each of the four searches warns of a callback that returns a number, also where the header is a
# system one, as CMake makes it for an installed package. The search ends at 0 all the same.
numeric_callback() {
    needs "$1"
    build_host
    local compile=("$1" -std=c++17 "${warnings[@]}" -isystem include -Ic-examples tests/c/callbacks.cpp)
    "${compile[@]}" -fsyntax-only -DANSWER=bool
    local answer log lines
    for answer in int urted_status std::size_t Verdict; do
        log=$("${compile[@]}" -fsyntax-only -Wno-error -DANSWER=$answer 2>&1)
        lines=$(grep 'callbacks.cpp.*warning.*ends the search' <<<"$log" | cut -d : -f 2 | sort -u)
        [ "$(wc -l <<<"$lines")" = 4 ] || fail "$answer: $log"
    done
    "${compile[@]}" -Wno-deprecated-declarations -DANSWER=int "$builds/host/liburted.a" -o "$builds/host/callbacks"
    "$builds/host/callbacks"
}

check examples_and_tests
check optional_program wrapper "a C++ compiler"
check optional_program executor_openmp OpenMP
check optional_program mpi_matrix MPI
for kind in host debug; do
    check exported_symbols $kind
    check with_plain_cc $kind
done
check beside_rust_std host 3
check beside_rust_std debug 0
check lean_build
check dangling g++ LOOP
check dangling clang++ VIEW
check numeric_callback g++
check numeric_callback clang++
