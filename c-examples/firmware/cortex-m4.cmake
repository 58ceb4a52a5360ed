# A toolchain file for a Cortex-M4, with arm-none-eabi-gcc:
#
#   cmake -S . -B build-m4 --toolchain c-examples/firmware/cortex-m4.cmake [-DFLOAT_ABI=hard]
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR arm)
set(CMAKE_C_COMPILER arm-none-eabi-gcc)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(CMAKE_BUILD_TYPE MinSizeRel CACHE STRING "")

set(FLOAT_ABI soft CACHE STRING "soft or hard")
set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES FLOAT_ABI)
set(CMAKE_C_FLAGS_INIT "-mcpu=cortex-m4 -mthumb -mfloat-abi=${FLOAT_ABI}")
string(APPEND CMAKE_C_FLAGS_INIT " -ffunction-sections -fdata-sections")
set(CMAKE_EXE_LINKER_FLAGS_INIT "-Wl,--gc-sections")
if(FLOAT_ABI STREQUAL hard)
  set(URTED_RUST_TARGET thumbv7em-none-eabihf CACHE STRING "")
else()
  set(URTED_RUST_TARGET thumbv7em-none-eabi CACHE STRING "")
endif()

# How ctest runs a program: on an emulated board, with its output and exit status by semihosting.
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-system-arm -machine mps2-an386 -display none
  -monitor none -serial none -chardev file,id=out,path=/dev/stdout,append=on
  -semihosting-config enable=on,chardev=out -kernel)
