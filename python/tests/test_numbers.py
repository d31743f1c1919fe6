"""Numbers cross in both directions whole, and only exact ones are taken."""

import math
import sys
from fractions import Fraction

import numpy as np
import pytest

import genfun

FIBONACCI = "x/(1-x-x^2)"


class Index:
    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


class SageRational:
    def numerator(self):
        return Index(1)

    def denominator(self):
        return Index(3)


def test_integers_at_the_edges_of_words_come_back():
    edges = [
        sign * (2**bits + step) for bits in (0, 7, 8, 31, 63, 64, 127, 128) for step in (-1, 0) for sign in (1, -1)
    ]
    for value in edges:
        terms = genfun.terms("a(n) = a(n-1)", 2, initial=[value])
        assert terms == [value, value]
        assert type(terms[1]) is int


def test_results_pass_the_limit_on_digits():
    assert sys.get_int_max_str_digits() < 30000
    assert genfun.coeff("a(n) = n*a(n-1), a(0) = 1", 10**4) == math.factorial(10**4)
    assert genfun.coeff("exp(-x)", 10**4 + 1) == Fraction(-1, math.factorial(10**4 + 1))


def test_arguments_pass_the_limit_on_digits():
    huge = 10**5000
    assert genfun.coeff("1/(1-x)^2", huge) == huge + 1
    assert genfun.coeff("1/(1-3*x)", 10**6, mod=huge) == pow(3, 10**6, huge)
    assert genfun.terms("a(n) = 2*a(n-1)", 2, initial=[Fraction(huge, 3)])[1] == Fraction(2 * huge, 3)
    assert genfun.knapsack.count([1, 2], huge) == huge // 2 + 1


def test_fractions_are_reduced_and_whole_numbers_are_ints():
    terms = genfun.terms("(2+4*x)/(2-x)", 3)
    assert terms == [1, Fraction(5, 2), Fraction(5, 4)]
    assert [type(term) for term in terms] == [int, Fraction, Fraction]
    assert hash(terms[1]) == hash(2.5)


@pytest.mark.parametrize("number", [Index, np.int64, np.uint8])
def test_anything_with_index_is_a_whole_number(number):
    assert genfun.terms(FIBONACCI, number(3), start=number(10), mod=number(100), threads=number(1)) == [55, 89, 44]
    assert genfun.knapsack.count([number(6), number(9), number(20)], number(100)) == 5
    assert genfun.huffman.count(number(11), arity=number(2)) == 159
    assert genfun.tree.random(number(9), seed=number(1)) == genfun.tree.random(9, seed=1)
    assert genfun.guess(map(number, [1, 2, 4, 8, 16, 32])).terms(8)[-1] == 128


def test_a_rational_may_have_its_parts_as_methods():
    assert genfun.terms("a(n) = 3*a(n-1)", 3, initial=[SageRational()]) == [Fraction(1, 3), 1, 3]


@pytest.mark.parametrize("inexact", [1e6, np.float64(3), True, "5"])
def test_what_is_not_a_whole_number_is_refused(inexact):
    with pytest.raises(TypeError, match="whole number"):
        genfun.coeff(FIBONACCI, inexact)


@pytest.mark.parametrize("mod", [1, 12, 998244353, 2**61 - 1, 2**64])
def test_an_array_holds_the_terms_of_the_list(mod):
    array = genfun.terms(FIBONACCI, 3000, mod=mod, array=True)
    assert array.dtype == np.uint64
    assert array.tolist() == [term % mod for term in genfun.terms(FIBONACCI, 3000)]


def test_a_view_keeps_its_array_alive_and_can_be_written():
    view = genfun.terms("1/(1-x)^2", 10**5, mod=10**9, array=True)[-2:]
    genfun.terms("1/(1-x)", 10**5, mod=10**9, array=True)
    view += 1
    assert view.tolist() == [10**5, 10**5 + 1]
    assert genfun.terms(FIBONACCI, 0, mod=7, array=True).shape == (0,)


@pytest.mark.parametrize("mod", [None, 2**64 + 1])
def test_an_array_needs_a_modulus_that_fits(mod):
    with pytest.raises(genfun.InvalidArgumentError, match="modulus"):
        genfun.terms(FIBONACCI, mod=mod, array=True)
