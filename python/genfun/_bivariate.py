"""Formulas in two variables."""

from __future__ import annotations

from typing import TYPE_CHECKING, SupportsIndex

from . import _core, _numbers
from ._files import PathLike, replacing
from ._formula import FormulaLike, formula_request
from ._numbers import Number
from ._request import FormulaOptions, word

if TYPE_CHECKING:
    from typing_extensions import Unpack

# What an empty list takes, with its place in another.
_ROW_BYTES = 64.0


def _shape(rows: SupportsIndex, cols: SupportsIndex | None) -> tuple[int, int]:
    return _numbers.count("rows", rows), _numbers.count("cols", rows if cols is None else cols)


def table(
    formula: FormulaLike,
    rows: SupportsIndex = 10,
    cols: SupportsIndex | None = None,
    *,
    mod: SupportsIndex | None = None,
    **options: Unpack[FormulaOptions],
) -> list[list[Number]]:
    """The coefficients of x^n y^k, in row n and column k. With `egf`, row n is multiplied by n!.

    By default there are as many columns as rows. The options are those of `terms`.

    >>> genfun.table("1/(1-x-y)", 2, 4)
    [[1, 1, 1, 1], [1, 2, 3, 4]]
    """
    request, (height, width) = formula_request(formula, options, mod=mod), _shape(rows, cols)
    request.reserve(height * _ROW_BYTES, "this many rows")
    entries = _core.table(request, height, width)
    return [entries[row * width : (row + 1) * width] for row in range(height)]


def write_table(
    path: PathLike,
    formula: FormulaLike,
    rows: SupportsIndex = 10,
    cols: SupportsIndex | None = None,
    *,
    mod: SupportsIndex | None = None,
    format: str = "bfile",
    order: str = "triangle",
    **options: Unpack[FormulaOptions],
) -> None:
    """Write a `table` to a file, which is replaced only on success.

    The format is `bfile`, `list`, `json` or `csv`. A b-file reads the table as a `triangle` or by `antidiagonals`.

    >>> from pathlib import Path
    >>> genfun.write_table("b007318.txt", "1/(1-x-x*y)", 3)
    >>> genfun.parse_terms(Path("b007318.txt"))
    (0, [1, 1, 1, 1, 2, 1])
    """
    request, (height, width) = formula_request(formula, options, mod=mod), _shape(rows, cols)
    with replacing(path) as file:
        _core.write_table(request, height, width, word("format", format), word("order", order), file)


def diagonal(
    formula: FormulaLike,
    count: SupportsIndex = 20,
    *,
    start: SupportsIndex | None = None,
    mod: SupportsIndex | None = None,
    **options: Unpack[FormulaOptions],
) -> list[Number]:
    """The coefficients of (x y)^n. The options are those of `terms`.

    >>> genfun.diagonal("1/(1-x-y-x*y)", 5)
    [1, 3, 13, 63, 321]
    """
    return _core.diagonal(formula_request(formula, options, count=_numbers.count("count", count), start=start, mod=mod))
