"""Knapsacks: the number of ways to pay an amount with given coins, its formula, and the amounts that cannot be paid.

Coins are positive whole numbers, which may repeat: a list, text such as `"1..70"`, or the `Path` of such text. The
further options are `threads`, `max_memory` and `explain`, as in `genfun.terms`.

>>> genfun.knapsack.count([6, 9, 20], 10**6)
462964815
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Set
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias

from . import _core, _numbers
from ._files import PathLike, replacing
from ._numbers import Number
from ._request import PLAIN, Resources, request, text_of, word
from ._stored import SHOWN_LETTERS, TYPESET_LETTERS, Stored, shortened, typeset

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

__all__ = [
    "QuasiPolynomial",
    "coefficients_at",
    "count",
    "formula",
    "frobenius",
    "gap_count",
    "gaps",
    "parse_latte",
    "solve",
    "write_gaps",
]

CoinsLike: TypeAlias = Iterable[SupportsIndex] | str | os.PathLike[str]


def _values(coins: CoinsLike) -> list[int]:
    if isinstance(coins, str | os.PathLike):
        return _core.Coins.parse(_core.Request(text_of("coins", coins)), False)
    if isinstance(coins, Set):
        return sorted(_numbers.whole("a coin", coin) for coin in coins)
    return [_numbers.whole("a coin", coin) for coin in _numbers.ordered("coins", coins)]


def _coins(coins: CoinsLike, method: str = "auto") -> _core.Coins:
    return _core.Coins(_values(coins), word("method", method))


def _top(top: SupportsIndex | None) -> int | None:
    return None if top is None else _numbers.count("top", top)


class QuasiPolynomial(Stored):
    """The count as a polynomial in the amount t with periodic coefficients, or its highest terms. Call it with t.

    Two are equal if they have the same coins and as many coefficients, whatever method made them.

    >>> halves = genfun.knapsack.formula([1, 2])
    >>> halves
    <QuasiPolynomial of the coins 1, 2: 1/2*t + [1, 1/2][t mod 2]>
    >>> halves(101), halves.degree
    (51, 1)
    """

    __slots__ = ("_coins", "_inner", "_top")

    def __init__(self, inner: _core.QuasiPolynomial, coins: Iterable[int] = (), top: int | None = None) -> None:
        if not isinstance(inner, _core.QuasiPolynomial):
            raise _numbers.wrong_type("the source", "genfun's own", inner, "call genfun.knapsack.formula")
        self._inner, self._coins = inner, tuple(sorted(coins))
        self._top = min(top or len(self._coins), len(self._coins))

    @property
    def coins(self) -> list[int]:
        """The coins, rising."""
        return list(self._coins)

    @property
    def degree(self) -> int:
        """One less than the number of coins."""
        return len(self._coins) - 1

    @property
    def top(self) -> int:
        """How many coefficients it has, from the highest."""
        return self._top

    def __call__(self, t: SupportsIndex) -> Number:
        """The value at an amount, which is the count if no coefficient was left out."""
        return self._inner.at(PLAIN, _numbers.whole("t", t))

    def coefficients_at(self, t: SupportsIndex) -> list[Number]:
        """The values of the coefficients at an amount, highest first.

        >>> genfun.knapsack.formula([1, 2]).coefficients_at(4)
        [Fraction(1, 2), 1]
        """
        return self._inner.coefficients_at(PLAIN, _numbers.whole("t", t))

    def write(self, format: str = "text") -> str:
        """The formula as `text`, `latex`, `json`, `maple`, `pari` or `python`.

        >>> genfun.knapsack.formula([1, 1]).write("pari")
        'count(t) = if(t < 0 || t % 1, 0, 1*t + 1);'
        """
        return self._written(word("format", format), None)

    def _written(self, format: str, limit: int | None) -> str:
        return self._inner.write(PLAIN, format, limit).decode().removesuffix("\n")

    def __str__(self) -> str:
        return self.write()

    def __repr__(self) -> str:
        coins = shortened(", ".join(map(_numbers.decimal, self._coins[:SHOWN_LETTERS])))
        part = "" if self._top == len(self._coins) else f", top {self._top}"
        start = shortened(self._written("text", SHOWN_LETTERS + 2)).replace("\n", " ")
        return f"<QuasiPolynomial of the coins {coins}{part}: {start}>"

    def _repr_latex_(self) -> str | None:
        return typeset(self._written("latex", TYPESET_LETTERS + 2))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, QuasiPolynomial):
            return NotImplemented
        return (self._coins, self._top) == (other._coins, other._top)

    def __hash__(self) -> int:
        return hash((self._coins, self._top))

    def _state(self) -> tuple[object, ...]:
        return self._inner.save(PLAIN), " ".join(f"{coin:x}" for coin in self._coins), self._top

    @classmethod
    def _from_state(cls, state: tuple[Any, ...]) -> Self:
        text, coins, top = state
        return cls(_core.QuasiPolynomial.load(_core.Request(text)), (int(coin, 16) for coin in coins.split()), top)


def parse_latte(source: str | os.PathLike[str]) -> list[int]:
    r"""The coins in LattE's file, from its text or `Path`: their number, then the coins.

    >>> genfun.knapsack.parse_latte("2\n5 7")
    [5, 7]
    """
    return _core.Coins.parse(_core.Request(text_of("source", source)), True)


def count(
    coins: CoinsLike,
    amount: SupportsIndex,
    *,
    mod: SupportsIndex | None = None,
    method: str = "auto",
    **options: Unpack[Resources],
) -> int:
    """The number of ways to pay an amount. The method is `auto`, `cones`, `waves`, `table` or `halving`.

    >>> genfun.knapsack.count([1, 5, 10, 25, 50], 100)
    292
    """
    return _coins(coins, method).count(request(options, mod=mod), _numbers.whole("amount", amount))


def formula(
    coins: CoinsLike, *, top: SupportsIndex | None = None, method: str = "auto", **options: Unpack[Resources]
) -> QuasiPolynomial:
    """The count as a function of the amount: whole, or its `top` highest terms. The method may be `cones` or `waves`.

    >>> genfun.knapsack.formula([6, 9, 20])(100)
    5
    """
    values = _values(coins)
    return QuasiPolynomial(_coins(values, method).formula(request(options), _top(top)), values, _top(top))


def coefficients_at(
    coins: CoinsLike,
    t: SupportsIndex,
    *,
    top: SupportsIndex | None = None,
    method: str = "auto",
    **options: Unpack[Resources],
) -> list[Number]:
    """The values at an amount of the `formula`'s coefficients, highest first, without building it.

    >>> genfun.knapsack.coefficients_at([2, 3, 3, 6], 8, top=2)
    [Fraction(1, 648), Fraction(7, 216)]
    """
    return _coins(coins, method).coefficients_at(request(options), _top(top), _numbers.whole("t", t))


def frobenius(coins: CoinsLike, **options: Unpack[Resources]) -> int:
    """The largest amount that cannot be paid, or -1.

    >>> genfun.knapsack.frobenius([6, 9, 20])
    43
    """
    return _coins(coins).frobenius(request(options))


def gaps(coins: CoinsLike, **options: Unpack[Resources]) -> list[int]:
    """The amounts that cannot be paid, rising.

    >>> genfun.knapsack.gaps([3, 5])
    [1, 2, 4, 7]
    """
    return _coins(coins).gaps(request(options))


def gap_count(coins: CoinsLike, **options: Unpack[Resources]) -> int:
    """How many amounts cannot be paid.

    >>> genfun.knapsack.gap_count([3, 5])
    4
    """
    return _coins(coins).gap_count(request(options))


def write_gaps(path: PathLike, coins: CoinsLike, *, format: str = "bfile", **options: Unpack[Resources]) -> None:
    """Write the `gaps` to a file, numbered from 1, as `genfun.write_terms` does.

    >>> from pathlib import Path
    >>> genfun.knapsack.write_gaps("gaps.txt", [3, 5])
    >>> genfun.parse_terms(Path("gaps.txt"))
    (1, [1, 2, 4, 7])
    """
    with replacing(path) as file:
        _coins(coins).write_gaps(request(options), word("format", format), file)


def solve(coins: CoinsLike, amount: SupportsIndex, **options: Unpack[Resources]) -> list[int] | None:
    """How many of each coin pay the amount in one way, or None if there is none. A set of coins is taken rising.

    >>> genfun.knapsack.solve([6, 9, 20], 49), genfun.knapsack.solve([6, 9, 20], 43)
    ([0, 1, 2], None)
    """
    return _coins(coins).solve(request(options), _numbers.whole("amount", amount))
