#!/usr/bin/env bash
# A Cortex-M4 under qemu: answers, flash, stack, RAM, instructions and the absence of panics. The lines
# that start with "flash:", "stack:" and "work:" are the measurements. board.c holds every program to
# 4 KiB of stack, but for the searches of a collection.
source tests/stages/common.sh

# For firmware_distance. The full build's flash is within 56 KiB.
declare -A flash_budget=([full-soft]=57344 [full-hard]=57344 [lean-soft]=28672 [lean-hard]=28672)
declare -A stack_budget=([full]=4096 [lean]=2560)
# For each capacity program: tenths of an instruction for each cell.
declare -A work_budget=([64]=204 [256]=191 [512]=250 [sequences]=900)

# build_m4 full|lean soft|hard [short-enums|no-short-enums] sets $folder and $emulator.
build_m4() {
    needs arm-none-eabi-gcc qemu-system-arm
    needs_rust_target thumbv7em-none-eabi
    needs_rust_target thumbv7em-none-eabihf
    local name=m4-$1-$2-${3:-short-enums} lean=OFF
    [ "$1" = full ] || lean=ON
    folder=$builds/$name
    CFLAGS=-f${3:-short-enums} build "$name" -DURTED_LEAN=$lean -DFLOAT_ABI="$2" \
        --toolchain "$root/c-examples/firmware/cortex-m4.cmake"
    mapfile -t emulator <"$folder/tests/c/emulator.txt"
}

links_and_runs() {
    build_m4 "$@"
    # newlib itself has short enums, so the linker may warn about that, but never about urted.
    rm "$folder/c-examples/firmware/firmware_mapping"
    local log
    log=$(cmake --build "$folder" --target firmware_mapping 2>&1)
    if grep -iE 'warning.*(urted\.|stack)' <<<"$log"; then fail "the linker warns about urted"; fi
    run_ctest "${folder##*/}" --verbose --label-regex firmware | grep -E '^[0-9]+: stack:|Test +#' |
        sed -E 's/^[0-9]+: //'
}

sizes_on_32_bits() {
    build_m4 full soft
    run_ctest "${folder##*/}" --tests-regex sizes
}

same_answers_as_the_host() {
    build_m4 "$@"
    local differing='tie:|^stack:'
    [ "$1" = full ] || differing+='|^full '
    same_cases_as_the_host "${emulator[@]}" "$folder/tests/c/cases"
    grep '^stack:' "$builds/$stage-target.txt"
}

# fits_in_kib 64|256|512|sequences full|lean
fits_in_kib() {
    if [[ $1 =~ 512|sequences ]] && [ -z "${URTED_SHARED:-}" ]; then
        echo "skipped $title, as URTED_SHARED is not set" | tee -a "$URTED_VERDICTS"
        exit 77
    fi
    build_host
    build_m4 "$2" soft
    local program=tests/c/capacity_$1 output tenths
    output=$(timeout 600 "${emulator[@]}" "$folder/$program" -icount shift=0) || fail "$output"
    grep -v '^status' <<<"$output"
    "$builds/host/$program" | grep '^status' | diff - <(grep '^status' <<<"$output")
    tenths=$(sed -En 's/.* ([0-9]+)\.([0-9]) instructions a cell/\1\2/p' <<<"$output")
    # The recurrence alone takes over four, so fewer means that the count has failed.
    ((10#$tenths > 40 && 10#$tenths <= work_budget[$1])) || fail "too many instructions, or no count"
}

flash_of() {
    arm-none-eabi-size "$folder/c-examples/firmware/$1" | awk 'NR == 2 { print $1 + $2 }'
}

flash_and_stack() {
    build_m4 "$@"
    local program=$folder/c-examples/firmware/firmware_distance budget=${flash_budget[$1-$2]} stack
    echo "flash: $(flash_of firmware_distance) bytes of $budget for a distance"
    echo "flash: $(flash_of firmware_mapping) bytes for a parser, a mapping and messages"
    echo "flash: $(flash_of firmware_rna) bytes for RNA with its sequence"
    if [ "$(flash_of firmware_distance)" -gt "$budget" ]; then
        arm-none-eabi-nm --demangle --size-sort --print-size --radix=d "$program" | tail -n 40
        fail "over the flash budget; the largest symbols are above"
    fi
    stack=$("${emulator[@]}" "$program" | awk '/^stack:/ { print $2 }')
    echo "stack: $stack bytes of ${stack_budget[$1]} for a distance"
    [ "$stack" -le "${stack_budget[$1]}" ] || fail "over the stack budget"
    # Each pattern must find its code in a program that does call it.
    local pattern
    for pattern in ' urted_'{mapping,parse,script,tree_from,rna} urted::{text,script,tree::build,collection,rna}:: Solved atan; do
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
    build_m4 "$@"
    shift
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

for kind in full lean; do
    for float_abi in soft hard; do
        check links_and_runs $kind $float_abi
        check flash_and_stack $kind $float_abi
        check no_path_to_a_panic $kind $float_abi
        check same_answers_as_the_host $kind $float_abi
    done
    for ram in 64 256 512; do check fits_in_kib $ram $kind; done
done
# Only the corridor fits this pair into 512 KiB, and the lean build has none.
check fits_in_kib sequences full
check links_and_runs full soft no-short-enums
check links_and_runs full hard no-short-enums
check sizes_on_32_bits
