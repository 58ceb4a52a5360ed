#!/usr/bin/env bash
# Other targets: the vector kernels, RISC-V and WebAssembly under emulation, and builds that cannot run.
source tests/stages/common.sh

neon_kernel() {
    needs aarch64-linux-gnu-gcc qemu-aarch64
    needs_rust_target aarch64-unknown-linux-gnu
    build aarch64 --toolchain "$root/tests/c/aarch64-linux.cmake" -DCMAKE_BUILD_TYPE=Release
    qemu-aarch64 "$builds/aarch64/tests/c/oracle" neon
    run_ctest aarch64 --tests-regex 'circular_rna|skeletons|misuse'
}

# x86_dispatch CPU WIDEST-KERNEL. qemu faults on an instruction that the processor lacks.
x86_dispatch() {
    needs qemu-x86_64
    [ "$(uname -m)" = x86_64 ] || lacking "an x86-64 host"
    build_host
    qemu-x86_64 -cpu "$1" "$builds/host/tests/c/oracle" "$2"
}

# object_for TRIPLE PROFILE sets $object.
object_for() {
    needs cmake llvm-ar llvm-nm
    needs_rust_target "$1"
    object=$builds/$1/urted.o
    quietly cmake -DCARGO="$(command -v cargo)" -DRUST_TARGET="$1" -DPROFILE="$2" -DAR=llvm-ar \
        -DWARNINGS_AS_ERRORS=ON -DTARGET_DIR="$cross_cargo" -DOUTPUT="$object" -P ffi/cmake/object.cmake
}

# bare_object_for TRIPLE: it may import the compiler's helpers, and not abort.
bare_object_for() {
    object_for "$1" c-small
    check_exports llvm-nm "$object"
    check_imports '__[a-z0-9_]+' llvm-nm "$object"
}

bare_cases=(-std=c99 -O1 -ffreestanding -nostdlib "${warnings[@]}" -Itests/c/bare -Iinclude -Ic-examples
    -Ic-examples/firmware tests/c/cases.c tests/c/bare/string.c)

riscv() {
    needs riscv64-unknown-elf-gcc qemu-riscv32
    bare_object_for riscv32imac-unknown-none-elf
    riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32 -mno-relax -Wl,--no-relax "${bare_cases[@]}" \
        tests/c/bare/riscv.c "$object" -lgcc -o "${object%.o}"
    differing=tie: same_cases_as_the_host qemu-riscv32 "${object%.o}"
}

nm_without_builtins() { llvm-nm "$@" | grep -vE 'compiler_builtins|^(__[a-z0-9]+|memcmp|bcmp) W'; }

webassembly() {
    needs clang wasm-ld node
    object_for wasm32-unknown-unknown c-small
    check_exports nm_without_builtins "$object"
    # With nothing beside it, and no section dropped.
    wasm-ld --no-entry --export-all --no-gc-sections "$object" -o "${object%.o}-alone.wasm"
    clang --target=wasm32 -Wl,--no-entry "${bare_cases[@]}" tests/c/bare/wasm.c \
        "$object" -o "${object%.o}.wasm"
    same_cases_as_the_host node tests/c/bare/run.mjs "${object%.o}.wasm"
}

unprefixed_nm() { llvm-nm "$@" | sed 's/^_//'; }

# Nothing here can link for macOS. A debug build is the one that has unwinding tables.
macos_symbols() {
    object_for aarch64-apple-darwin c-debug
    check_exports unprefixed_nm "$object"
    check_imports 'abort|bzero|memset_pattern16' unprefixed_nm "$object"
}

# Microsoft's run-time library lacks the helpers that libgcc has, such as 128-bit division.
msvc_symbols() {
    object_for x86_64-pc-windows-msvc "$1"
    check_imports 'abort|__chkstk|_fltused|__CxxFrameHandler3' llvm-nm "$object"
}

check neon_kernel
check x86_dispatch qemu64 sse2
check riscv
check webassembly
check bare_object_for thumbv6m-none-eabi
check macos_symbols
for profile in c-small c-debug c-release; do check msvc_symbols $profile; done
