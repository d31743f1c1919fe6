#!/usr/bin/env python3
"""Look for cliffs: a size that costs far more than the one before, or a forced method that beats the planner.

Times are processor times on one thread. The exit status is 1 if a cliff is found or two methods disagree.
"""

import argparse
import hashlib
import resource
import shlex
import signal
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass

FORMULAS = [
    "1/(1-x-x^2)",
    "(1+x)/(1-x-x^7-3*x^40)",
    "1/((1-x)*(1-x^5)*(1-x^12)*(1-x^25))",
    "(1-x-sqrt(1-2*x-3*x^2))/(2*x^2)",
    "A = 1 + x*A^3",
    "A = x*exp(A) + x^2",
    "E.g.f.: exp(x+x^2/2)",
    "E.g.f.: exp(exp(x)-1)",
    "E.g.f.: 1/cos(x) + tan(x)",
    "Product_{k>=1} 1/(1-x^k)",
    "n^3*a(n) = (34*n^3-51*n^2+27*n-5)*a(n-1) - (n-1)^3*a(n-2), a(0)=1, a(1)=5",
]
MODULI = ["998244353", "10^9+7", "2^61-1", "2^127-1", "10^6", None]
METHODS = ["series", "residues", "halving", "unroll", "sqrt", "splitting", "lagrange"]

# A cliff is this factor beyond what is expected, and at least this many seconds.
CLIFF = 2.0
NOTICEABLE = 0.01


@dataclass(frozen=True)
class Run:
    seconds: float
    digest: str


def run(command: list[str], limit: float) -> Run | None:
    """None if the command is refused, or takes more than `limit` seconds of the processor."""

    def cap() -> None:
        signal.setitimer(signal.ITIMER_PROF, limit)

    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, preexec_fn=cap) as child:
        assert child.stdout is not None
        digest = hashlib.sha256()
        while block := child.stdout.read(1 << 20):
            digest.update(block)
    return None if child.returncode else Run(used() - before, digest.hexdigest())


def sizes() -> list[int]:
    """Powers of ten up to 10^7, and both sides of every other power of two."""
    return sorted({10**k for k in range(1, 8)} | {2**k + extra for k in range(8, 24, 2) for extra in (0, 1)})


def growth(smaller: int, size: int, is_exact: bool) -> float:
    """The most that the time is expected to grow by."""
    return float((size / smaller) ** (2.3 if is_exact else 1.3))


def cliffs(job: list[str], is_exact: bool, limit: float) -> Iterator[str]:
    """`job` lacks its last argument, the size."""
    previous: tuple[int, float] | None = None
    for size in sizes():
        command = [*job, str(size)]
        if (planned := run(command, 4 * limit)) is None:
            if previous and CLIFF * growth(previous[0], size, is_exact) * previous[1] + NOTICEABLE < 4 * limit:
                yield f"{size} is refused or takes over {4 * limit} s, and {previous[0]} took {previous[1]:.3f} s"
            return
        if previous and planned.seconds > CLIFF * growth(previous[0], size, is_exact) * previous[1] + NOTICEABLE:
            yield f"{size} takes {planned.seconds:.3f} s, and {previous[0]} took {previous[1]:.3f} s"
        if planned.seconds > NOTICEABLE and size % 2 == 0:
            for method in METHODS:
                forced = run([*command, "--method", method], planned.seconds / CLIFF)
                if forced and forced.digest != planned.digest:
                    yield f"{size}: {method} prints other terms"
                elif forced and planned.seconds > CLIFF * forced.seconds + NOTICEABLE:
                    yield f"{size} takes {planned.seconds:.3f} s, and by {method} {forced.seconds:.3f} s"
        if planned.seconds > limit:
            return
        previous = (size, planned.seconds)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("genfun", help="the command to measure")
    parser.add_argument("filter", nargs="?", default="", help="sweep the jobs whose arguments contain this")
    parser.add_argument("--limit", type=float, default=1, metavar="SECONDS", help="go no further (default: 1)")
    arguments = parser.parse_args()
    found = 0
    for formula in FORMULAS:
        for modulus in MODULI:
            for verb, last in [("terms", ["-n"]), ("coeff", [])]:
                job = [verb, formula, *(["--mod", modulus] if modulus else []), *last]
                if arguments.filter in shlex.join(job):
                    command = [arguments.genfun, *job[:2], "--threads", "1", *job[2:]]
                    for cliff in cliffs(command, modulus is None, arguments.limit):
                        found += 1
                        print(shlex.join(job), cliff, flush=True)
    print(f"{found} cliffs")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
