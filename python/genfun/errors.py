"""The exceptions, all under `Error`, and the one warning."""

import re
from typing import ClassVar

# An excerpt shows this many letters of the marked place, and as many on each side of it.
_EXCERPT_LETTERS = 36

# The command's options that are spelt otherwise here. The others only lose their dashes.
_KEYWORDS = {"from": "start", "as": "form"}
_FLAGS = {"egf": "egf=True", "ogf": "egf=False", "diagonal": "genfun.diagonal", "count": "gap_count", "file": "a Path"}
_OPTION = re.compile(
    r"--(egf|ogf|diagonal|count|file)\b"
    r"|--(arity|as|from|initial|max-memory|max-unknowns|method|mod|seed|spare|threads|top|unknown|vars?)\b"
    r"(?: ('[^']*'|-?\d+|[A-Z]\b|\w+,\w+|cones|waves|series|differential|recurrence|packed))?"
)


def _with_keywords(text: str) -> str:
    """Advice on the command's options, as advice on keyword arguments."""

    def keyword(match: re.Match[str]) -> str:
        flag, option, value = match.groups(default="")
        if flag:
            return _FLAGS[flag]
        name = "format" if value == "packed" else _KEYWORDS.get(option, option.replace("-", "_"))
        return f"{name}={value!r}" if value[:1].islower() else f"{name}={value}"

    return _OPTION.sub(keyword, text)


def _excerpt(text: str, start: int, end: int) -> str:
    """The line of a span, and a line that marks it."""
    text = text.rstrip()
    before, rest = text[:start].rpartition("\n")[2], text[start:].partition("\n")[0]
    if len(before) > _EXCERPT_LETTERS:
        before = "..." + before[-_EXCERPT_LETTERS:]
    width = min(end - start, len(rest), _EXCERPT_LETTERS)
    if len(rest) > width + _EXCERPT_LETTERS:
        rest = rest[: width + _EXCERPT_LETTERS] + "..."
    return f"  {before}{rest}\n  {' ' * len(before)}{'^' * max(width, 1)}".replace("\t", " ")


class Error(Exception):
    """The base of every exception that genfun raises.

    `message` is the command's. `hint` says what to try. `span` is the start and end of the place at fault in `text`.
    All but the message may be None. `kind` names the subclass's kind of failure.

    >>> try:
    ...     genfun.terms("1/sqtr(1-x)")
    ... except genfun.Error as error:
    ...     print(error.kind, error.text[slice(*error.span)])
    syntax sqtr
    """

    kind: ClassVar[str] = "other"

    def __init__(
        self, message: str, hint: str | None = None, span: tuple[int, int] | None = None, text: str | None = None
    ) -> None:
        Exception.__init__(self, message)
        self.message = message
        self.hint = hint and _with_keywords(hint)
        self.span = span
        self.text = text

    def __str__(self) -> str:
        lines = [self.message]
        if self.span and self.text:
            lines.append(_excerpt(self.text, *self.span))
        if self.hint:
            lines.append(f"help: {self.hint}")
        return "\n".join(lines)

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.message,), self.__dict__


class ParseError(Error, ValueError):
    """A formula or other text cannot be read."""

    kind = "syntax"


class InvalidArgumentError(Error, ValueError):
    """An argument is missing or invalid."""

    kind = "invalid-argument"


class ArgumentTypeError(InvalidArgumentError, TypeError):
    """An argument has the wrong type, as a float has where an exact number is needed, or an unknown keyword."""


class NoAnswerError(Error):
    """The request has no answer: a division by zero, a divergent sum, no guess that fits."""

    kind = "no-answer"


class UndeterminedError(Error):
    """The request has several answers, or a value is missing that would pick one."""

    kind = "undetermined"


class NotInvertibleError(Error, ArithmeticError):
    """A term's denominator has no inverse modulo the modulus."""

    kind = "not-invertible"


class UnsupportedError(Error):
    """No method, or not the method asked for, applies."""

    kind = "unsupported"


class LimitError(Error):
    """The request is past a limit of size or memory."""

    kind = "limit"


class FileError(Error, OSError):
    """A file cannot be read or written."""

    kind = "io"


class ClusterError(Error):
    """Dask is not installed, or its cluster cannot be reached or has given a task up."""

    kind = "cluster"


class ReadingWarning(UserWarning):
    """A formula has several readings or solutions, and this is the one that was taken."""
