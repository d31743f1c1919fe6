"""What a Dask worker runs. Each task is a pure function, so Dask may run it again when a worker is lost."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from typing import Any

from . import _core
from ._numbers import Number, coprime_fraction
from .errors import ClusterError


@dataclass(frozen=True)
class Job:
    """The arguments of a `_core.Request`, which can be sent to another process."""

    arguments: dict[str, Any]
    version: str = _core.VERSION

    def request(self) -> _core.Request:
        """For one task, which has one of its worker's threads."""
        if self.version != _core.VERSION:
            message = f"a worker has genfun {_core.VERSION}, and the client has {self.version}"
            raise ClusterError(message, "install the same version everywhere")
        return _core.Request(**{**self.arguments, "threads": 1})


@dataclass(frozen=True)
class Batch:
    """The residues modulo some primes: a witness for each lucky prime, and a piece for each block of terms."""

    witnesses: list[tuple[int, int]]
    pieces: list[bytes]

    def __sizeof__(self) -> int:
        return sum(map(len, self.pieces))


@dataclass(frozen=True)
class Block:
    """Rebuilt terms. Fractions are kept apart, since Python 3.10 pickles them as decimal text."""

    verdict: str
    numerators: list[int]
    denominators: list[int]

    def terms(self) -> list[Number]:
        pairs = zip(self.numerators, self.denominators, strict=True)
        return [above if below == 1 else coprime_fraction(above, below) for above, below in pairs]

    def __sizeof__(self) -> int:
        return sum(map(sys.getsizeof, self.numerators)) + sum(map(sys.getsizeof, self.denominators))


def evaluate(job: Job, primes: list[int], block_length: int) -> Batch:
    return Batch(*_core.Split.evaluate(job.request(), primes, block_length))


def witnesses(batch: Batch) -> list[tuple[int, int]]:
    return batch.witnesses


def piece(batch: Batch, block: int) -> bytes:
    return batch.pieces[block]


def rebuild(job: Job, positions: tuple[int, int], failed_checks: int, *pieces: bytes) -> Block:
    outcome, terms = _core.Split.rebuild(job.request(), positions, pieces, failed_checks)
    return Block(outcome, [term.numerator for term in terms], [term.denominator for term in terms])


def verdict(block: Block) -> str:
    return block.verdict
