#!/usr/bin/env bash
# Each way of getting urted, from a folder outside the checkout.
source tests/stages/common.sh

outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
mkdir "$outside/consumer"
cp tests/c/consumer/CMakeLists.txt c-examples/{circular_rna.c,wrapper.cpp,example.h} "$outside/consumer"

# consume HOW [CMAKE OPTION...]
consume() {
    needs cmake c++
    quietly cmake -S "$outside/consumer" -B "$outside/$1" -DHOW="$1" "${@:2}"
    quietly cmake --build "$outside/$1" --parallel "$jobs"
    quietly ctest --test-dir "$outside/$1" --no-tests=error --output-on-failure
}

# The build tree is deleted and the prefix moved, and nothing installed may name the checkout.
install_urted() {
    [ ! -d "$outside/prefix" ] || return 0
    build to-install -DURTED_BUILD_EXAMPLES=OFF -DCMAKE_INSTALL_LIBDIR=lib
    quietly cmake --install "$builds/to-install" --prefix "$outside/first-prefix"
    rm -r "$builds/to-install"
    if grep -rIF "$root" "$outside/first-prefix"; then fail "the files above name the checkout"; fi
    mv "$outside/first-prefix" "$outside/prefix"
}

with_find_package() {
    install_urted
    consume find_package -DCMAKE_PREFIX_PATH="$outside/prefix"
}

with_pkg_config() {
    needs pkg-config readelf
    install_urted
    cd "$outside/consumer"
    read -ra flags < <(PKG_CONFIG_PATH=$outside/prefix/lib/pkgconfig pkg-config --cflags --libs urted)
    cc "${warnings[@]}" circular_rna.c "${flags[@]}" -o shared
    readelf --dynamic shared | grep 'NEEDED.*\[liburted\.so\.0\]'
    LD_LIBRARY_PATH=$outside/prefix/lib ./shared
    cc "${warnings[@]}" -static circular_rna.c "${flags[@]}" -o static
    ./static
}

with_add_subdirectory() {
    consume add_subdirectory -DSOURCE="$root" -DURTED_CARGO_TARGET_DIR="$host_cargo"
    rm -r "$outside/add_subdirectory"
}

with_fetch_content() {
    snapshot
    consume FetchContent -DSOURCE="$outside/urted.git" -DCMAKE_BUILD_TYPE=Debug
}

# As `sudo make install` does. Under another home there is no Rust, and no crate.
install_as_another_user() {
    needs make
    build to-make -G "Unix Makefiles" -DURTED_BUILD_EXAMPLES=OFF -DCMAKE_INSTALL_PREFIX="$outside/other"
    local log
    log=$(env -u CARGO_HOME -u RUSTUP_HOME HOME="$outside" make -C "$builds/to-make" install 2>&1) ||
        fail "$log"
    if grep -E 'Generating urted|Finished' <<<"$log"; then fail "cargo ran again"; fi
    [ -f "$outside/other/include/urted.h" ]
}

# finds VERSION
finds() {
    rm -rf "$outside/version"
    cmake -S "$outside/consumer" -B "$outside/version" -DHOW=find_package -DVERSION="$1" \
        -DCMAKE_PREFIX_PATH="$outside/prefix" >/dev/null 2>&1
}

version_requests() {
    needs cmake c++
    install_urted
    for version in 0 0.1.0 0.1.1 0.0.1...0.9; do finds $version || fail "$version was refused"; done
    for version in 0.0.1 0.1.99 0.99 1; do ! finds $version || fail "$version was accepted"; done
}

each_configuration_has_its_object() {
    needs ninja
    build_host
    build_debug
    build many -G "Ninja Multi-Config" -DURTED_BUILD_EXAMPLES=OFF -DCMAKE_CROSS_CONFIGS=all \
        -DCMAKE_CONFIGURATION_TYPES="Debug;Release" -DCMAKE_DEFAULT_CONFIGS=all
    ar p "$builds/many/Release/liburted.a" | cmp - "$builds/host/urted.o"
    ar p "$builds/many/Debug/liburted.a" | cmp - "$builds/debug/urted.o"
}

rust_target_follows_the_compiler() {
    needs cmake
    cmake -P tests/c/targets.cmake
}

# In a folder of this run alone, since cargo could take other copies of our crates for these.
fresh=(--target-dir "$outside/cargo" "${unoptimised[@]}")

cargo_install() {
    snapshot
    cd "$outside"
    quietly cargo install --locked --git "file://$outside/urted.git" urted-cli --root installed \
        --debug "${fresh[@]}"
    [ "$(installed/bin/urted distance --text --costs rna '(.(...).)' '......')" = 3 ]
}

cargo_package() {
    rm -f target/rehearsal/*.crate
    URTED_CRATE_BUILDS=$outside/cargo quietly release/build --rehearse crates
    local crate files
    for crate in urted urted-ffi urted-host urted-cli; do
        files=$(tar -tf "target/rehearsal/$crate"-[0-9]*.crate)
        grep -q /LICENSE <<<"$files" || fail "$crate has no licence file"
        grep -q /README.md <<<"$files" || fail "$crate has no page for its registry"
        if grep -E '^[^/]+/tests/' <<<"$files"; then fail "these tests need the checkout"; fi
    done
}

# Cargo gets an empty home, so it has no crate but those in the archive. The lean build is the quickest.
c_source_archive() {
    needs cmake cc git
    rm -f target/rehearsal/urted-c-*
    quietly release/build --rehearse c-source
    tar -xf target/rehearsal/urted-c-*.tar.gz -C "$outside"
    export CARGO_HOME=$outside/empty CARGO_NET_OFFLINE=true
    quietly cmake -S "$outside"/urted-c-* -B "$outside/offline" -DURTED_LEAN=ON -DCMAKE_BUILD_TYPE=Debug
    quietly cmake --build "$outside/offline" --target circular_rna
    quietly ctest --test-dir "$outside/offline" --no-tests=error --tests-regex circular_rna
}

versions_agree() { release/set-version --check; }

check versions_agree
check with_find_package
check with_pkg_config
check version_requests
check install_as_another_user
check each_configuration_has_its_object
check rust_target_follows_the_compiler
check with_add_subdirectory
check with_fetch_content
check cargo_install
check cargo_package
check c_source_archive
