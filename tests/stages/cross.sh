#!/usr/bin/env bash
# Other processors: the vector kernels under emulation, and builds for RISC-V and WebAssembly.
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

builds_for() {
    needs cmake llvm-ar llvm-nm
    needs_rust_target "$1"
    local object=$builds/$1.o
    mkdir -p "$builds"
    quietly cmake -DCARGO="$(command -v cargo)" -DRUST_TARGET="$1" -DPROFILE=c-small -DAR=llvm-ar \
        -DTARGET_DIR="$cross_cargo" -DOUTPUT="$object" -P ffi/cmake/object.cmake
    check_exports llvm-nm "$object"
    # The compiler's helpers and, in WebAssembly, the linker's own symbols; and no abort.
    check_imports '__[a-z0-9_]+' llvm-nm "$object"
}

check neon_kernel
check x86_dispatch qemu64 sse2
check builds_for riscv32imac-unknown-none-elf
check builds_for wasm32-unknown-unknown
