#!/usr/bin/env bash
# Programs written against the release still build, and give the same answers.
source tests/stages/common.sh

release=0de38f7
folder=$builds/released-$release
samples=$folder/source/released-cli/samples

# Cargo knows a crate by its place in the workspace, so the released ones get places of their own.
unpack() {
    needs git
    [ ! -d "$samples" ] || return 0
    git cat-file -e "$release^{commit}" 2>/dev/null || lacking "the commit $release in git's history"
    mkdir -p "$folder/source"
    git archive $release | tar -x -C "$folder/source"
    mv "$folder/source/"{,released-}core
    mv "$folder/source/"{,released-}cli
    sed -i.old '/^urted-tests/d' "$folder/source/released-cli/Cargo.toml"
}

c_and_cpp_programs() {
    needs c++
    unpack
    build_host
    # These lines take the next free status and flag for unknown, which is not promised.
    sed -i.old -e '/families\[i\]\[1\] + 1/d' -e '/UNKNOWN_CONSTANT.*AUTO, 16/d' \
        "$folder/source/tests/c/misuse.c"
    quietly cmake -S tests/c/released -B "$folder/c" -DRELEASE="$folder/source" \
        -DLIBRARY="$builds/host/liburted.so"
    quietly cmake --build "$folder/c" --parallel "$jobs"
    run_ctest "${folder##*/}/c"
}

# build_cli NAME CARGO-OPTION... leaves the program in $folder/NAME.
build_cli() {
    quietly cargo build -p urted-cli --target-dir "$folder/cargo" "${unoptimised[@]}" "${@:2}"
    cp "$folder/cargo/debug/urted" "$folder/$1"
}

# build_released_cli NAME CORE
build_released_cli() {
    git show $release:Cargo.toml |
        sed -e 's|^members = .*|members = ["released-cli"]|' -e "s|^urted = .*|urted.path = \"$2\"|" \
            -e '/^\[profile\.dev\.package\]/,$d' >"$folder/source/Cargo.toml"
    printf '[profile.dev.package."*"]\nopt-level = 0\ndebug = false\n' >>"$folder/source/Cargo.toml"
    build_cli "$1" --manifest-path "$folder/source/Cargo.toml"
}

rust_program() {
    unpack
    build_released_cli on-todays-core "$root/core"
}

# agree PROGRAM ARGUMENT...: today's command line has the exit status and the output of PROGRAM.
agree() {
    local program status
    for program in "$1" today; do
        status=0
        (cd "$samples" && "$folder/$program" "${@:2}") >"$folder/$program.out" 2>/dev/null || status=$?
        echo $status >"$folder/$program.status"
    done
    local compare=(diff)
    [[ $* != *--json* ]] || compare=(python3 tests/stages/keeps_keys.py)
    if ! { diff "$folder"/{"$1",today}.status && "${compare[@]}" "$folder"/{"$1",today}.out; }; then
        fail "urted ${*:2}"
    fi
    [ "$status" = "${expected_status:-0}" ] || fail "urted ${*:2} ends with $status"
}

command_lines() {
    needs python3
    rust_program
    build_released_cli release released-core
    build_cli today --locked

    local words option
    while read -ra words; do
        for option in "" --rooted --mirror --max-distance=6 --algorithm=cubic; do
            agree release "${words[@]}" $option
        done
    done <<'END'
distance ring-a.dbn ring-b.dbn --costs rna
distance ring-a.dbn ring-b.dbn --normalized
distance gardens.tree --costs costs.csv
distance gardens.tree --json
distance animals.nwk --tree-a 1 --tree-b 3 --costs weights --keep-root
distance animals.nex --tree-a 1 --tree-b 2 --ignore-inner-labels
distance --text ([.)].. (...) --unpair-crossing --format dot-bracket
matrix rings.dbn --costs rna
matrix rings.dbn --output-format pairs --normalized
matrix rings.dbn ring-b.dbn --shard 2/3
matrix animals.nex --costs weights --threads 2
matrix figures.csv
nearest rings.dbn rings.dbn -k 3 --costs rna
nearest --text (cat,dog,bear); animals.nwk -k 2
END
    agree release matrix animals.nex --output-format phylip
    agree release distance gardens.tree --every-rooting --mirror

    # Which of several cheapest mappings comes out is the core's choice, so here both have one core.
    for option in --mapping --script "--mapping --script --json" "--script --mirror" "--mapping --rooted"; do
        read -ra words <<<"$option"
        agree on-todays-core distance gardens.tree --costs costs.csv "${words[@]}"
        agree on-todays-core distance ring-a.dbn ring-b.dbn --costs rna "${words[@]}"
        agree on-todays-core distance animals.nwk --tree-a 1 --tree-b 2 "${words[@]}"
    done

    expected_status=1 agree release distance --text '{a' '{a}'
    expected_status=1 agree release distance missing.tree
    expected_status=2 agree release distance gardens.tree --no-such-flag
}

check c_and_cpp_programs
check rust_program
check command_lines
