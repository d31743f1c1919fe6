"""What results share: their pickles, and their `repr`.

A pickle is a call of `load` with a class's name, a version, and the state as strings, bytes and small numbers. It names
nothing else in the package. Every later release must read it: tests/test_pickles.py holds frozen ones.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any

from .errors import UnsupportedError

if TYPE_CHECKING:
    from typing_extensions import Self

VERSION = 1

# A repr shows this many letters of a result, and a notebook typesets at most this many.
SHOWN_LETTERS = 240
TYPESET_LETTERS = 5000


class Stored(ABC):
    """An immutable result that can be pickled."""

    __slots__ = ()

    @abstractmethod
    def _state(self) -> tuple[object, ...]:
        """The arguments of `_from_state`."""

    @classmethod
    @abstractmethod
    def _from_state(cls, state: tuple[Any, ...]) -> Self: ...

    def __reduce__(self) -> tuple[object, ...]:
        name = next(base.__name__ for base in type(self).__mro__ if Stored in base.__bases__)
        return load, (name, VERSION, self._state())

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, _memo: object) -> Self:
        return self


def load(name: str, version: int, state: tuple[Any, ...]) -> Stored:
    classes = {each.__name__: each for each in Stored.__subclasses__()}
    if version != VERSION or name not in classes:
        raise UnsupportedError(f"this {name} was pickled by a later release of genfun", "upgrade genfun")
    return classes[name]._from_state(state)


def shortened(text: str) -> str:
    return text if len(text) <= SHOWN_LETTERS else text[:SHOWN_LETTERS] + "..."


def typeset(latex: str) -> str | None:
    """For `_repr_latex_`, where None makes a notebook show the `repr`."""
    return f"$\\displaystyle {latex}$" if len(latex) <= TYPESET_LETTERS else None
