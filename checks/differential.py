#!/usr/bin/env python3
"""Compares genfun with PARI/GP on seeded random formulas, exactly and modulo awkward numbers.

Needs `gp` and a built genfun: `cargo build --release && checks/differential.py --count 1000`.
Prints each disagreement and each refusal with the command that repeats it, and exits with 1 if there is one.
"""

import argparse
import math
import os
import resource
import shlex
import subprocess
import sys
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from random_formulas import Formulas, Pair, spell_recurrence

SMALL_MODULI = (1, 2, 3, 5, 7, 13, 101, 257, 4, 8, 9, 27, 49, 2**10, 6, 12, 35, 10**9, 3**20, 101**2 * 103)
# Primes on both sides of 2^30, 2^31, 2^32, 2^62, 2^63 and 2^64, and some that suit a transform.
LARGE_PRIMES = [998244353, 7340033, 10**9 + 7, 2**30 - 35, 2**30 + 3, 2**31 - 1, 2**32 - 5, 2**32 + 15, 2**61 - 1]
LARGE_PRIMES += [2**62 + 135, 2**63 - 25, 2**63 + 29, 2**64 - 59, 2**64 - 2**32 + 1, 2**64 + 13, 2**89 - 1]
LARGE_COMPOSITES = [2**30, 2**30 + 1, 2**32 - 1, 2**32, 2**32 + 1, 2**63, 2**63 + 1, 2**64 - 1, 2**64, 2**64 + 1]
LARGE_COMPOSITES += [998244353**2, 998244353 * (10**9 + 7), 10**30, (2**61 - 1) * (2**89 - 1)]
# On both sides of the crossovers at 32 factors and 48 terms, and of the lengths of transforms.
LENGTHS = (1, 5, 12, 20, 31, 34, 47, 49, 70)
LONG_LENGTHS = (65, 97, 128, 129, 200, 257)
# Extra terms that PARI starts with, to lose by cancellation and poles.
SPARE = 24
# Seconds of CPU time for one run of genfun.
SECONDS = 20
BATCH = 100
# What genfun says when a forced method does not apply.
INAPPLICABLE = ("method", "no recurrence", "no linear recurrence", "negative exponents")

PRELUDE = """
default(parisizemax, 2^30); default(debugmem, 0);
coefficients(f, from, n) = if(serprec(f, 'x) < from + n, error("short")); vector(n, i, polcoef(f, from + i - 1, 'x));
fixed(step, n) = my(A = O('x)); for(i = 1, n, A = step(truncate(A) + O('x^(i + 2)), 'x + O('x^(i + 3)))); A;
walk(step, given, n) = my(v = Vec(given, max(#given, n + 1))); for(m = #given, n, v[m + 1] = step(j -> v[j + 1], m)); v;
unroll(step, given, n) = my(v = walk(step, given, n)); Ser(v, 'x, #v);
last(step, v, n) = for(m = #v, n, v = concat(v[^1], step(j -> v[j - m + #v + 1], m))); lift(v[#v]);
jump(p, q, n, m) = my(d = poldegree(q), k = poldegree(p) + 1, v = coefficients(p / q + O('x^(k + d)), k, d)); \
  lift(Vecrev(lift(Mod('x * Mod(1, m), polrecip(q) * Mod(1, m))^(n - k)), d) * v~ * Mod(1, m));
show(i, v) = if(precision(v) < oo, error("rounded")); print(i, " ", strjoin(v, " "));
"""


@dataclass(frozen=True)
class Case:
    """`code` gives PARI's `count` coefficients from `first`. Each run is a modulus and a method."""

    text: str
    code: str
    first: int
    count: int
    egf: bool
    runs: tuple[tuple[int | None, str], ...]

    def command(self, genfun: Path, modulus: int | None, method: str) -> list[str]:
        job = ["terms", self.text, "-n", str(self.count), f"--from={self.first}"]
        job = ["coeff", self.text, str(self.first)] if self.count == 1 else job
        options = ["--egf" if self.egf else "--ogf", "--method", method, *(["--mod", str(modulus)] if modulus else [])]
        return [str(genfun), *job, *options]


