#!/usr/bin/env bash
# Each way of getting urted, from a folder outside the checkout.
source tests/stages/common.sh

outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
mkdir "$outside/consumer"
cp tests/c/consumer/CMakeLists.txt c-examples/{circular_rna.c,wrapper.cpp,example.h} "$outside/consumer"

# A git repository of the files as they are now, committed or not.
snapshot() {
    needs git
    [ ! -d "$outside/urted.git" ] || return 0
    local git=(git --git-dir "$outside/urted.git" -c user.name=test -c user.email=test@localhost)
    git init --quiet --bare --initial-branch main "$outside/urted.git"
    "${git[@]}" --work-tree "$root" add --all
    "${git[@]}" --work-tree "$root" commit --quiet --no-gpg-sign --no-verify --message snapshot
}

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

# Unoptimised, since it is the manifests that are on trial.
cargo_install() {
    snapshot
    cd "$outside"
    quietly cargo install --locked --git "file://$outside/urted.git" urted-cli --root installed \
        --target-dir cargo --debug --config profile.dev.opt-level=0 --config profile.dev.debug=0
    [ "$(installed/bin/urted distance --text --costs rna '(.(...).)' '......')" = 3 ]
}

cargo_package() {
    quietly cargo package --locked --allow-dirty -p urted -p urted-ffi -p urted-cli \
        --target-dir "$outside/cargo" --config profile.dev.opt-level=0 --config profile.dev.debug=0
}

check with_find_package
check with_pkg_config
check with_add_subdirectory
check with_fetch_content
check cargo_install
check cargo_package
