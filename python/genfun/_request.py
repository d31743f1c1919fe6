"""Turns a call's arguments into a `_core.Request`."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping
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


def reporter(options: Mapping[str, Any], *, warn: bool = True) -> Callable[[bool, str], None]:
    """Takes a job's notes and explanations. Without `warn`, notes are only a part of the explanation."""
    explain = flag("explain", options.get("explain", False))

    def report(is_note: bool, remark: str) -> None:
        if is_note and warn:
            _warn(remark)
        elif explain:
            print(remark, file=sys.stderr)

    return report


def arguments(
    options: Mapping[str, Any], *, count: object = None, start: object = None, mod: object = None
) -> dict[str, Any]:
    """The checked keywords of a `_core.Request` that say which terms, and with what `Resources`."""
    threads = options.get("threads")
    return {
        "count": None if count is None else _numbers.count("count", count),
        "start": None if start is None else _numbers.whole("start", start),
        "modulus": None if mod is None else _numbers.whole("mod", mod),
        "threads": None if threads is None else _numbers.count("threads", threads),
        "max_memory": _max_memory(options.get("max_memory")),
    }


def request(
    options: Mapping[str, Any],
    *,
    count: object = None,
    start: object = None,
    mod: object = None,
    egf: bool | None = None,
    warn: bool = True,
) -> _core.Request:
    """A request without a formula, with these `Resources`."""
    check_keywords(options, Resources)
    checked = arguments(options, count=count, start=start, mod=mod)
    return _core.Request(**checked, egf=egf, report=reporter(options, warn=warn))
