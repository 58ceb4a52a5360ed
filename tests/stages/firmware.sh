#!/usr/bin/env bash
# A Cortex-M4 under qemu: answers, flash, stack and the absence of panics. The lines that start with
# "flash:" and "stack:" are the measurements; board.c holds every program to the stack budget.
source tests/stages/common.sh

flash_budget=$((48 * 1024))

# build_m4 soft|hard [short-enums|no-short-enums] sets $folder.
build_m4() {
    needs arm-none-eabi-gcc qemu-system-arm
    needs_rust_target thumbv7em-none-eabi
    needs_rust_target thumbv7em-none-eabihf
    local name=m4-$1-${2:-short-enums}
    folder=$builds/$name
    CFLAGS=-f${2:-short-enums} build "$name" -DFLOAT_ABI="$1" \
        --toolchain "$root/c-examples/firmware/cortex-m4.cmake"
}

links_and_runs() {
    build_m4 "$1" "$2"
    # newlib itself has short enums, so the linker may warn about that, but never about urted.
    rm "$folder/c-examples/firmware/firmware_mapping"
    local log
    log=$(cmake --build "$folder" --target firmware_mapping 2>&1)
    if grep -iE 'warning.*(urted\.|stack)' <<<"$log"; then fail "the linker warns about urted"; fi
    run_ctest "${folder##*/}" --verbose --label-regex firmware | grep -E '^[0-9]+: stack:|Test +#' |
        sed -E 's/^[0-9]+: //'
}

sizes_on_32_bits() {
    build_m4 soft
    run_ctest "${folder##*/}" --tests-regex sizes
}

same_answers_as_the_host() {
    build_host
    build_m4 "$1"
    "$builds/host/tests/c/cases" >"$folder/host.txt"
    local status=0
    mapfile -t emulator <"$folder/tests/c/emulator.txt"
    timeout 600 "${emulator[@]}" "$folder/tests/c/cases" >"$folder/firmware.txt" || status=$?
    grep '^stack:' "$folder/firmware.txt"
    grep -vE '^(stack:|failed)' "$folder/firmware.txt" | diff "$folder/host.txt" - | head -n 40
    return $status
}

flash_of() {
    arm-none-eabi-size "$folder/c-examples/firmware/$1" | awk 'NR == 2 { print $1 + $2 }'
}

flash() {
    build_m4 "$1"
    local program=$folder/c-examples/firmware/firmware_distance
    echo "flash: $(flash_of firmware_distance) bytes of $flash_budget for a distance"
    echo "flash: $(flash_of firmware_mapping) bytes for a parser, a mapping and messages"
    if [ "$(flash_of firmware_distance)" -gt $flash_budget ]; then
        arm-none-eabi-nm --demangle --size-sort --print-size --radix=d "$program" | tail -n 40
        fail "over the flash budget; the largest symbols are above"
    fi
    # Each pattern must find its code in a program that does call it.
    local pattern
    for pattern in ' urted_'{mapping,parse,script,tree_from} urted::{text,script,build,pairs}:: atan; do
        arm-none-eabi-nm --demangle "$folder/tests/c/cases" | grep -F "$pattern" >/dev/null ||
            fail "no symbol has '$pattern' in its name any more"
        if arm-none-eabi-nm --demangle "$program" | grep -F "$pattern"; then
            fail "the symbols above are linked in, and never called"
        fi
    done
    if arm-none-eabi-nm "$folder/tests/c/cases" | grep -E 'malloc|sbrk'; then fail "it has a heap"; fi
}

# link_without_abort FLOAT-ABI OBJECT links all of the object. A panic ends in abort, so with that
# symbol withheld the link fails if any path leads to one.
link_without_abort() {
    arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -mfloat-abi="$1" -nostartfiles -Wl,--entry=0 \
        -Wl,--wrap=abort "$2" -o "$folder/whole"
}

no_path_to_a_panic() {
    build_m4 "$1"
    check_exports arm-none-eabi-nm "$folder/liburted.a"
    if ! link_without_abort "$1" "$folder/urted.obj"; then
        arm-none-eabi-objdump --disassemble --reloc --demangle "$folder/urted.obj" |
            awk '/^[0-9a-f]+ </ { caller = $0 } /R_ARM_.*(panic|_fail)/ { print caller, $3 }' | sort -u
        fail "the functions above can panic"
    fi
    check_imports '__[a-z0-9_]+' arm-none-eabi-nm "$folder/liburted.a"

    # The same link must refuse code that can abort.
    arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -mfloat-abi="$1" -xc -c - -o "$folder/aborts.o" \
        <<<'void abort(void); void aborts(void) { abort(); }'
    if link_without_abort "$1" "$folder/aborts.o" 2>/dev/null; then fail "abort went unseen"; fi
}

for float_abi in soft hard; do
    check links_and_runs $float_abi short-enums
    check links_and_runs $float_abi no-short-enums
    check flash $float_abi
    check no_path_to_a_panic $float_abi
    check same_answers_as_the_host $float_abi
done
check sizes_on_32_bits
