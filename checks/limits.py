#!/usr/bin/env python3
"""Tries the limits of docs/limits.md just below and just above, under a cap on memory and time.

Above a limit, genfun must refuse quickly and print nothing. Below it, it may answer, find the work too large for the
memory, or still be working when the time is up, but it may not give the same refusal, nor crash.
"""

import argparse
import itertools
import resource
import shlex
import string
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

MEMORY_BYTES = 4 << 30
QUICK_SECONDS = 10


@dataclass(frozen=True)
class Limit:
    """`arguments` and `given`, the standard input, are made from a size, which `last` is the last to pass."""

    name: str
    last: int
    arguments: str
    given: Callable[[int], str] = lambda _: ""
    # Where one more is not yet past the limit.
    step: int = 1


def names(count: int) -> str:
    words = ["x", *(f"Q{a}{b}" for a, b in itertools.product(string.ascii_lowercase, repeat=2))][:count]
    return "x, where " + ", ".join(f"{word} = x" for word in words[1:])


def nested_sums(count: int) -> str:
    return "".join(f"Sum_{{k{depth}=1..1}} (" for depth in range(count)) + "x" + ")" * count


LIMITS = [
    Limit("input", 256 << 20, "guess -", lambda n: "1 1 1 1 1 1".ljust(n)),
    Limit("bits of an option", 2**24 - 1, "terms x -n 2 --mod 2^{}", step=2),
    Limit("threads", 1024, "terms x --threads {}"),
    Limit("text", 16 << 20, "terms -", lambda n: "1+".ljust(n - 1) + "x"),
    Limit("depth", 399, "terms - -n 5", lambda n: "sin(" * n + "x" + ")" * n),
    Limit("names", 500, "terms -", names),
    Limit("exponent of a literal", 10**6, "terms 1e{} -n 1"),
    Limit("nested sums", 60, "terms -", nested_sums),
    Limit("index", 2**60 - 2, "coeff 'a(n) = n*a(n-1), a(0) = 1' {} --mod 7", step=2),
    Limit("order of a pole", 2**50 - 2, "terms 'x^(-{})' -n 1", step=3),
    Limit("root of x", 2**16, "terms '(x^(1/{0}))^{0}' -n 3"),
    Limit("terms of a sum", 2**28, "terms 'Sum_{{k=1..{}}} gcd(k, 6)' -n 1"),
    Limit("index of a condition", 1999, "terms 'A = 1 + x*A, a({}) = 1' -n 3", step=2),
    Limit("bits of a constant", 2**28 - 1, "terms 'sign(2^{} + 1)' -n 1", step=2),
    Limit("Bernoulli number", 10**4, "terms 'Bernoulli({})' -n 1", step=2),
    Limit("Bell number", 2 * 10**4, "terms 'Bell({})' -n 1"),
    Limit("partition number", 10**6, "terms 'numbpart({})' -n 1"),
    Limit("harmonic number", 10**7, "terms 'harmonic({})' -n 1"),
    Limit("count of primes", 2**31 - 1, "terms 'primepi({})' -n 1", step=2),
    Limit("words of a listed code", 2**28, "huffman unrank --leaves {} 0 --as degrees"),
    Limit("words of a random code", 2**32, "huffman random --leaves {} --as degrees"),
    Limit("digits of the growth", 10**6, "huffman growth --digits {}"),
    Limit("arity of the growth", 10**5, "huffman growth --arity {}"),
    Limit("coins", 10**6, "knapsack count 1..{} 10"),
    Limit("nodes for ascii", 10**4, "tree random {} --format ascii"),
    Limit("nodes for unrank", 2**22, "tree unrank {} 0"),
    Limit("nodes for count", 2**28, "tree count {}"),
]


@dataclass(frozen=True)
class Run:
    """The status is None if the time ran out."""

    status: int | None
    message: str
    has_printed: bool
    seconds: float


def run(genfun: Path, limit: Limit, size: int, seconds: float) -> Run:
    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))

    command, given = [str(genfun), *shlex.split(limit.arguments.format(size))], limit.given(size).encode()
    start = time.perf_counter()
    try:
        done = subprocess.run(command, input=given, capture_output=True, timeout=seconds, preexec_fn=cap, check=False)
    except subprocess.TimeoutExpired:
        return Run(None, "still working", False, seconds)
    message = done.stderr.decode(errors="replace").partition("\n")[0][:100] if done.returncode else "answered"
    return Run(done.returncode, message, bool(done.stdout), time.perf_counter() - start)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("filter", nargs="?", default="", help="try the limits whose name contains this")
    parser.add_argument("--seconds", type=float, default=5, help="the time for a run below a limit (%(default)s)")
    parser.add_argument("--genfun", type=Path, default=Path(__file__).parent.parent / "target/release/genfun")
    arguments = parser.parse_args()
    faults = 0
    for limit in (limit for limit in LIMITS if arguments.filter in limit.name):
        below = run(arguments.genfun, limit, limit.last, arguments.seconds)
        above = run(arguments.genfun, limit, limit.last + limit.step, QUICK_SECONDS)
        is_short_of_room = below.status == 1 and ("memory" in below.message or "thread" in below.message)
        holds = (below.status in (0, None) or is_short_of_room) and above.status in (1, 2) and not above.has_printed
        faults += not holds
        print(f"{'ok' if holds else 'FAULT':5} {limit.name}", flush=True)
        for side, outcome in [("below", below), ("above", above)]:
            print(f"      {side}, {outcome.seconds:5.2f} s, status {outcome.status}: {outcome.message}")
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
