#!/usr/bin/env bash
# Windows through MinGW: the default build with the DLL, and its programs under wine.
source tests/stages/common.sh

# Wine gets a folder of its own, and is kept from offering to download Mono and Gecko.
export WINEPREFIX=$builds/wine WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe="
mingw=x86_64-w64-mingw32
folder=$builds/mingw

build_mingw() {
    needs $mingw-gcc $mingw-g++
    needs_rust_target x86_64-pc-windows-gnu
    build mingw --toolchain "$root/tests/c/mingw.cmake" -DBUILD_SHARED_LIBS=ON
}

# Wine's services would otherwise start anew for each program, and hold its output open.
start_wine() {
    needs wine wineserver
    mkdir -p "$WINEPREFIX"
    trap 'wineserver --kill || true' EXIT
    wineserver --persistent </dev/null >/dev/null 2>&1
    wine wineboot --init </dev/null >/dev/null 2>&1
}

symbols_of_both_libraries() {
    build_mingw
    check_exports $mingw-nm "$folder/liburted.a"
    check_imports 'abort|___chkstk_ms' $mingw-nm "$folder/liburted.a"
    $mingw-objdump -p "$folder/liburted.dll" | awk '/^\t\[ *[0-9]+\] [a-z_]+$/ { print $NF }' |
        diff tests/c/symbols.txt -
    $mingw-objdump -p "$folder/circular_rna.exe" | grep 'DLL Name: liburted.dll'
}

under_wine() {
    build_mingw
    start_wine
    run_ctest mingw
    same_cases_as_the_host wine "$folder/cases.exe"
    $mingw-gcc "${warnings[@]}" -Iinclude c-examples/circular_rna.c "$folder/liburted.a" -o "$folder/static.exe"
    wine "$folder/static.exe"
}

check symbols_of_both_libraries
check under_wine
