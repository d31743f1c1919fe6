"""What may stand for a formula, and the options on how it is read."""

from __future__ import annotations

import os
import sys
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, TypeAlias

from . import _core, _numbers
from ._request import FormulaOptions, arguments, check_keywords, flag, reporter, text_of, word
from .errors import InvalidArgumentError

# Text, a path, a recurrence, a guess, a SymPy expression, or a list of clauses. SymPy has no types to name here.
FormulaLike: TypeAlias = object


class Described(ABC):
    """A sequence whose `str` is a formula, which holds from an index on and perhaps only modulo a prime."""

    __slots__ = ()

    @property
    @abstractmethod
    def start(self) -> int:
        """The index of the first term."""

    @property
    @abstractmethod
    def mod(self) -> int | None:
        """The prime modulo which it was guessed."""


def _is_sympy(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)


def formula_text(formula: FormulaLike) -> str:
    """The text that the engine reads."""
    if isinstance(formula, str | Described):
        return str(formula)
    if isinstance(formula, os.PathLike):
        return text_of("a formula", formula)
    clauses = list(formula) if isinstance(formula, list | tuple) else [formula]
    for clause in clauses:
        if not (isinstance(clause, str) or _is_sympy(clause)):
            hint = "an == is a bool: write sympy.Eq(left, right)" if isinstance(clause, bool) else None
            raise _numbers.wrong_type("a formula", "text, a path or a SymPy expression", clause, hint)
    if not any(map(_is_sympy, clauses)):
        return "; ".join(map(str, clauses))
    from ._sympy import translate

    return translate(clauses)


def _name(option: str, value: object) -> str:
    """A string, or the name of a SymPy symbol or function."""
    return word(option, getattr(value, "name", value)).strip()


def _variables(options: Mapping[str, Any]) -> list[str]:
    given = [options[key] for key in ("var", "vars") if options.get(key) is not None]
    if len(given) > 1:
        raise InvalidArgumentError("var and vars are both given", "give only one")
    names = given[0] if given else []
    if isinstance(names, str):
        names = names.split(",")
    return [_name("a variable", name) for name in (names if isinstance(names, list | tuple) else [names])]


def _initial(values: object) -> str | None:
    def term(value: object) -> str:
        return _numbers.decimal(_numbers.exact("an initial value", value))

    if values is None:
        return None
    if isinstance(values, str):
        return word("initial", values)
    if isinstance(values, Mapping):
        indices = (_numbers.decimal(_numbers.whole("the index of an initial value", index)) for index in values)
        return (
            ", ".join(f"a({index})={term(value)}" for index, value in zip(indices, values.values(), strict=True))
            or None
        )
    return ", ".join(map(term, _numbers.ordered("initial", values))) or None


def formula_arguments(
    formula: FormulaLike, options: Mapping[str, Any], *, count: object = None, start: object = None, mod: object = None
) -> dict[str, Any]:
    """The checked keywords of a `_core.Request` for a formula's terms, with these `FormulaOptions`."""
    check_keywords(options, FormulaOptions)
    if isinstance(formula, Described):
        start = formula.start if start is None else start
        if formula.mod is not None and mod is not None and _numbers.whole("mod", mod) != formula.mod:
            raise InvalidArgumentError("this sequence was guessed modulo another number", "leave out mod=")
        mod = formula.mod or mod
    egf, unknown = options.get("egf"), options.get("unknown")
    return {
        **arguments(options, count=count, start=start, mod=mod),
        "text": word("a formula", formula_text(formula)),
        "egf": None if egf is None else flag("egf", egf),
        "initial": _initial(options.get("initial")),
        "vars": _variables(options),
        "unknown": None if unknown is None else _name("unknown", unknown),
        "method": word("method", options.get("method", "auto")),
    }


def formula_request(
    formula: FormulaLike, options: Mapping[str, Any], *, count: object = None, start: object = None, mod: object = None
) -> _core.Request:
    checked = formula_arguments(formula, options, count=count, start=start, mod=mod)
    return _core.Request(**checked, report=reporter(options))
