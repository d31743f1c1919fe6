"""Exact terms on a Dask cluster. Install `genfun[dask]` here and on every worker.

A job that goes by residues is split by primes, and rebuilt by blocks of terms under the same check as on one machine.
Any other job, such as one with a modulus or a recurrence, runs in this process. `explain=True` says which it was.

`client` is a `distributed.Client` or a scheduler's address. By default it is the current client, or else a local
cluster that lasts for the call. The other options are those of `genfun.terms`; `max_memory` holds for each task.

>>> genfun.distributed.terms("E.g.f.: exp(exp(x)-1)", 500) == genfun.terms("E.g.f.: exp(exp(x)-1)", 500)
True
"""

from __future__ import annotations

import contextlib
import sys
from collections.abc import Generator, Iterator, Mapping
from itertools import chain
from typing import TYPE_CHECKING, Any, SupportsIndex

from . import _core, _numbers
from ._formula import FormulaLike, formula_arguments
from ._numbers import Number
from ._request import FormulaOptions, reporter
from ._spread import Client, Spread
from ._tasks import Block, Job
from .errors import ClusterError, Error

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["coeff", "iter_terms", "terms"]

# Threads will do, as the work releases the GIL, and they need no guard in the user's script. Dask always serves some
# status pages, and by default on every network interface.
_LOCAL_CLUSTER = {
    "processes": False,
    "dashboard_address": "127.0.0.1:0",
    "worker_dashboard_address": "127.0.0.1:0",
    "scheduler_kwargs": {"dashboard": False},
}


@contextlib.contextmanager
def _connected(client: object) -> Iterator[Client]:
    """A client, which is closed afterwards if it was opened here. Dask's failures become `ClusterError`."""
    try:
        import distributed
    except ImportError as cause:
        raise ClusterError("genfun.distributed needs Dask", "pip install 'genfun[dask]'") from cause
    if client is None:
        with contextlib.suppress(ValueError):
            client = distributed.default_client()
    if not (client is None or isinstance(client, str | distributed.Client)):
        raise _numbers.wrong_type("client", "a distributed.Client or an address", client)
    try:
        with contextlib.ExitStack() as opened:
            if client is None:
                client = opened.enter_context(distributed.LocalCluster(**_LOCAL_CLUSTER))
            if not isinstance(client, distributed.Client):
                client = opened.enter_context(distributed.Client(client, set_as_default=False))
            yield client
    except Error:
        raise
    except Exception as cause:
        hint = "see that the scheduler answers, and that each worker has genfun and enough memory"
        raise ClusterError(f"the Dask cluster failed: {str(cause) or type(cause).__name__}", hint) from cause


def _blocks(arguments: dict[str, Any], client: object, options: Mapping[str, Any]) -> Generator[Block, None, None]:
    """The verified blocks in order, or none if the job does not split."""
    report = reporter(options)
    if split := _core.Split.plan(_core.Request(**arguments, report=report)):
        with _connected(client) as connected:
            futures = Spread(connected, Job(arguments), split, lambda text: report(False, text)).blocks() or []
            futures.reverse()
            is_split = bool(futures)
            while futures:
                yield futures.pop().result()
        if is_split:
            return
    report(False, "the job does not split by primes, so it runs in this process")


def _kept(arguments: dict[str, Any], client: object, options: Mapping[str, Any]) -> list[Number]:
    request, held, found = _core.Request(**arguments, report=reporter(options)), 0, []
    with contextlib.closing(_blocks(arguments, client, options)) as blocks:
        for block in blocks:
            # The default limit is what is still free, which has shrunk by what is held.
            held = sys.getsizeof(block) + (held if arguments["max_memory"] else 0)
            request.reserve(held, "keeping every term")
            found += block.terms()
    return found or _core.terms(request)


def terms(
    formula: FormulaLike,
    count: SupportsIndex = 20,
    *,
    client: Client | str | None = None,
    start: SupportsIndex | None = None,
    mod: SupportsIndex | None = None,
    **options: Unpack[FormulaOptions],
) -> list[Number]:
    """As `genfun.terms`. The list is built in this process; `iter_terms` keeps none.

    >>> genfun.distributed.terms("x/(exp(x)-1)", 2, start=12, egf=True, method="residues")
    [Fraction(-691, 2730), 0]
    """
    arguments = formula_arguments(formula, options, count=_numbers.count("count", count), start=start, mod=mod)
    return _kept(arguments, client, options)


def coeff(
    formula: FormulaLike,
    index: SupportsIndex,
    *,
    client: Client | str | None = None,
    mod: SupportsIndex | None = None,
    **options: Unpack[FormulaOptions],
) -> Number:
    """As `genfun.coeff`, in one variable.

    >>> genfun.distributed.coeff("Product_{k>=1} 1/(1-x^k)", 1000, method="residues")
    24061467864032622473692149727991
    """
    arguments = formula_arguments(formula, options, count=1, start=_numbers.whole("index", index), mod=mod)
    return _kept(arguments, client, options)[0]


def iter_terms(
    formula: FormulaLike,
    count: SupportsIndex = 20,
    *,
    client: Client | str | None = None,
    start: SupportsIndex | None = None,
    mod: SupportsIndex | None = None,
    **options: Unpack[FormulaOptions],
) -> Iterator[tuple[int, Number]]:
    """As `genfun.iter_terms`. No process holds all the terms: this one fetches a block when the loop reaches it.

    >>> next(n for n, bell in genfun.distributed.iter_terms("E.g.f.: exp(exp(x)-1)", 500) if bell > 10**100)
    90
    """
    arguments = formula_arguments(formula, options, count=_numbers.count("count", count), start=start, mod=mod)

    def pairs() -> Iterator[tuple[int, Number]]:
        index = None
        with contextlib.closing(_blocks(arguments, client, options)) as blocks:
            for block in blocks:
                index = _first_index(arguments) if index is None else index
                yield from enumerate(block.terms(), index)
                index += len(block.numerators)
        if index is None:
            yield from chain.from_iterable(_core.stream(_core.Request(**arguments, report=reporter(options))))

    return pairs()


def _first_index(arguments: dict[str, Any]) -> int:
    if (start := arguments["start"]) is not None:
        return int(start)
    return next(chain.from_iterable(_core.stream(_core.Request(**{**arguments, "count": 1, "method": "auto"}))))[0]
