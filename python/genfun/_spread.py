"""Spreads an exact job over a Dask cluster. `src/plan/residues/spread.rs` has the picture, and the argument.

The client sees one residue for each prime and one verdict for each block. All else stays on the workers.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import Any, TypeAlias

from . import _core, _tasks
from .errors import NotInvertibleError

# Dask's own, which the package does not import until it needs them.
Client: TypeAlias = Any
Future: TypeAlias = Any

# The residues of one batch or one block take at most about this, unless one prime or one term takes more.
TASK_BYTES = 32 << 20
RESIDUE_BYTES = 4

# Blocks beyond those that memory asks for share the rebuilding out, but each costs a task for every batch.
MOST_SHARES = 16


class Spread:
    """One job on one cluster."""

    def __init__(self, client: Client, job: _tasks.Job, split: _core.Split, explain: Callable[[str], None]) -> None:
        self.client, self.job, self.split, self.explain = client, job, split, explain
        self.count: int = job.arguments["count"]
        threads = sum(client.nthreads().values())
        if not threads:
            warnings.warn("the Dask cluster has no workers: waiting for one", RuntimeWarning, stacklevel=2)
        longest = TASK_BYTES // (RESIDUE_BYTES * max(split.expected_primes(), 1))
        self.block_length = max(1, min(longest, -(-self.count // min(max(threads, 1), MOST_SHARES))))
        self.starts = range(0, self.count, self.block_length)

    def blocks(self) -> list[Future] | None:
        """Futures of the verified `Block`s, or None if residues cannot give the terms."""
        try:
            return self._rounds()
        except NotInvertibleError:
            return None

    def _rounds(self) -> list[Future] | None:
        rows: list[list[Future]] = []
        prime_count = 0
        while True:
            while primes := self.split.next_primes(self._lanes()):
                witnesses = self._evaluate(primes, rows)
                self.split.record(witnesses)
                prime_count += len(witnesses)
            if primes is None:
                return None
            check: list[list[Future]] = []
            checked = 0
            while primes := self.split.check_primes(checked):
                checked += len(self._evaluate(primes, check))
            blocks = self._rebuild(rows + check)
            verdicts = set(self.client.gather(self.client.map(_tasks.verdict, blocks, pure=False)))
            if verdicts == {"verified"}:
                self.explain(
                    f"rebuilt the exact terms on the cluster, from {prime_count} primes in {len(rows)} batches and "
                    f"{len(blocks)} blocks, and checked them against {checked} fresh random 62-bit primes: the chance "
                    "of a wrong term is under 2^-100"
                )
                return blocks
            self.split.reject("refuted" in verdicts)

    def _lanes(self) -> int:
        """Asked each round, since workers come and go."""
        return max(1, sum(self.client.nthreads().values()))

    def _evaluate(self, primes: list[int], rows: list[list[Future]]) -> list[tuple[int, int]]:
        """Adds a row of pieces for each batch of the primes, and returns the witnesses of the lucky ones."""
        size = max(1, min(-(-len(primes) // self._lanes()), TASK_BYTES // (RESIDUE_BYTES * self.count)))
        batches = [
            self.client.submit(_tasks.evaluate, self.job, primes[first : first + size], self.block_length, pure=False)
            for first in range(0, len(primes), size)
        ]
        found = self.client.map(_tasks.witnesses, batches, pure=False)
        width = len(self.starts)
        rows += (self.client.map(_tasks.piece, [batch] * width, range(width), pure=False) for batch in batches)
        witnesses = [(prime, residue) for each in self.client.gather(found) for prime, residue in each]
        if not witnesses:
            raise NotInvertibleError("every prime of a round divides a denominator")
        return witnesses

    def _rebuild(self, rows: list[list[Future]]) -> list[Future]:
        def submit(start: int, pieces: tuple[Future, ...]) -> Future:
            positions = (start, min(start + self.block_length, self.count))
            failed_checks = self.split.failed_checks()
            return self.client.submit(_tasks.rebuild, self.job, positions, failed_checks, *pieces, pure=False)

        return [*map(submit, self.starts, zip(*rows, strict=True))]
