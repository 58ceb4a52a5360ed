#!/usr/bin/env bash
# The examples and C tests under memory checkers.
source tests/stages/common.sh

# The sanitizers instrument the C code. The library is the debug one, which checks its own arithmetic
# and the preconditions of its unsafe code.
sanitizers() {
    local flags="-fsanitize=address,undefined -fno-sanitize-recover=all"
    needs cc c++
    mkdir -p "$builds"
    # shellcheck disable=SC2086
    cc $flags -xc - -o "$builds/probe" <<<'int main(void) { return 0; }' || lacking "ASan and UBSan"
    build sanitized -DCMAKE_BUILD_TYPE=Debug -DCMAKE_{C,CXX}_FLAGS="$flags"
    # Open MPI keeps memory to the end.
    run_ctest sanitized --label-exclude mpi --exclude-regex 'oracle'
    ASAN_OPTIONS=detect_leaks=0 run_ctest sanitized --label-regex mpi --no-tests=ignore
}

# Valgrind sees inside the release library, and knows which bytes of a workspace were never written.
under_valgrind() {
    needs valgrind
    build_host
    for source in c-examples/*.c* tests/c/{misuse,handles,unwritten}.c; do
        local name
        name=$(basename "${source%.*}")
        local program=$builds/host/${source%.*}
        if [ "$name" = mpi_matrix ] || [ ! -x "$program" ]; then continue; fi
        echo "$name"
        OMP_WAIT_POLICY=passive quietly valgrind --quiet --error-exitcode=1 --leak-check=full \
            --errors-for-leak-kinds=definite "$program"
    done
}

check sanitizers
check under_valgrind
