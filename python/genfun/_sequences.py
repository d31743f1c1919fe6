"""The terms of a formula."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import TYPE_CHECKING, Literal, SupportsIndex, overload

from . import _core, _numbers
from ._files import PathLike, replacing
from ._formula import Described, FormulaLike, formula_request
from ._numbers import Number
from ._request import FormulaOptions, flag, word

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._numbers import Array


@overload
def terms(
    formula: FormulaLike,
    count: SupportsIndex = 20,
    *,
    start: SupportsIndex | None = None,
    mod: SupportsIndex | None = None,
    array: Literal[False] = False,
    **options: Unpack[FormulaOptions],
) -> list[Number]: ...
@overload
def terms(
    formula: FormulaLike,
    count: SupportsIndex = 20,
    *,
    start: SupportsIndex | None = None,
    mod: SupportsIndex | None = None,
    array: Literal[True],
    **options: Unpack[FormulaOptions],
) -> Array: ...
def terms(
    formula: FormulaLike,
    count: SupportsIndex = 20,
    *,
    start: SupportsIndex | None = None,
    mod: SupportsIndex | None = None,
    array: bool = False,
    **options: Unpack[FormulaOptions],
) -> list[Number] | Array:
    """Consecutive terms of a generating function, an equation's solution or a recurrence.

    Args:
        formula: text, a SymPy expression or equation, a list of those, a `Recurrence`, a `Guess` or a file's `Path`.
        count: how many terms.
        start: the first index. By default 0, the lowest exponent if that is negative, or a recurrence's first index.
        mod: reduce the exact terms modulo this number, which may have any size.
        array: return a NumPy array of `uint64`. It needs a modulus of at most 2^64.
        egf: whether to multiply the nth coefficient by n!. By default as the text says, else not.
        initial: a recurrence's initial values, or the leading terms that pick an equation's solution: text such as
            `"a(0)=1, a(1)=3"`, a list from index 0, or a dict by index.
        var, vars: the variables, where they cannot be told from the formula.
        unknown: the unknown of a system whose terms are wanted. By default the first.
        method: force a method, by the name that the command gives it.
        threads: how many threads. By default one for each core.
        max_memory: refuse work that needs more than this: bytes, or text such as `"4G"`.
        explain: print what was recognised and which method ran, on standard error.

    >>> genfun.terms("A = 1 + x*A^2", 10)
    [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862]
    >>> genfun.terms("x/(exp(x)-1)", 3, egf=True)
    [1, Fraction(-1, 2), Fraction(1, 6)]
    >>> genfun.terms("a(n) = a(n-1) + a(n-2)", 3, initial=[0, 1], start=10**18, mod=1000, array=True)
    array([875, 501, 376], dtype=uint64)
    """
    request = formula_request(formula, options, count=_numbers.count("count", count), start=start, mod=mod)
    if not flag("array", array):
        return _core.terms(request)
    _numbers.require_array(formula.mod if mod is None and isinstance(formula, Described) else mod)
    return _numbers.array(_core.words(request))


def coeff(
    formula: FormulaLike,
    index: SupportsIndex,
    second: SupportsIndex | None = None,
    *,
    mod: SupportsIndex | None = None,
    **options: Unpack[FormulaOptions],
) -> Number:
    """The term of one index. In two variables, `second` is the index of the second. The options are those of `terms`.

    >>> genfun.coeff("A = x*(1+3A+A^2)^2", 10**7, mod=998244353)
    671926596
    >>> genfun.coeff("1/(1-x-y-x*y)", 3, 3)
    63
    """
    other = None if second is None else _numbers.whole("second", second)
    return _core.coeff(formula_request(formula, options, mod=mod), _numbers.whole("index", index), other)


def iter_terms(
    formula: FormulaLike,
    count: SupportsIndex = 20,
    *,
    start: SupportsIndex | None = None,
    mod: SupportsIndex | None = None,
    **options: Unpack[FormulaOptions],
) -> Iterator[tuple[int, Number]]:
    """Each index with its term, as they are found, keeping none. The options are those of `terms`.

    The work runs a little ahead of the loop, and stops when the iterator is dropped. Errors come from the loop.

    >>> next(index for index, term in genfun.iter_terms("1/(1-x-x^2)", 10**4) if term > 10**100)
    480
    >>> dict(genfun.iter_terms("1/x + 5*x", 3))
    {-1: 1, 0: 0, 1: 5}
    """
    request = formula_request(formula, options, count=_numbers.count("count", count), start=start, mod=mod)
    return chain.from_iterable(_core.stream(request))


def write_terms(
    path: PathLike,
    formula: FormulaLike,
    count: SupportsIndex = 20,
    *,
    start: SupportsIndex | None = None,
    mod: SupportsIndex | None = None,
    format: str = "bfile",
    diagonal: bool = False,
    **options: Unpack[FormulaOptions],
) -> None:
    r"""Write terms to a file as they are found, keeping none. The file is replaced only on success.

    The format is `bfile`, `list`, `json` or `csv`. With `diagonal` the terms are those of `genfun.diagonal`. The
    options are those of `terms`.

    >>> from pathlib import Path
    >>> genfun.write_terms("b000244.txt", "1/(1-3*x)", 3)
    >>> Path("b000244.txt").read_text()
    '0 1\n1 3\n2 9\n'
    """
    request = formula_request(formula, options, count=_numbers.count("count", count), start=start, mod=mod)
    write = _core.write_diagonal if flag("diagonal", diagonal) else _core.write_terms
    with replacing(path) as file:
        write(request, word("format", format), file)
