"""A SymPy expression means to genfun what it means to SymPy."""

from fractions import Fraction

import pytest
import sympy as sp

import genfun

x, k, n = sp.symbols("x k n")
a = sp.Function("a")


def fractions(values):
    return [Fraction(int(value.p), int(value.q)) for value in values]


@pytest.mark.parametrize(
    "expression",
    [
        1 / (1 - x - x**2),
        (1 - sp.sqrt(1 - 4 * x)) / (2 * x),
        sp.exp(sp.exp(x) - 1),
        sp.tan(x) + sp.sec(x) - sp.asinh(x),
        -(x**2) * (1 + x) ** sp.Rational(-2, 3),
        sp.log(1 + x) / sp.cosh(x / 2),
        sp.LambertW(x),
        sp.Derivative(sp.atan(x), x, 2),
        sp.Integral(sp.exp(-(k**2)), (k, 0, x)),
        sp.Product(1 + x**k, (k, 1, 5)),
        sp.Sum(sp.binomial(6, k) * x**k / sp.factorial(k), (k, 0, 6)),
    ],
    ids=str,
)
def test_series_agree(expression):
    series = sp.series(expression.doit(), x, 0, 7).removeO()
    assert genfun.terms(expression, 7) == fractions(series.coeff(x, power) for power in range(7))


@pytest.mark.parametrize(
    "term", [sp.Mod(n, -3), sp.bernoulli(n), sp.floor(n / 3) - sp.catalan(n), sp.Max(n, 2) * sp.harmonic(n)], ids=str
)
def test_functions_of_the_index_agree(term):
    assert genfun.terms(sp.Eq(a(n), term), 6) == fractions(term.subs(n, index) for index in range(6))


def test_equations_and_recurrences():
    tree = sp.Function("T")(x)
    assert genfun.terms(sp.Eq(tree, 1 + x * tree**2), 5) == [1, 1, 2, 5, 14]
    assert genfun.terms(a(n + 2) - a(n + 1) - a(n), 6, initial={0: 2, 1: 1}) == [2, 1, 3, 4, 7, 11]
    assert genfun.terms([sp.Eq(a(n), n * a(n - 1)), sp.Eq(a(0), 1)], sp.Integer(5)) == [1, 1, 2, 6, 24]


def test_a_huge_coefficient_passes():
    assert genfun.coeff(sp.Integer(10**5000) / (1 - x), 3) == 10**5000


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        (0.5 * x, "float"),
        (1 + sp.O(x**3), "unknown"),
        (sp.zeta(x), "zeta"),
        (sp.Symbol("xy") + 1, "misread"),
        ((x - 1) ** sp.Rational(1, 3), "negative"),
        (x == 1, "sympy.Eq"),
    ],
)
def test_what_would_change_its_meaning_is_refused(expression, cause):
    with pytest.raises(genfun.Error, match=cause):
        genfun.terms(expression)
