#!/usr/bin/env python3
"""Time exact jobs in one process and on a local Dask cluster, and print a Markdown table. Needs `genfun[dask]`."""

import functools
import os
import timeit
from collections.abc import Callable

from distributed import Client, LocalCluster

import genfun

BELL = "E.g.f.: exp(exp(x)-1)"
TREES = "A(x) = x*exp(Sum_{k>=1} A(x^k)/k)"
JOBS = [
    ("Bell numbers", BELL, 200),
    ("Bell numbers", BELL, 4000),
    ("Bell numbers", BELL, 10000),
    ("rooted trees", TREES, 15000),
]


def seconds(call: Callable[[], object]) -> float:
    return min(timeit.repeat(call, number=1, repeat=3))


def main() -> None:
    workers = len(os.sched_getaffinity(0))
    print(f"| job | result | one process | {workers} workers |\n|---|---|---|---|")
    with (
        LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster,
        Client(cluster) as client,
    ):
        for name, formula, count in JOBS:
            here = functools.partial(genfun.terms, formula, count, method="residues")
            there = functools.partial(genfun.distributed.terms, formula, count, method="residues", client=client)
            if (terms := here()) != there():
                raise SystemExit(f"{count} {name}: the cluster gives other terms")
            megabytes = sum(term.numerator.bit_length() for term in terms) / 8e6
            print(
                f"| {count} {name} | {megabytes:.2f} MB | {seconds(here):.3f} s | {seconds(there):.2f} s |", flush=True
            )


if __name__ == "__main__":
    main()
