"""Exact terms of generating functions, equations and recurrences, over the integers, the rationals or any modulus.

>>> import genfun
>>> genfun.terms("E.g.f.: exp(exp(x)-1)", 8)
[1, 1, 2, 5, 15, 52, 203, 877]

Results are `int` and `fractions.Fraction`. `terms` describes the options that the other functions share.
"""

from . import _core, distributed, huffman, knapsack, tree
from ._bivariate import diagonal, table, write_table
from ._recurrences import Guess, Recurrence, Recurrences, guess, parse_terms, recurrence, recurrences
from ._sequences import coeff, iter_terms, terms, write_terms
from .errors import (
    ArgumentTypeError,
    ClusterError,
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
    "ClusterError",
    "Error",
    "FileError",
    "Guess",
    "InvalidArgumentError",
    "LimitError",
    "NoAnswerError",
    "NotInvertibleError",
    "ParseError",
    "ReadingWarning",
    "Recurrence",
    "Recurrences",
    "UndeterminedError",
    "UnsupportedError",
    "coeff",
    "diagonal",
    "distributed",
    "guess",
    "huffman",
    "iter_terms",
    "knapsack",
    "parse_terms",
    "recurrence",
    "recurrences",
    "table",
    "terms",
    "tree",
    "write_table",
    "write_terms",
]
