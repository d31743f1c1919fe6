"""Recurrences, guesses, quasi-polynomials, codes and trees as Python objects."""

import copy
import pickle
from xml.etree import ElementTree

import pytest

import genfun
from genfun import huffman, knapsack, tree

CATALAN = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786]

# Each makes a different object from 0 and from 1.
MAKERS = {
    "recurrence": lambda k: genfun.recurrence(f"exp(x)/sqrt(1-{k + 2}*x)"),
    "huge recurrence": lambda k: genfun.recurrence(f"1/(1-(10^5000+{k})*x)"),
    "guess": lambda k: genfun.guess(CATALAN, start=k),
    "algebraic guess": lambda k: genfun.guess([term * (k + 1) for term in CATALAN], kind="algebraic"),
    "modular guess": lambda k: genfun.guess([(k + 2) ** n for n in range(9)], mod=101),
    "two variables": lambda k: genfun.recurrences(f"1/(1-x-y-{k}*x*y)"),
    "waves": lambda k: knapsack.formula([6, 9, 20 + k]),
    "cones": lambda k: knapsack.formula([1009, 10007, 100003], top=2 + k, method="cones"),
    "code": lambda k: huffman.unrank(9, k, arity=3),
    "tree": lambda k: tree.random(500, seed=k),
}


@pytest.mark.parametrize("make", MAKERS.values(), ids=MAKERS)
def test_equality_hashing_and_pickling(make):
    one, other = make(0), make(1)
    assert one == make(0) != other
    assert one != str(one)
    assert len({one, make(0), other}) == 2
    for twin in (pickle.loads(pickle.dumps(one)), copy.deepcopy(one)):
        assert (twin, str(twin), repr(twin)) == (one, str(one), repr(one))
    assert type(one).__name__ in repr(one)
    assert len(repr(one)) < 600


def test_a_guess_goes_on():
    guess = genfun.guess(CATALAN)
    assert guess.terms(30) == genfun.terms("A = 1 + x*A^2", 30)
    assert guess.recurrence == genfun.recurrence("A = 1 + x*A^2")


def test_a_modular_guess_keeps_its_modulus():
    guess = MAKERS["modular guess"](1)
    assert guess.coeff(10**20) == pow(3, 10**20, 101)
    with pytest.raises(genfun.InvalidArgumentError):
        guess.terms(mod=7)


@pytest.mark.parametrize("method", ["waves", "cones"])
def test_a_quasi_polynomial_counts_after_pickling(method):
    formula = pickle.loads(pickle.dumps(knapsack.formula([6, 9, 20], method=method)))
    assert [formula(t) for t in range(200)] == genfun.terms("1/((1-x^6)*(1-x^9)*(1-x^20))", 200)
    assert formula(10**30) == knapsack.count([6, 9, 20], 10**30)


def test_a_notebook_gets_latex_and_svg():
    assert "a(n" in genfun.recurrence("A = 1 + x*A^2")._repr_latex_().replace("a_{n", "a(n")
    assert "guess" in genfun.guess(CATALAN)._repr_latex_()
    assert r"\frac{1}{2}" in knapsack.formula([1, 2])._repr_latex_()
    picture = ElementTree.fromstring(tree.random(12, seed=1)._repr_svg_())
    assert len(picture.findall(".//{*}circle")) == 12


def test_a_notebook_is_spared_what_is_too_large():
    assert tree.random(10**5, seed=1)._repr_svg_() is None
    assert MAKERS["huge recurrence"](0)._repr_latex_() is None


def test_the_children_of_a_tree_rebuild_it():
    def parens(children, node):
        return "" if node is None else "({}){}".format(*(parens(children, child) for child in children[node]))

    for each in tree.list(6):
        assert parens(each.children(), 0) == str(each)