def any_modulus(formulas: Formulas) -> int:
    return formulas.random.choice(formulas.random.choice([SMALL_MODULI, SMALL_MODULI, LARGE_PRIMES, LARGE_COMPOSITES]))


def expanded(formulas: Formulas, pair: Pair, first: int, count: int, egf: bool, methods: list[str]) -> Case:
    """A case whose reference is the exact series."""
    text, code = pair
    spare = 2 if code.startswith(("fixed", "unroll")) else SPARE
    code = f"coefficients((x -> {code})('x + O('x^(N = {first + count + spare + 3}))), {first}, {count})"
    moduli = (None, any_modulus(formulas), any_modulus(formulas))
    return Case(text, code, first, count, egf, tuple((m, formulas.random.choice(methods)) for m in moduli))


def general_case(formulas: Formulas) -> Case:
    choose = formulas.random.choice
    kinds: list[Callable[[], Pair]] = [formulas.explicit, formulas.sum, formulas.product, formulas.equation]
    kind = choose([*kinds, formulas.explicit, formulas.equation, formulas.lambert, formulas.recurrence])
    is_series = kind != formulas.recurrence
    egf = is_series and choose([False, False, True])
    first = choose([0, 0, 0, 1, 7, -3 if is_series and not egf else 0])
    is_long = formulas.random.random() < (0.15 if kind in (formulas.explicit, formulas.recurrence) else 0.02)
    count = choose(LONG_LENGTHS if is_long else LENGTHS)
    return expanded(formulas, kind(), first, count, egf, ["auto", "auto", "auto", "series", "residues"])


