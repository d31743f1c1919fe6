#!/usr/bin/env bash
# Installs the last commit in each way that a user can, and runs it outside the checkout.
# Arguments choose among: wheel, sdist, pip-git, crate, cargo-git. Each builds the whole library once.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
git clone --quiet "$root" source
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$work/target} PIP_DISABLE_PIP_VERSION_CHECK=1

try_command() {
    [[ $("$1" terms 'E.g.f.: exp(exp(x)-1)' -n 10^6 --mod 998244353 --format bfile | sed -n '11p;$=' | xargs) == '10 115975 1000000' ]]
}

try_pip() {
    python3 -m venv --clear venv
    venv/bin/pip install --quiet --no-cache-dir "$1"
    try_command venv/bin/genfun
    venv/bin/python - <<'END'
import genfun
catalan = genfun.terms("A = 1 + x*A^2", 30)
assert genfun.guess(catalan[:12]).terms(30) == catalan
assert genfun.coeff("A = x*(1+3A+A^2)^2", 10**7, mod=998244353) == 671926596
assert genfun.huffman.count(1000) == genfun.huffman.terms(1001)[-1]
assert genfun.knapsack.count([6, 9, 20], 10**30) == genfun.knapsack.formula([6, 9, 20])(10**30)
assert len(genfun.tree.random(100, seed=1)) == 100
END
}

try_cargo() {
    cargo install --quiet --locked --force --root installed "$@"
    try_command installed/bin/genfun
}

build() {
    python3 -m venv builder
    builder/bin/pip install --quiet build
    builder/bin/python -m build "--$1" --outdir "$1" source >&2
    echo "$1"/*
}

(($#)) || set -- wheel sdist pip-git crate cargo-git
for way; do
    case $way in
    wheel | sdist) try_pip "$(build "$way")" ;;
    pip-git) try_pip "git+file://$work/source" ;;
    crate)
        cargo package --quiet --no-verify --manifest-path source/Cargo.toml
        tar -xzf "$CARGO_TARGET_DIR"/package/genfun-*.crate
        try_cargo --path genfun-*
        ;;
    cargo-git) try_cargo --git "file://$work/source" genfun ;;
    *) echo "unknown way: $way" >&2 && exit 2 ;;
    esac
    echo "$way: works"
done
