#!/usr/bin/env bash
# Programs written against each release still build, and give the same answers.
source tests/stages/common.sh
source tests/stages/python_common.sh

first=0de38f7 second=9183302
programs=$builds/released-programs

# unpack RELEASE sets $release and $source. Cargo knows a crate by its place in the workspace, so the
# released ones get places of their own, and can share one folder of builds.
unpack() {
    needs git
    release=$1 source=$builds/released-$1/source
    [ ! -d "$source/cli-$release" ] || return 0
    git cat-file -e "$release^{commit}" 2>/dev/null || lacking "the commit $release in git's history"
    mkdir -p "$source"
    git archive "$release" | tar -x -C "$source"
    sed -i.old '/^urted-tests/d' "$source/cli/Cargo.toml"
    # These lines take the next free constant for unknown, or the library for the header's twin.
    sed -i.old -e '/families\[i\]\[1\] + 1/d' -e '/UNKNOWN_CONSTANT.*AUTO, 16/d' \
        -e '/UNKNOWN_CONSTANT.*\(costs = 5\|parse_as(4,\)/d' "$source/tests/c/misuse.c"
    sed -i.old 's/urted_version() ==/urted_version() >=/' "$source/tests/c/sizes.c"
    for crate in core host cli; do
        [ ! -d "$source/$crate" ] || cp -R "$source/$crate" "$source/$crate-$release"
    done
}

c_and_cpp_programs() {
    needs c++
    unpack "$1"
    build_host
    quietly cmake -S tests/released -B "$builds/released-$1/c" -DRELEASE="$source" \
        -DLIBRARY="$builds/host/liburted.so"
    quietly cmake --build "$builds/released-$1/c" --parallel "$jobs"
    run_ctest "released-$1/c"
}

# build_cli NAME CARGO-OPTION... leaves the program in $programs/NAME.
build_cli() {
    quietly cargo build -p urted-cli --target-dir "$programs/cargo" "${unoptimised[@]}" "${@:2}"
    cp "$programs/cargo/debug/urted" "$programs/$1"
}

# build_released_cli NAME CORE HOST. It starts from today's lock file, to share today's dependencies.
build_released_cli() {
    git show "$release:Cargo.toml" |
        sed -e "s|^members = .*|members = [\"cli-$release\"]|" -e '/^default-members/d' \
            -e "s|^urted = .*|urted.path = \"$2\"|" -e "s|^urted-host = .*|urted-host.path = \"$3\"|" \
            -e '/^\[profile\.dev\.package\]/,$d' >"$source/Cargo.toml"
    printf '[profile.dev.package."*"]\nopt-level = 0\ndebug = false\n' >>"$source/Cargo.toml"
    cp Cargo.lock "$source"
    build_cli "$1" --manifest-path "$source/Cargo.toml"
}

# The released command line's source, on today's libraries.
rust_program() {
    unpack "$1"
    build_released_cli "$1-rebuilt" "$root/core" "$root/host"
}

# agree PROGRAM ARGUMENT...: $subject has the exit status and the output of PROGRAM.
agree() {
    local program status subject=${subject:-today}
    for program in "$1" "$subject"; do
        status=0
        (cd "$source/cli/samples" && "$programs/$program" "${@:2}") >"$programs/$program.out" 2>/dev/null ||
            status=$?
        echo $status >"$programs/$program.status"
    done
    local compare=(diff)
    [[ $* != *--json* ]] || compare=(python3 tests/released/keeps_keys.py)
    if ! { diff "$programs"/{"$1","$subject"}.status && "${compare[@]}" "$programs"/{"$1","$subject"}.out; }; then
        fail "urted ${*:2} differs between $1 and $subject"
    fi
    [ "$status" = "${expected_status:-0}" ] || fail "urted ${*:2} ends with $status"
}

# agree_on LIST PROGRAM [OPTION...] goes through the command lines in tests/released/LIST.txt.
agree_on() {
    local words
    while read -ra words; do agree "$2" "${words[@]}" "${@:3}"; done <"tests/released/$1.txt"
}

command_lines() {
    needs python3
    rust_program "$1"
    build_released_cli "$1" "core-$1" "host-$1"
    build_cli today --locked

    local option
    for option in "" --rooted --mirror --max-distance=6 --algorithm=cubic; do
        agree_on distances "$1" $option
    done
    subject=$1-rebuilt agree_on distances "$1"
    agree "$1" matrix animals.nex --output-format phylip
    agree "$1" distance gardens.tree --every-rooting --mirror
    [ "$1" = $first ] || agree_on "since-$second" "$1"

    # Which of several cheapest mappings comes out is the core's choice, so here both have one core.
    agree_on mappings "$1-rebuilt" --mapping
    agree_on mappings "$1-rebuilt" --script
    agree_on mappings "$1-rebuilt" --mapping --script --json
    agree_on mappings "$1-rebuilt" --script --mirror
    agree_on mappings "$1-rebuilt" --mapping --rooted
    if [ "$1" != $first ]; then
        agree_on mappings "$1-rebuilt" --mapping --script --positions
        agree "$1-rebuilt" distance ring-a.dbn ring-b.dbn --costs rna --alignment
    fi

    expected_status=1 agree "$1" distance --text '{a' '{a}'
    expected_status=1 agree "$1" distance missing.tree
    expected_status=2 agree "$1" distance gardens.tree --no-such-flag
}

python_tests() {
    unpack "$1"
    test_environment
    "$python" -m pytest --quiet "$source/python/tests"
}

pickles() {
    test_environment
    "$python" "$root/tests/released/pickles.py" check "$root/tests/released/$1.pickle"
}

for commit in $first $second; do
    check c_and_cpp_programs "$commit"
    check rust_program "$commit"
    check command_lines "$commit"
done
check python_tests $second
check pickles $second
