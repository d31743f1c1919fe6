"""Compact Huffman codes: their numbers, the codes themselves, and their growth.

A code over `arity` letters is compact if no word can be added to it. Codes with the same lengths count as one. A size
is given as inner `nodes`, or as `leaves`, which are the words. A method is `auto`, `division`, `additive` or `halving`.
The further options are `threads`, `max_memory` and `explain`, as in `genfun.terms`.

>>> genfun.huffman.count(11)
159
"""

from __future__ import annotations

import builtins
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import chain, pairwise
from typing import TYPE_CHECKING, Any, NamedTuple, SupportsIndex, overload

from . import _core, _numbers
from ._files import PathLike, replacing
from ._request import PLAIN, Resources, flag, request, word
from ._stored import SHOWN_LETTERS, Stored, shortened
from .errors import InvalidArgumentError

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

__all__ = ["Code", "Growth", "convert", "count", "growth", "list", "random", "rank", "terms", "unrank", "write_terms"]

# What a code takes in a list, besides a word for each level.
_CODE_BYTES = 200.0


def _codes(arity: SupportsIndex, method: str = "auto") -> _core.Codes:
    return _core.Codes(_numbers.count("arity", arity), word("method", method))


def _size(nodes: SupportsIndex | None, leaves: SupportsIndex | None) -> tuple[bool, int]:
    if (nodes is None) == (leaves is None):
        raise InvalidArgumentError("give the size once: as a number of inner nodes, or with leaves=")
    return (False, _numbers.count("nodes", nodes)) if leaves is None else (True, _numbers.count("leaves", leaves))


class Code(Stored):
    """One compact code, from the lengths of its words or from text in any form of `write`.

    Any words or tree will do: they stand for the canonical code with the same lengths.

    >>> code = genfun.huffman.Code([3, 3, 1, 3, 3])
    >>> code, code.lengths, code.degrees, code.arity
    (Code('1 3 3 3 3'), [1, 3, 3, 3, 3], [1, 1, 2], 2)
    >>> genfun.huffman.Code("11 0 10", form="codewords")
    Code('1 2 2')
    """

    __slots__ = ("_inner",)

    def __init__(self, code: str | Iterable[SupportsIndex], *, arity: SupportsIndex = 2, form: str = "lengths") -> None:
        if not isinstance(code, str):
            code = " ".join(str(_numbers.count("a length", entry)) for entry in _numbers.ordered("a code", code))
        self._inner = _codes(arity).parse(_core.Request(word("a code", code)), word("form", form))

    @classmethod
    def _of(cls, inner: _core.Code) -> Self:
        code = cls.__new__(cls)
        code._inner = inner
        return code

    @property
    def arity(self) -> int:
        """The number of letters."""
        return self._inner.arity()

    @property
    def degrees(self) -> builtins.list[int]:
        """The inner nodes on each level, from the root down."""
        return self._inner.degrees()

    @property
    def lengths(self) -> builtins.list[int]:
        """The lengths of the words, rising."""
        degrees, lengths = self.degrees, []
        PLAIN.reserve(16.0 * self.arity * sum(degrees), "this list")
        for length, (above, here) in enumerate(pairwise([*degrees, 0]), 1):
            lengths += [length] * (self.arity * above - here)
        return lengths or [0]

    def write(self, form: str = "lengths") -> str:
        """The code as `lengths`, `codewords`, `tree`, `fractions`, `degrees` or `proper-word`.

        >>> genfun.huffman.Code([1, 2, 2]).write("fractions")
        '1/2 + 1/4 + 1/4'
        """
        return self._inner.write(PLAIN, word("form", form), None).decode()

    def __str__(self) -> str:
        return self.write()

    def __repr__(self) -> str:
        start = self._inner.write(PLAIN, "lengths", SHOWN_LETTERS + 1).decode()
        return f"Code({shortened(start)!r}{'' if self.arity == 2 else f', arity={self.arity}'})"

    def __eq__(self, other: object) -> bool:
        return self._inner == other._inner if isinstance(other, Code) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._inner)

    def _state(self) -> tuple[object, ...]:
        return self.arity, self.write("degrees")

    @classmethod
    def _from_state(cls, state: tuple[Any, ...]) -> Self:
        return cls(state[1], arity=state[0], form="degrees")


class Growth(NamedTuple):
    """The constants of g(n) = r rho^n + r_2 rho_2^n + ..., cut off and not rounded."""

    rho: Decimal
    r: Decimal
    rho_2: Decimal
    r_2: Decimal


def terms(
    count: SupportsIndex = 20,
    *,
    arity: SupportsIndex = 2,
    start: SupportsIndex | None = None,
    mod: SupportsIndex | None = None,
    egf: bool = False,
    method: str = "auto",
    **options: Unpack[Resources],
) -> builtins.list[int]:
    """The numbers of codes with 0, 1, 2, ... inner nodes.

    >>> genfun.huffman.terms(8, arity=3)
    [1, 1, 1, 2, 4, 7, 13, 25]
    """
    asked = request(options, count=_numbers.count("count", count), start=start, mod=mod, egf=flag("egf", egf))
    return _codes(arity, method).terms(asked)


