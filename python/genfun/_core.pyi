from collections.abc import Callable, Sequence
from fractions import Fraction
from os import PathLike
from typing import Any, Generic, TypeAlias, TypeVar, final

from typing_extensions import Self

_Number: TypeAlias = int | Fraction
_T = TypeVar("_T")

VERSION: str

@final
class Request:
    def __new__(
        cls,
        text: str = "",
        *,
        vars: Sequence[str] = ...,
        unknown: str | None = None,
        initial: str | None = None,
        count: int | None = None,
        start: int | None = None,
        modulus: int | None = None,
        egf: bool | None = None,
        method: str = "auto",
        threads: int | None = None,
        max_memory: int | None = None,
        report: Callable[[bool, str], None] | None = None,
    ) -> Self: ...

@final
class Stream(Generic[_T]):
    def __iter__(self) -> Self: ...
    def __next__(self) -> list[_T]: ...

@final
class Words:
    @property
    def __array_interface__(self) -> dict[str, Any]: ...

def command(arguments: Sequence[str]) -> int: ...
def parse_size(text: str) -> int | None: ...
def decimal(request: Request, number: _Number) -> str: ...
def read_text(request: Request, path: PathLike[str]) -> str: ...

# sequence.rs
def terms(request: Request) -> list[_Number]: ...
def words(request: Request) -> Words: ...
def coeff(request: Request, index: int, second: int | None) -> _Number: ...
def stream(request: Request) -> Stream[tuple[int, _Number]]: ...