def structured_case(formulas: Formulas) -> Case:
    """A formula that has a recurrence, far enough for the methods that use one."""
    choose = formulas.random.choice
    kind, method, furthest = choose(
        [
            (formulas.rational, "halving", 1500),
            (formulas.holonomic, "series", 300),
            (formulas.holonomic, "residues", 300),
            (formulas.lagrange, "lagrange", 100),
            (formulas.linear, "series", 600),
            (formulas.closed, "series", 600),
        ]
    )
    egf = kind in (formulas.holonomic, formulas.lagrange) and choose([False, True])
    last = formulas.random.randint(0, choose([20, furthest // 4, furthest]))
    first = choose([0, last, last, max(0, last - 5)])
    methods = ["auto", method, method, "unroll", "sqrt", "splitting"]
    return expanded(formulas, kind(), first, last - first + 1, egf, methods)


def far_case(formulas: Formulas) -> Case:
    """One term that PARI can only reach with a modulus."""
    choose = formulas.random.choice
    if choose([True, False]):
        top, bottom, modulus = f"1+{formulas.polynomial('x', 9)}", formulas.denominator(), any_modulus(formulas)
        index = choose([10**4, 2**31, 2**32, 2**60, 2**63, 2**64, 10**30]) + formulas.random.randint(-2, 2)
        code = f"[jump({top}, {bottom}, {index}, {modulus})]"
        return Case(f"({top})/({bottom})", code, index, 1, False, ((modulus, "auto"), (modulus, "halving")))
    leading, right, given = formulas.linear_parts()
    modulus = choose([any_modulus(formulas), choose(LARGE_PRIMES)])
    index = formulas.random.randint(500, choose([3000, 20000]))
    code = f"[last((a,n)->({right})/Mod({leading},{modulus}), [{','.join(given)}]*Mod(1,{modulus}), {index})]"
    runs = tuple((modulus, method) for method in ("auto", "sqrt", "unroll"))
    return Case(spell_recurrence(leading, right, given), code, index, 1, False, runs)


def make_case(seed: int) -> Case:
    formulas = Formulas(seed)
    return formulas.random.choices([general_case, structured_case, far_case], [55, 37, 8])[0](formulas)


def reference(cases: list[Case]) -> dict[int, list[Fraction]]:
    """The terms by PARI, in one run, of the cases that it can expand far enough in a few seconds."""
    lines = [f"iferr(alarm(2, terms = {case.code}; show({i}, terms)), failure, );" for i, case in enumerate(cases)]
    script = "\n".join([PRELUDE, *lines])
    output = subprocess.run(["gp", "-qf"], input=script, capture_output=True, text=True, check=True).stdout
    rows = [row for row in map(str.split, output.splitlines()) if len(row) == cases[int(row[0])].count + 1]
    return {int(row[0]): [Fraction(term) for term in row[1:]] for row in rows}


def expected_output(case: Case, terms: list[Fraction], modulus: int | None) -> str | None:
    """None if a denominator has no inverse."""
    if case.egf:
        terms = [term * math.factorial(n) for n, term in enumerate(terms, case.first)]
    if modulus is None:
        return ", ".join(map(str, terms))
    if any(math.gcd(term.denominator, modulus) > 1 for term in terms):
        return None
    return ", ".join(str(term.numerator * pow(term.denominator, -1, modulus) % modulus) for term in terms)


def judge(command: list[str], expected: str | None, forced: bool) -> tuple[str, str]:
    """The outcome of one run, and what to print about it if it is a fault."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as run:
        resource.prlimit(run.pid, resource.RLIMIT_CPU, (SECONDS, SECONDS))
        output, errors = run.communicate()
    reason = " ".join(errors[errors.find("error") :].split())[:200]
    if run.returncode == 0:
        if output.strip() == expected:
            return "agreed", ""
        return "wrong", f"got      {output[:100].strip()}\n  expected {expected!s:.100}"
    if run.returncode not in (1, 2):
        return "crashed or slow", f"status {run.returncode} {reason}"
    if expected is None and run.returncode == 1 and "inver" in reason:
        return "rightly without an inverse", ""
    if forced and run.returncode == 1 and any(words in reason for words in INAPPLICABLE):
        return "forced method does not apply", ""
    return "refused", reason


def compare(genfun: Path, seeds: range) -> Counter[str]:
    cases = [make_case(seed) for seed in seeds]
    known = reference(cases)
    counts = Counter({"formulas compared": len(known), "formulas without a reference": len(cases) - len(known)})
    for number, terms in known.items():
        for modulus, method in cases[number].runs:
            command = cases[number].command(genfun, modulus, method)
            expected = expected_output(cases[number], terms, modulus)
            outcome, report = judge(command, expected, method not in ("auto", "series"))
            counts[f"runs {outcome}"] += 1
            if report:
                counts["faults"] += 1
                print(f"{outcome}, seed {seeds[number]}: {shlex.join(command)}\n  {report}", flush=True)
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=10**4, help="how many formulas (%(default)s)")
    parser.add_argument("--seed", type=int, default=0, help="the seed of the first formula (%(default)s)")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="runs side by side (%(default)s)")
    parser.add_argument("--genfun", type=Path, default=Path(__file__).parent.parent / "target/release/genfun")
    arguments = parser.parse_args()
    sys.set_int_max_str_digits(0)
    seeds = range(arguments.seed, arguments.seed + arguments.count)
    batches = [seeds[start : start + BATCH] for start in range(0, len(seeds), BATCH)]
    counts: Counter[str] = Counter()
    with ThreadPoolExecutor(arguments.jobs) as pool:
        for batch in pool.map(lambda batch: compare(arguments.genfun, batch), batches):
            counts += batch
            print(counts["formulas compared"], "compared", end="\r", file=sys.stderr)
    print("\n".join(f"{count:7} {name}" for name, count in sorted(counts.items())))
    return int(counts["faults"] > 0 or not counts["formulas compared"])


if __name__ == "__main__":
    sys.exit(main())
