#!/usr/bin/env bash
# Runs every test: Rust's, then Python's. With arguments, runs only pytest, on those.
set -euo pipefail
cd "$(dirname "$0")"

target=${CARGO_TARGET_DIR:-target}
[[ $target == /* ]] || target=$PWD/$target
python=$target/venv/bin/python

if ! cmp -s python/requirements.txt "$target/venv/requirements.txt" || ! "$python" -c '' 2>/dev/null; then
    "${PYTHON:-python3}" -m venv "$target/venv"
    "$python" -m pip install --quiet --disable-pip-version-check --requirement python/requirements.txt
    cp python/requirements.txt "$target/venv/"
fi
echo "$PWD/python" >"$("$python" -c 'import sysconfig; print(sysconfig.get_path("purelib"))')/genfun.pth"

# Each command selects the whole workspace and a test. So cargo gives every crate the same features each time, and the
# extension module links the very library that the tests do.
export PYO3_PYTHON=$python PYO3_BUILD_EXTENSION_MODULE=1
(($#)) || cargo test --workspace
cargo build --workspace --lib --test manual

module=python/genfun/_core.abi3.so
rm -f $module
cp "$target/debug/libgenfun_core.$([[ $OSTYPE == darwin* ]] && echo dylib || echo so)" $module
"$python" -m pytest --quiet "$@"
(($#)) || "$python" -m mypy.stubtest --mypy-config-file pyproject.toml genfun._core
