"""Turns a call's arguments into a `_core.Request`."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, SupportsIndex, TypedDict

from . import _core, _numbers
from ._numbers import NumberLike, wrong_type
from .errors import ArgumentTypeError, Error, InvalidArgumentError, ReadingWarning, _with_keywords

# For work that takes no options.
PLAIN = _core.Request()


class Resources(TypedDict, total=False):
    """The options of every call that computes."""

    threads: SupportsIndex | None
    max_memory: SupportsIndex | str | None
    explain: bool


class FormulaOptions(Resources, total=False):
    """The options of every call that takes a formula."""

    egf: bool | None
    initial: str | Iterable[NumberLike] | Mapping[int, NumberLike] | None
    var: object
    vars: object
    unknown: object
    method: str


def check_keywords(options: Mapping[str, object], known: type) -> None:
    names = known.__annotations__
    for name in options.keys() - names.keys():
        raise ArgumentTypeError(f"unexpected keyword argument {name!r}", f"the further options are {', '.join(names)}")


def flag(name: str, value: object) -> bool:
    if type(value).__name__ not in ("bool", "bool_"):
        raise wrong_type(name, "True or False", value)
    return bool(value)


def word(name: str, value: object) -> str:
    """Text that can cross to Rust."""
    if not isinstance(value, str):
        raise wrong_type(name, "a string", value)
    return value if value.isascii() else value.encode(errors="replace").decode()


def text_of(name: str, source: object) -> str:
    """A string itself, or the text of a file, in whatever encoding it was saved."""
    if not isinstance(source, os.PathLike):
        return word(name, source)
    try:
        return _core.read_text(PLAIN, source)
    except Error as error:
        raise type(error)(f"cannot read {os.fspath(source)}: {error.message}", error.hint) from None


def _warn(note: str) -> None:
    """Warns at the user's own line."""
    level, frame, package = 1, sys._getframe(), Path(__file__).parent
    while frame.f_back and Path(frame.f_code.co_filename).parent == package:
        level, frame = level + 1, frame.f_back
    warnings.warn(_with_keywords(note), ReadingWarning, stacklevel=level)


def _max_memory(value: object) -> int | None:
    if value is None:
        return None
    size = (
        _core.parse_size(word("max_memory", value)) if isinstance(value, str) else _numbers.whole("max_memory", value)
    )
    if size is None or size < 1:
        raise InvalidArgumentError("max_memory: this is not a size", "give bytes, or text like '500M', '1.5G' or '2GB'")
    return min(size, _numbers.MAX_COUNT)


def request(
    options: Mapping[str, Any],
    text: str = "",
    *,
    count: object = None,
    start: object = None,
    mod: object = None,
    warn: bool = True,
    **checked: Any,  # noqa: ANN401
) -> _core.Request:
    """A request with these `Resources`. Without `warn`, notes are only a part of the explanation."""
    check_keywords(options, Resources)
    explain, threads = flag("explain", options.get("explain", False)), options.get("threads")

    def report(is_note: bool, remark: str) -> None:
        if is_note and warn:
            _warn(remark)
        elif explain:
            print(remark, file=sys.stderr)

    return _core.Request(
        word("the text", text),
        count=None if count is None else _numbers.count("count", count),
        start=None if start is None else _numbers.whole("start", start),
        modulus=None if mod is None else _numbers.whole("mod", mod),
        threads=None if threads is None else _numbers.count("threads", threads),
        max_memory=_max_memory(options.get("max_memory")),
        report=report,
        **checked,
    )