def write_terms(
    path: PathLike,
    count: SupportsIndex = 20,
    *,
    arity: SupportsIndex = 2,
    start: SupportsIndex | None = None,
    mod: SupportsIndex | None = None,
    egf: bool = False,
    method: str = "auto",
    format: str = "bfile",
    **options: Unpack[Resources],
) -> None:
    """Write `terms` to a file, as `genfun.write_terms` does.

    >>> from pathlib import Path
    >>> genfun.huffman.write_terms("b002572.txt", 6)
    >>> genfun.parse_terms(Path("b002572.txt"))
    (0, [1, 1, 1, 2, 3, 5])
    """
    asked = request(options, count=_numbers.count("count", count), start=start, mod=mod, egf=flag("egf", egf))
    with replacing(path) as file:
        _codes(arity, method).write_terms(asked, word("format", format), file)


def count(
    nodes: SupportsIndex | None = None,
    *,
    leaves: SupportsIndex | None = None,
    arity: SupportsIndex = 2,
    mod: SupportsIndex | None = None,
    method: str = "auto",
    **options: Unpack[Resources],
) -> int:
    """The number of codes of one size, which is 0 for an impossible number of leaves.

    >>> genfun.huffman.count(leaves=5)
    3
    """
    return _codes(arity, method).count(request(options, mod=mod), _size(nodes, leaves))


def list(
    nodes: SupportsIndex | None = None, *, leaves: SupportsIndex | None = None, arity: SupportsIndex = 2
) -> Iterator[Code]:
    """An iterator over the codes of one size, in lexicographic order of their lengths.

    >>> [code.lengths for code in genfun.huffman.list(leaves=5)]
    [[1, 2, 3, 4, 4], [1, 3, 3, 3, 3], [2, 2, 2, 3, 3]]
    """
    return map(Code._of, chain.from_iterable(_codes(arity).all(PLAIN, _size(nodes, leaves))))


@overload
def random(
    nodes: SupportsIndex | None = None,
    *,
    leaves: SupportsIndex | None = None,
    arity: SupportsIndex = 2,
    count: None = None,
    seed: SupportsIndex | None = None,
    **options: Unpack[Resources],
) -> Code: ...
@overload
def random(
    nodes: SupportsIndex | None = None,
    *,
    leaves: SupportsIndex | None = None,
    arity: SupportsIndex = 2,
    count: SupportsIndex,
    seed: SupportsIndex | None = None,
    **options: Unpack[Resources],
) -> builtins.list[Code]: ...
def random(
    nodes: SupportsIndex | None = None,
    *,
    leaves: SupportsIndex | None = None,
    arity: SupportsIndex = 2,
    count: SupportsIndex | None = None,
    seed: SupportsIndex | None = None,
    **options: Unpack[Resources],
) -> Code | builtins.list[Code]:
    """An exactly uniform code of one size, or a list of `count`. A seed gives the same codes as in the command.

    >>> len(genfun.huffman.random(leaves=1000, seed=1).lengths)
    1000
    """
    asked, size, wanted = request(options), _size(nodes, leaves), 1 if count is None else _numbers.count("count", count)
    if wanted > 1:
        asked.reserve(wanted * (_CODE_BYTES + 8.0 * size[1]), "this many codes")
    codes = [
        Code._of(code) for batch in _codes(arity).random(asked, size, _numbers.seed(seed), wanted) for code in batch
    ]
    return codes[0] if count is None else codes


def rank(
    code: Code | str | Iterable[SupportsIndex],
    *,
    arity: SupportsIndex = 2,
    form: str = "lengths",
    **options: Unpack[Resources],
) -> int:
    """The position of a code in the `list` of its size, from 0. The arity and form are for what is not yet a `Code`.

    >>> genfun.huffman.rank([2, 2, 2, 3, 3])
    2
    """
    return (code if isinstance(code, Code) else Code(code, arity=arity, form=form))._inner.rank(request(options))


def unrank(
    nodes: SupportsIndex | None = None,
    rank: SupportsIndex | None = None,
    *,
    leaves: SupportsIndex | None = None,
    arity: SupportsIndex = 2,
    **options: Unpack[Resources],
) -> Code:
    """The code at a position in the `list` of a size.

    >>> genfun.huffman.unrank(4, 2) == genfun.huffman.unrank(leaves=5, rank=2) == genfun.huffman.Code([2, 2, 2, 3, 3])
    True
    """
    if rank is None:
        raise InvalidArgumentError("unrank needs a size and a rank", "write unrank(4, 2) or unrank(leaves=5, rank=2)")
    return Code._of(_codes(arity).unrank(request(options), _size(nodes, leaves), _numbers.whole("rank", rank)))


def convert(
    code: str | Iterable[SupportsIndex], form: str = "lengths", *, source: str = "lengths", arity: SupportsIndex = 2
) -> str:
    """Translate a code from the form `source` to another. `Code.write` lists the forms.

    >>> genfun.huffman.convert("1 3 3 3 3", "codewords")
    '0 100 101 110 111'
    """
    return Code(code, arity=arity, form=source).write(form)


def growth(digits: SupportsIndex = 20, *, arity: SupportsIndex = 2, **options: Unpack[Resources]) -> Growth:
    """The constants of the numbers' growth, to so many decimal places, all of them correct.

    >>> genfun.huffman.growth(10).rho
    Decimal('1.7941471875')
    """
    return Growth(*map(Decimal, _codes(arity).growth(request(options), _numbers.count("digits", digits))))
