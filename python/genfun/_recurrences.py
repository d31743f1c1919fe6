"""Recurrences that are derived from a formula, and formulas that are guessed from terms."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import astuple, dataclass
from typing import TYPE_CHECKING, Any, SupportsIndex

from . import _core, _numbers
from ._formula import Described, FormulaLike, formula_request
from ._numbers import Number, NumberLike
from ._request import PLAIN, FormulaOptions, Resources, request, text_of, word
from ._sequences import coeff, terms
from ._stored import Stored, shortened, typeset

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


class _Sequence(Described):
    __slots__ = ()

    def terms(
        self,
        count: SupportsIndex = 20,
        *,
        start: SupportsIndex | None = None,
        mod: SupportsIndex | None = None,
        **options: Unpack[FormulaOptions],
    ) -> list[Number]:
        """`genfun.terms` of this sequence, from its own first index unless another is given.

        >>> genfun.guess("1 2 6 24 120 720 5040 40320", start=1).terms(4)
        [1, 2, 6, 24]
        """
        return terms(self, count, start=start, mod=mod, **options)

    def coeff(
        self, index: SupportsIndex, *, mod: SupportsIndex | None = None, **options: Unpack[FormulaOptions]
    ) -> Number:
        """`genfun.coeff` of this sequence.

        >>> genfun.recurrence("A = 1 + x*A^2").coeff(30)
        3814986502092304
        """
        return coeff(self, index, mod=mod, **options)

    def _modulo(self) -> str:
        return "" if self.mod is None else f" modulo {shortened(_numbers.decimal(self.mod))}"


class Recurrence(_Sequence, Stored):
    """A sequence given by its initial terms and, after them, by c_0(n) a(n) + ... + c_r(n) a(n - r) = 0.

    Its `str` is a formula. Two are equal if they are written alike.

    >>> catalan = genfun.recurrence("A = 1 + x*A^2")
    >>> catalan
    <Recurrence: (n+1)*a(n) = 2*(2*n-1)*a(n-1), a(0) = 1>
    >>> catalan.order, catalan.degree, catalan.start, catalan.initial, catalan.coefficients
    (1, 1, 0, [1], [[1, 1], [2, -4]])
    """

    __slots__ = ("_inner",)

    def __init__(self, inner: _core.Recurrence) -> None:
        if not isinstance(inner, _core.Recurrence):
            raise _numbers.wrong_type("the source", "genfun's own", inner, "call genfun.recurrence or genfun.guess")
        self._inner = inner

    @property
    def order(self) -> int:
        """How far back it reaches."""
        return self._inner.order()

    @property
    def degree(self) -> int:
        """The highest degree of a coefficient."""
        return self._inner.degree()

    @property
    def start(self) -> int:
        """The index of the first term."""
        return self._inner.start()

    @property
    def mod(self) -> int | None:
        """The prime modulo which it was guessed."""
        return self._inner.modulus()

    @property
    def coefficients(self) -> list[list[int]]:
        """The polynomials c_0 to c_r, each from its constant term up."""
        return self._inner.coefficients()

    @property
    def initial(self) -> list[Number]:
        """The terms before the recurrence takes over."""
        return self._inner.initial()

    def write(self, format: str = "text", *, form: str = "recurrence") -> str:
        """One line of `text`, `maple`, `mathematica`, `sage` or `latex`.

        The form is `recurrence`, or the generating function as a `differential` equation or a `rational` function.

        >>> genfun.recurrence("a(n) = a(n-1) + a(n-2)", initial=[0, 1]).write(form="rational")
        'x/(1-x-x^2)'
        """
        return self._inner.write(PLAIN, word("form", form), word("format", format))

    def __str__(self) -> str:
        return self.write()

    def __repr__(self) -> str:
        return f"<Recurrence{self._modulo()}: {shortened(self.write())}>"

    def _repr_latex_(self) -> str | None:
        return typeset(self.write("latex"))

    def __eq__(self, other: object) -> bool:
        return self._inner == other._inner if isinstance(other, Recurrence) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.order, self.degree, self.start, *self.initial))

    def _state(self) -> tuple[object, ...]:
        return (self._inner.save(PLAIN),)

    @classmethod
    def _from_state(cls, state: tuple[Any, ...]) -> Self:
        return cls(_core.Recurrence.load(_core.Request(state[0])))


class Guess(_Sequence, Stored):
    """A recurrence or an algebraic equation that fits some terms, and is not proved. Its `str` is a formula.

    >>> guess = genfun.guess([1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862], kind="algebraic")
    >>> guess.kind, str(guess)
    ('algebraic', 'x*A(x)^2 - A(x) + 1 = 0, a(0) = 1')
    """

    __slots__ = ("_inner",)

    def __init__(self, inner: _core.Guess) -> None:
        if not isinstance(inner, _core.Guess):
            raise _numbers.wrong_type("the source", "genfun's own", inner, "call genfun.guess")
        self._inner = inner

    @property
    def kind(self) -> str:
        """`constant` or `polynomial` for a recurrence with such coefficients, or `algebraic`."""
        return self._inner.kind()

    @property
    def confirmations(self) -> int:
        """The evidence: how many terms agree with the guess beyond those that determine it."""
        return self._inner.confirmations()

    @property
    def start(self) -> int:
        """The index of the first term."""
        return self._inner.start()

    @property
    def mod(self) -> int | None:
        """The prime modulo which it was guessed. Its terms come modulo that prime."""
        return self._inner.modulus()

    @property
    def recurrence(self) -> Recurrence | None:
        """The recurrence, or None for an algebraic equation, from which `genfun.recurrence` derives one."""
        inner = self._inner.recurrence()
        return inner and Recurrence(inner)

    def write(self, format: str = "text", *, form: str | None = None) -> str:
        """As `Recurrence.write`. With a form, an algebraic equation is first turned into a recurrence.

        >>> genfun.guess([0, 1, 1, 2, 3, 5, 8, 13]).write("maple")
        '{a(n) = a(n-1) + a(n-2), a(0) = 0, a(1) = 1}'
        """
        if form is None:
            return self._inner.write(PLAIN, word("format", format))
        return (self.recurrence or recurrence(self)).write(format, form=form)

    def __str__(self) -> str:
        return self.write()

    def __repr__(self) -> str:
        terms = "1 term" if self.confirmations == 1 else f"{self.confirmations} terms"
        return f"<Guess{self._modulo()}, confirmed by {terms}: {shortened(self.write())}>"

    def _repr_latex_(self) -> str | None:
        return typeset(rf"{self.write('latex')} \qquad \text{{(a guess{self._modulo()})}}")

    def __eq__(self, other: object) -> bool:
        return self._inner == other._inner if isinstance(other, Guess) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.write())

    def _state(self) -> tuple[object, ...]:
        return (self._inner.save(PLAIN),)

    @classmethod
    def _from_state(cls, state: tuple[Any, ...]) -> Self:
        return cls(_core.Guess.load(_core.Request(state[0])))


@dataclass(frozen=True)
class Recurrences(Stored):
    """The recurrences of a rational function P/Q in two variables, as text. c(n, k) is the coefficient of 1/Q.

    `in_n` and `in_k` move in one index, `in_both` has Q's constant coefficients, and `numerator` gives the formula's
    own coefficients in terms of c.
    """

    in_n: str
    in_k: str
    in_both: str
    numerator: str

    def __str__(self) -> str:
        return f"N: {self.in_n}\nK: {self.in_k}\nB: {self.in_both}\n{self.numerator}"

    def _state(self) -> tuple[object, ...]:
        return astuple(self)

    @classmethod
    def _from_state(cls, state: tuple[Any, ...]) -> Self:
        return cls(*state)


def recurrence(formula: FormulaLike, **options: Unpack[FormulaOptions]) -> Recurrence:
    """A linear recurrence with polynomial coefficients that is proved to give all the exact terms.

    The options are those of `terms`. For a formula in two variables, see `recurrences`.

    >>> print(genfun.recurrence("E.g.f.: exp(x+x^2/2)"))
    a(n) = a(n-1) + (n-1)*a(n-2), a(0) = 1, a(1) = 1
    """
    return Recurrence(_core.recurrence(formula_request(formula, options)))


def recurrences(formula: FormulaLike, **options: Unpack[FormulaOptions]) -> Recurrences:
    """The proved recurrences of a rational function in two variables. The options are those of `terms`.

    >>> genfun.recurrences("1/(1-x-y)").in_n
    '(n)*c(n,k) + (-n - k)*c(n-1,k) = 0'
    """
    return Recurrences(*_core.recurrences(formula_request(formula, options)))


def parse_terms(source: str | os.PathLike[str]) -> tuple[int | None, list[Number]]:
    r"""Read a pasted list, a b-file, JSON or CSV, from text or a `Path`: the first index, if given, and the terms.

    >>> genfun.parse_terms("# squares\n3 9\n4 16\n")
    (3, [9, 16])
    """
    return _core.parse_terms(_core.Request(text_of("source", source)))


def guess(
    terms: Iterable[NumberLike] | str | os.PathLike[str],
    *,
    start: SupportsIndex | None = None,
    mod: SupportsIndex | None = None,
    kind: str | None = None,
    spare: SupportsIndex | None = None,
    max_unknowns: SupportsIndex | None = None,
    **options: Unpack[Resources],
) -> Guess:
    """The simplest recurrence or algebraic equation that fits the terms, with some to spare.

    Args:
        terms: numbers, or the text or `Path` of a list or a b-file.
        start: the index of the first term. By default as the text says, else 0.
        mod: take the terms modulo this prime.
        kind: try only `constant`, `polynomial` or `algebraic`.
        spare: how many terms must confirm a guess, beyond those that determine it. By default 3.
        max_unknowns: the largest (order + 1) * (degree + 1) to try. By default 400.

    Raises:
        NoAnswerError: nothing fits. The message says what was ruled out.

    >>> genfun.guess([1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862])
    <Guess, confirmed by 6 terms: (n+1)*a(n) = 2*(2*n-1)*a(n-1), a(0) = 1>
    """
    if isinstance(terms, str | os.PathLike):
        first, values = parse_terms(terms)
    else:
        first, values = None, [_numbers.exact("a term", term) for term in _numbers.ordered("terms", terms)]
    found = _core.guess(
        request(options, start=first if start is None else start, mod=mod, warn=False),
        values,
        None if kind is None else word("kind", kind),
        None if spare is None else _numbers.count("spare", spare),
        None if max_unknowns is None else _numbers.count("max_unknowns", max_unknowns),
    )
    return Guess(found)
