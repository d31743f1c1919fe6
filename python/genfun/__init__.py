"""Exact terms of generating functions, equations and recurrences, over the integers, the rationals or any modulus.

>>> import genfun
>>> genfun.terms("E.g.f.: exp(exp(x)-1)", 8)
[1, 1, 2, 5, 15, 52, 203, 877]

Results are `int` and `fractions.Fraction`. `terms` describes the options that the other functions share.
"""

from . import _core
from ._sequences import coeff, iter_terms, terms
from .errors import (
    ArgumentTypeError,
    Error,
    FileError,
    InvalidArgumentError,
    LimitError,
    NoAnswerError,
    NotInvertibleError,
    ParseError,
    ReadingWarning,
    UndeterminedError,
    UnsupportedError,
)

__version__ = _core.VERSION

__all__ = [
    "ArgumentTypeError",
    "Error",
    "FileError",
    "InvalidArgumentError",
    "LimitError",
    "NoAnswerError",
    "NotInvertibleError",
    "ParseError",
    "ReadingWarning",
    "UndeterminedError",
    "UnsupportedError",
    "coeff",
    "iter_terms",
    "terms",
]
