"""Checks on the numbers that are passed in, and the making of those that come back."""

import numbers
import operator
import reprlib
from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, SupportsIndex, TypeAlias, cast

from . import _core
from .errors import ArgumentTypeError, InvalidArgumentError, LimitError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Array: TypeAlias = NDArray[np.uint64]

Number: TypeAlias = int | Fraction
NumberLike: TypeAlias = SupportsIndex | Fraction

MAX_COUNT = 2**64 - 1


@numbers.Rational.register
class _Coprime(NamedTuple):
    numerator: int
    denominator: int


def coprime_fraction(numerator: int, denominator: int) -> Fraction:
    """`Fraction` copies a `Rational` as it is, and so skips its gcd, which takes quadratic time."""
    return Fraction(cast("numbers.Rational", _Coprime(numerator, denominator)))


def wrong_type(name: str, wanted: str, value: object, hint: str | None = None) -> ArgumentTypeError:
    shown = f" {reprlib.repr(value)}" if isinstance(value, bool | float | str) else ""
    return ArgumentTypeError(f"{name} must be {wanted}, not the {type(value).__name__}{shown}", hint)


def _index(value: object) -> int | None:
    try:
        return None if type(value).__name__ in ("bool", "bool_") else operator.index(cast("SupportsIndex", value))
    except TypeError:
        return None


def whole(name: str, value: object) -> int:
    """The argument called `name`, which may be anything with `__index__` but a bool."""
    result = _index(value)
    if result is None:
        hint = "floats are not exact: write 10**6 for 1e6" if isinstance(value, float) else None
        raise wrong_type(name, "a whole number", value, hint)
    return result


def count(name: str, value: object) -> int:
    """A whole number that fits a machine word."""
    result = whole(name, value)
    if result < 0:
        raise InvalidArgumentError(f"{name}: a count cannot be negative")
    if result > MAX_COUNT:
        raise LimitError(f"{name}: a count is limited to 2^64 - 1")
    return result


def seed(value: object) -> int | None:
    result = None if value is None else whole("seed", value)
    if result is not None and not 0 <= result <= MAX_COUNT:
        raise InvalidArgumentError("a seed is from 0 to 2^64 - 1")
    return result


def exact(name: str, value: object) -> Number:
    """A whole number or a fraction, of Python, NumPy, SymPy, gmpy2 or Sage, whose parts are methods."""
    result = _index(value)
    if result is not None:
        return result
    if isinstance(value, Fraction):
        return value
    parts = (getattr(value, part, None) for part in ("numerator", "denominator"))
    above, below = (_index(part() if callable(part) else part) for part in parts)
    if above is None or not below or isinstance(value, bool):
        hint = "floats are not exact: use int or fractions.Fraction" if isinstance(value, float) else None
        raise wrong_type(name, "a whole number or a fraction", value, hint)
    return Fraction(above, below)


def ordered(name: str, values: object) -> Iterable[Any]:
    """A collection whose order means something."""
    if isinstance(values, Mapping | Set | bytes | bytearray) or not isinstance(values, Iterable):
        raise wrong_type(name, "text or a list", values)
    return values


def decimal(value: Number) -> str:
    """`str`, without its limit of 4300 digits."""
    return _core.decimal(_core.Request(), value)


def array(words: _core.Words) -> "Array":
    """An array over the words' own memory."""
    import numpy as np

    return np.asarray(words)


def require_array(mod: object) -> None:
    """Fails before any work if the terms cannot come as an array."""
    if mod is None or whole("mod", mod) > 2**64:
        raise InvalidArgumentError("an array needs a modulus of at most 2^64", "set mod=, or leave out array=True")
    try:
        import numpy as np  # noqa: F401
    except ImportError as cause:
        raise InvalidArgumentError("an array needs NumPy", "install numpy, or leave out array=True") from cause
