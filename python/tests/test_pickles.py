"""Pickles of each version of the format keep loading. Add a file for a new version, and never change an old one."""

import base64
import pickle
from pathlib import Path

import pytest

from genfun import huffman, tree

LINES = [
    line.split(": ") for path in Path(__file__).parent.glob("pickles-*.txt") for line in path.read_text().splitlines()
]

HOLDS = {
    "recurrence": lambda stored: stored.terms(2) == [1, 3] and stored.coeff(3) * 6 == 163,
    "guess": lambda stored: (stored.kind, stored.coeff(11)) == ("algebraic", 58786),
    "modular guess": lambda stored: stored.coeff(50) == pow(3, 50, 101),
    "two variables": lambda stored: stored.numerator == "a(n,k) = c(n,k)",
    "waves": lambda stored: [stored(t) for t in range(8)] == [1, 0, 1, 1, 1, 1, 2, 1],
    "cones": lambda stored: [stored(101 * 103 + t) for t in (-204, 0, 1)] == [0, 2, 1],
    "code": lambda stored: stored == huffman.Code([1, 2, 2]),
    "tree": lambda stored: stored == tree.random(10, seed=1) == tree.Tree("(())((()(()))())(())"),
}


@pytest.mark.parametrize("kind", HOLDS)
def test_a_stored_pickle_loads(kind):
    stored = [pickle.loads(base64.b64decode(text)) for name, text in LINES if name == kind]
    assert stored
    assert all(map(HOLDS[kind], stored))
