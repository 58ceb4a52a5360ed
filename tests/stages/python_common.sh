# shellcheck shell=bash disable=SC2034,SC2154
# What the stages `python` and `released` share: one environment, and the builds of the package.
outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
export PIP_DISABLE_PIP_VERSION_CHECK=1

# The environment is always at one path, since PyO3 is built anew for another.
python_builds=$root/target/python
python=$python_builds/environment/bin/python
tools=$python_builds/tools/bin

# All builds share their dependencies, and keep assertions on. Where only the packaging is on trial,
# the core is not optimised.
optimised_core="--profile dev --target-dir $python_builds"
plain_core="$optimised_core --config profile.dev.package.urted.opt-level=0"

pip() { quietly "$tools/pip" --python "$python" "$@"; }

fresh_environment() {
    needs python3 cargo
    python3 -c 'import sys, ensurepip; sys.exit(sys.version_info < (3, 10))' ||
        lacking "Python 3.10 with venv"
    cd "$outside" || return
    [ -x "$tools/pip" ] || python3 -m venv --clear "$python_builds/tools"
    python3 -m venv --clear --without-pip "$python_builds/environment"
}

# Installs a wheel of today's package, which it sets $wheel to, with what its tests need.
test_environment() {
    if [ ! -d "$outside/wheel" ]; then
        [ -x "$python" ] || fresh_environment
        MATURIN_PEP517_ARGS=$optimised_core pip wheel --no-deps --wheel-dir "$outside/wheel" "$root/python"
        pip install --no-compile --no-deps --force-reinstall "$outside"/wheel/*.whl
        pip install --no-compile 'urted[test]'
    fi
    wheel=$(echo "$outside"/wheel/*.whl)
    cd "$outside" || return
}
