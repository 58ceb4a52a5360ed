#!/usr/bin/env bash
# The Python package: each way of installing it, then its tests and types, outside the checkout.
source tests/stages/common.sh
source tests/stages/python_common.sh

# Cargo goes by times of change, and could take another copy of our crates for one that it has built.
forget_our_crates() {
    quietly cargo clean --manifest-path "$root/python/Cargo.toml" --target-dir "$python_builds" \
        -p urted -p urted-host -p urted-python
}

install_and_use() {
    pip install --no-compile --no-cache-dir --no-deps "$1"
    # Finds the package installed, and adds what it says that it needs.
    pip install --no-compile urted
    "$python" "$root/release/use_package.py"
}

from_git() {
    snapshot
    fresh_environment
    forget_our_crates
    MATURIN_PEP517_ARGS=$plain_core install_and_use "git+file://$outside/urted.git#subdirectory=python"
}

from_source_distribution() {
    fresh_environment
    rm -f "$root"/target/rehearsal/urted-[0-9]*.tar.gz
    quietly "$root/release/build" --rehearse sdist
    forget_our_crates
    MATURIN_PEP517_ARGS=$plain_core install_and_use "$root"/target/rehearsal/urted-[0-9]*.tar.gz
}

from_folder() {
    fresh_environment
    MATURIN_PEP517_ARGS=$optimised_core install_and_use "$root/python"
}

tests() {
    test_environment
    "$python" -m pytest --quiet "$root/python/tests"
    "$python" -m doctest "$root/python/README.md"
}

types() {
    test_environment
    "$python" -m mypy.stubtest urted._native
    "$python" -m mypy --strict --ignore-missing-imports \
        --untyped-calls-exclude distributed "$root"/python/{examples,bench}
    "$python" -m mypy --strict "$root"/{release/use_package,tests/bench/rna,tests/released/pickles}.py
    "$python" -m mypy --strict --package urted
}

# The same wheel on the oldest Python that it is for, with fewer generated cases.
oldest_python() {
    local candidate old=""
    for candidate in python3.10 "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3.10.*/bin/python; do
        if "$candidate" -c 'import ensurepip' 2>/dev/null; then old=$candidate; fi
    done
    # No package of Debian's has it, so it cannot be required.
    [ -n "$old" ] || URTED_REQUIRE_TOOLS="" lacking "Python 3.10"
    test_environment
    "$old" -m venv old
    quietly old/bin/pip install --no-compile "${wheel}[test]"
    URTED_EXAMPLES=10 old/bin/python -m pytest --quiet "$root/python/tests"
}

check from_git
check from_source_distribution
check from_folder
check tests
check types
check oldest_python
