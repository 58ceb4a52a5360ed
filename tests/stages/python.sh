#!/usr/bin/env bash
# The Python package: each way of installing it, then its tests and types, outside the checkout.
source tests/stages/common.sh

outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
python=$outside/environment/bin/python
export PIP_DISABLE_PIP_VERSION_CHECK=1

# All builds share their dependencies, and keep assertions on. It is the packaging that is on trial
# in all but the last two, so only those optimise the core.
export CARGO_TARGET_DIR=$root/target/python
optimised_core="--profile dev"
plain_core="$optimised_core --config profile.dev.package.urted.opt-level=0"

pip() { quietly "$outside/tools/bin/pip" --python "$python" "$@"; }

# The environment is always at one path, since PyO3 is built anew for another.
fresh_environment() {
    needs python3 cargo
    python3 -c 'import sys, ensurepip; sys.exit(sys.version_info < (3, 11))' ||
        lacking "Python 3.11 with venv"
    cd "$outside"
    if [ ! -x tools/bin/maturin ]; then
        python3 -m venv tools
        quietly tools/bin/pip install maturin
    fi
    python3 -m venv --clear --without-pip environment
}

# Cargo goes by times of change, and could take another copy of our crates for one that it has built.
forget_our_crates() {
    quietly cargo clean --manifest-path "$root/python/Cargo.toml" -p urted -p urted-host -p urted-python
}

install_and_use() {
    pip install --no-compile --no-cache-dir --no-deps "$1"
    # Finds the package installed, and adds what it says that it needs.
    pip install --no-compile urted
    "$python" - <<'PROGRAM'
import importlib.metadata, importlib.resources, urted
from urted.compat import apted, zss

assert urted.distance("(.(...).)", "......", costs="rna") == 3
assert urted.pdist(["{a}", "{b}"]).tolist() == [1]
assert apted.APTED(apted.helpers.Tree("a"), apted.helpers.Tree("b")).compute_edit_distance() == 1
assert zss.simple_distance(zss.Node("a"), zss.Node("b")) == 1
assert all((importlib.resources.files(urted) / name).is_file() for name in ["py.typed", "_native.pyi"])
assert {found.name for found in importlib.metadata.distributions()} == {"urted", "numpy"}
PROGRAM
}

from_git() {
    snapshot
    fresh_environment
    forget_our_crates
    MATURIN_PEP517_ARGS=$plain_core install_and_use "git+file://$outside/urted.git#subdirectory=python"
}

from_source_distribution() {
    fresh_environment
    quietly tools/bin/maturin sdist --manifest-path "$root/python/Cargo.toml" --out dist
    forget_our_crates
    MATURIN_PEP517_ARGS=$plain_core install_and_use dist/urted-*.tar.gz
}

from_folder() {
    fresh_environment
    forget_our_crates
    MATURIN_PEP517_ARGS=$optimised_core install_and_use "$root/python"
}

from_wheel() {
    fresh_environment
    MATURIN_PEP517_ARGS=$optimised_core pip wheel --no-deps --wheel-dir dist "$root/python"
    install_and_use dist/urted-*-cp311-abi3-*.whl
}

# The package of `from_wheel`, with what its tests need.
test_environment() {
    [ -x "$python" ] || lacking "the installed package"
    cd "$outside"
    "$python" -c 'import urted'
    pip install --no-compile 'urted[test]'
}

tests() {
    test_environment
    "$python" -m pytest --quiet "$root/python/tests"
}

types() {
    test_environment
    "$python" -m mypy.stubtest urted._native
    "$python" -m mypy --strict --ignore-missing-imports \
        --untyped-calls-exclude distributed "$root"/python/{examples,bench}
    "$python" -m mypy --strict --package urted
}

versions_agree() {
    [ "$(grep '^version' Cargo.toml)" = "$(grep '^version' python/Cargo.toml)" ] ||
        fail "Cargo.toml and python/Cargo.toml have different versions"
}

check versions_agree
check from_git
check from_source_distribution
check from_folder
check from_wheel
check tests
check types
