"""Failures are exceptions under one base class."""

import pickle
from pathlib import Path

import pytest

import genfun

FAILURES = [
    (genfun.ParseError, lambda: genfun.terms("1/(1-x")),
    (genfun.ParseError, lambda: genfun.terms("x + \ud800")),
    (genfun.ParseError, lambda: genfun.tree.Tree("(()")),
    (genfun.InvalidArgumentError, lambda: genfun.terms("x", mod=0)),
    (genfun.InvalidArgumentError, lambda: genfun.terms("x", -1)),
    (genfun.InvalidArgumentError, lambda: genfun.terms("x", method="fast")),
    (genfun.ArgumentTypeError, lambda: genfun.terms("x", modulus=7)),
    (genfun.ArgumentTypeError, lambda: genfun.terms(None)),
    (genfun.NoAnswerError, lambda: genfun.terms("1/(x-x)")),
    (genfun.NoAnswerError, lambda: genfun.guess([2, 3, 5, 7, 11, 13, 17, 19])),
    (genfun.UndeterminedError, lambda: genfun.terms("a(n) = a(n-1) + a(n-2)")),
    (genfun.NotInvertibleError, lambda: genfun.terms("exp(x)", mod=6)),
    (genfun.UnsupportedError, lambda: genfun.recurrence("exp(exp(x)-1)")),
    (genfun.LimitError, lambda: genfun.terms("1/(1-x)", 10**15, mod=7)),
    (genfun.LimitError, lambda: genfun.terms("exp(exp(x)-1)", 10**6, mod=998244353, max_memory="1M")),
    (genfun.LimitError, lambda: genfun.tree.random(10, count=10**15)),
    (genfun.FileError, lambda: genfun.terms(Path("absent.txt"))),
    (genfun.FileError, lambda: genfun.write_terms("absent/b.txt", "x")),
]


@pytest.mark.parametrize(("kind", "call"), FAILURES)
def test_each_failure_has_its_class_and_survives_pickling(kind, call):
    with pytest.raises(genfun.Error) as caught:
        call()
    twin = pickle.loads(pickle.dumps(caught.value))
    assert (type(caught.value), type(twin), str(twin)) == (kind, kind, str(caught.value))
    assert "--" not in str(twin)


def test_the_place_is_marked_in_letters():
    with pytest.raises(ValueError, match="sqrt") as caught:
        genfun.terms("x² − sqtr(1−x)")
    assert str(caught.value).splitlines()[1:3] == ["  x² − sqtr(1−x)", "       ^^^^"]


def test_a_failed_write_leaves_the_file_whole():
    path = Path("b.txt")
    path.write_text("old")
    with pytest.raises(genfun.NotInvertibleError):
        genfun.write_terms(path, "exp(x)", 10**5, mod=99991)
    assert [(each, each.read_text()) for each in Path().iterdir()] == [(path, "old")]


def test_an_iterator_raises_from_the_loop():
    with pytest.raises(genfun.NotInvertibleError):
        list(genfun.iter_terms("exp(x)", mod=7))


def test_a_choice_of_reading_warns_at_the_callers_line():
    with pytest.warns(genfun.ReadingWarning) as caught:
        genfun.terms("1/2x + 1", 3)
    assert caught[0].filename == __file__
