#!/usr/bin/env python3
"""Compares genfun with PARI/GP on seeded random formulas, exactly and modulo awkward numbers.

Needs `gp` and a built genfun: `cargo build --release && checks/differential.py --count 1000`.
Prints each disagreement with the command that repeats it, and exits with 1 if there is one.
"""

import argparse
import math
import os
import random
import shlex
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

MODULI = (2, 7, 8, 12, 10**9, 998244353, 2**64, 2**89 - 1)
# On both sides of the crossovers at 32 factors and 48 terms.
LENGTHS = (1, 5, 12, 20, 31, 34, 47, 49, 70)
# Extra terms that PARI starts with, to lose by cancellation and poles.
SPARE = 24
SECONDS = 20

PRELUDE = """
default(parisizemax, 2^30); default(debugmem, 0);
coefficients(f, from, n) = if(serprec(f, 'x) < from + n, error("short")); vector(n, i, polcoef(f, from + i - 1, 'x));
fixed(step, n) = my(A = O('x)); for(i = 1, n, A = step(truncate(A) + O('x^(i + 2)), 'x + O('x^(i + 3)))); A;
unroll(step, given, n) = my(v = given); for(m = #v, n, v = concat(v, step(j -> v[j + 1], m))); Ser(v, 'x, #v);
show(i, v) = if(precision(v) < oo, error("rounded")); print(i, " ", strjoin(v, " "));
"""

# A formula for genfun, and the same as a PARI series in x that is right below x^N.
Pair = tuple[str, str]


class Formulas:
    """Random formulas of each kind. Subexpressions are spelled so that both programs read them."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)

    def pick(self, *choices: str) -> str:
        return self.random.choice(choices)

    def number(self) -> str:
        return self.pick("1", "1", "(-1)", "(-1)", "2", "3", "(-2)", "4", "6", "7", "(1/2)", "(-2/3)")

    def small(self, depth: int) -> str:
        """A series that is zero at 0."""
        if depth <= 0:
            return f"({self.number()}*x^{self.pick('1', '1', '1', '2', '3', '6')})"
        a, b, unit = self.small(depth - 1), self.small(depth - 2), self.unit(depth - 2)
        function = self.pick("sin", "tan", "sinh", "tanh", "atan", "asin", "asinh", "atanh")
        return self.pick(
            f"({a}+{b})",
            f"({a}*{unit})",
            f"({a}/{unit})",
            f"{function}({a})",
            f"({function}({a})-{a})",
            f"log(1+{a})",
            f"(exp({a})-1)",
            f"(1-sqrt(1+{a}))",
            f"intformal({unit})",
            f"serreverse(x+x*{b})",
        )

    def unit(self, depth: int) -> str:
        """A series that is not zero at 0."""
        a = self.small(depth)
        return self.pick(
            f"({self.number()}+{a})",
            f"(1+{a})",
            f"exp({a})",
            f"cos({a})",
            f"sqrt({self.pick('1', '4', '9/4')}+{a})",
            f"((1+{a})^({self.pick('1/3', '-1/2', '3/2', '-3', '7', '-40', '8', self.small(0))}))",
        )

    def laurent(self, depth: int) -> str:
        if depth <= 0:
            return self.pick(self.small(2), self.small(1), self.unit(1), self.unit(0))
        a, b = self.laurent(depth - 1), self.laurent(depth - 2)
        power = self.pick("2", "3", "-1", "-2", "5")
        return self.pick(
            f"({a}+{b})",
            f"({a}-{b})",
            f"({a}*{b})",
            f"({a}/{b})",
            f"({a}^({power}))",
            f"({a}/x^({power}))",
            f"deriv({a})",
            f"sqrt(x^2+x^2*{self.small(1)})",
        )

    def explicit(self) -> Pair:
        text = self.laurent(self.random.randint(0, 2))
        spelled = text.replace("intformal", "integral").replace("serreverse", "reversion")
        return spelled.replace("deriv(", "derivative("), text

    def exponent(self) -> str:
        """At least k for every k >= 0."""
        return self.pick("k", "k", "k", "(2*k)", "(3*k+1)", "(k^2)", "(k*(k+1)/2)", "(k+(k-5)^2)", "(k+k%3)")

    def weight(self) -> str:
        return self.pick(self.number(), "1", "(-1)", "k", "((-1)^k)", "(2^k)", "(1/(k+1))", "(1/k!)", "binomial(2*k,k)")

    def loop(self, name: str, first: int, body: str, inner: Pair = ("", "")) -> Pair:
        last = self.pick("", "", "", "10", "32", "33", "40", "70")
        limits = f"k={first}..{last}" if last else f"k>={first}"
        call = {"Sum": "sum", "Product": "prod"}[name]
        return f"{name}_{{{limits}}} ({body}{inner[0]})", f"{call}(k={first},{last or 'N'},{body}{inner[1]})+O('x^N)"

    def sum(self) -> Pair:
        base = self.pick("x", "x", "x", self.small(1))
        factor = self.pick(
            "1",
            f"1/(1-{self.number()}*x^(k+1))",
            f"(1+{self.number()}*x^k)^{self.pick('2', 'k')}",
            f"{self.unit(0)}^{self.pick('k', '(-k)', '(2*k+1)')}",
            "exp((k+1)*x)",
            "1/(1-k*x)^(k+1)",
            f"1/x^{self.pick('1', '3')}",
        )
        each = self.pick("(1-x^j)", "(1-j*x)", "(1+x^(j+k))", "(2+x^j)", "(j+x)")
        sign, last = self.pick("*", "/"), self.pick("k", "k", "2*k", "k-1")
        inner = (f"{sign}(Product_{{j=1..{last}}} {each})", f"{sign}prod(j=1,{last},{each})")
        body = f"{self.weight()}*{base}^{self.exponent()}*{factor}"
        return self.loop("Sum", self.random.randint(0, 2), body, self.random.choice([inner, ("", "")]))

    def lambert(self) -> Pair:
        summand = (
            self.small(self.random.randint(0, 1)).replace("exp", "EXP").replace("x", "(x^k)").replace("EXP", "exp")
        )
        if "intformal" in summand or "serreverse" in summand:
            summand = "x^(2*k)/(1-x^k)"
        return self.loop("Sum", self.random.randint(1, 2), f"{self.weight()}*{summand}")

    def product(self) -> Pair:
        def factor() -> str:
            coefficient = self.pick("1", "(-1)", "(-1)", self.weight())
            rest = self.pick("", "", "", "+x^(2*k)", "/(1-x)", "*exp(x)")
            power = self.pick("1", "1", "(-1)", "2", "(-3)", "k", "(-k)", "moebius(k)", "(1/k)", "(1/2)")
            return f"(1+{coefficient}*x^{self.exponent()}{rest})^{power}"

        if self.random.random() < 0.2:
            shift = self.pick("1", "2", "4")
            return self.loop("Product", 0, f"(1+{self.weight()}*x^(k-{shift}))^{self.pick('1', '2', '(-1)')}")
        return self.loop("Product", 1, "*".join(factor() for _ in range(self.random.randint(1, 2))))

    def occurrence(self, constant: str) -> Pair:
        """An expression in A whose coefficient of x^n needs none of A's past x^n."""
        inner = self.pick("x^2", "x^3", "-x", "2*x", "x/(1-x)", "x+x^2", "x*A", "A" if constant == "0" else "x^2")
        plain = self.pick("A", "A^2", "A^3", f"exp(A-{constant})", "1/(1-x*A)", "sqrt(1+x*A)", "log(1+x*A)", "(1+x)")
        special = [
            (f"A({inner.replace('A', 'A(x)')})", f"subst(A,'x,{inner})"),
            ("x*A'(x)", "x*deriv(A)"),
            ("integral(A(x)^2)", "intformal(A^2)"),
        ]
        return self.random.choices([(plain.replace("A", "A(x)"), plain), *special], [5, 3, 1, 1])[0]

    def equation(self) -> Pair:
        constant = self.pick("0", "1", "1", "2")
        sides = ["1", "1"]
        for _ in range(self.random.randint(1, 3)):
            joint = self.pick("*", f"+{self.number()}*")
            sides = [side + joint + part for side, part in zip(sides, self.occurrence(constant), strict=True)]
        text, code = sides
        if self.random.random() < 0.25:
            return f"A'(x) = {text}, A(0) = {constant}", f"fixed((A,x)->{constant}+intformal({code}),N)"
        solution = f"fixed((A,x)->{constant}+x*({code}),N)"
        if self.random.random() < 0.3:
            return f"(A(x)-{constant})/x - ({text}) = 0, A(0) = {constant}", solution
        return f"A(x) = {constant} + x*({text})", solution

    def recurrence(self) -> Pair:
        order = self.random.randint(1, 3)
        given = [self.number() for _ in range(order)]
        weights = ("1", "n", "(2*n-1)", "n^2", "(-1)^n", "2^n")
        terms = [f"{self.number()}*{self.pick(*weights)}*a(n-{lag})" for lag in range(1, order + 1)]
        body = self.pick("a(k)*a(n-1-k)", "binomial(n,k)*a(k)", "a(k)/(n-k)!", "k*a(k)")
        extra = self.pick("0", "0", "n", "3^n", "n!", "a(floor(n/2))")
        sums = self.random.choice([("", ""), (f"+Sum_{{k=0..n-1}} {body}", f"+sum(k=0,n-1,{body})")])
        leading, right = self.pick("1", "1", "n", "(n+1)", "2"), "+".join([*terms, extra])
        values = ", ".join(f"a({n}) = {value}" for n, value in enumerate(given))
        code = f"unroll((a,n)->({right}{sums[1]})/{leading},[{','.join(given)}],N)"
        return f"{leading}*a(n) = {right}{sums[0]}, {values}", code


@dataclass(frozen=True)
class Case:
    text: str
    code: str
    first: int
    count: int
    egf: bool
    moduli: tuple[int | None, ...]
    method: str

    def command(self, genfun: Path, modulus: int | None) -> list[str]:
        options = ["-n", str(self.count), f"--from={self.first}", "--egf" if self.egf else "--ogf"]
        options += ["--mod", str(modulus)] if modulus else []
        return [str(genfun), "terms", self.text, *options, "--method", self.method]


def make_case(seed: int) -> Case:
    formulas = Formulas(seed)
    choose = formulas.random.choice
    kinds: list[Callable[[], Pair]] = [formulas.explicit, formulas.sum, formulas.product, formulas.equation]
    kind = choose([*kinds, formulas.explicit, formulas.lambert, formulas.recurrence])
    is_series = kind != formulas.recurrence
    egf = is_series and choose([False, False, True])
    first = choose([0, 0, 0, 1, 7, -3 if is_series and not egf else 0])
    moduli = (None, *formulas.random.sample(MODULI, 2))
    return Case(*kind(), first, choose(LENGTHS), egf, moduli, choose(["auto", "auto", "series"]))


def reference(cases: list[Case]) -> dict[int, list[Fraction]]:
    """The terms by PARI, in one run, of the cases that it can expand far enough."""
    lines = [PRELUDE]
    for number, case in enumerate(cases):
        spare = 2 if case.code.startswith(("fixed", "unroll")) else SPARE
        series = f"coefficients((x -> {case.code})('x + O('x^N)), {case.first}, {case.count})"
        lines.append(f"N = {case.first + case.count + spare + 3}; iferr(show({number}, {series}), failure, );")
    output = subprocess.run(["gp", "-qf"], input="\n".join(lines), capture_output=True, text=True, check=True).stdout
    return {int(row[0]): [Fraction(term) for term in row[1:]] for row in map(str.split, output.splitlines())}


def expected_output(case: Case, terms: list[Fraction], modulus: int | None) -> str | None:
    """None if a denominator has no inverse."""
    if case.egf:
        terms = [term * math.factorial(n) for n, term in enumerate(terms, case.first)]
    if modulus is None:
        return ", ".join(map(str, terms))
    if any(math.gcd(term.denominator, modulus) > 1 for term in terms):
        return None
    return ", ".join(str(term.numerator * pow(term.denominator, -1, modulus) % modulus) for term in terms)


def disagreement(genfun: Path, case: Case, terms: list[Fraction]) -> str | None:
    for modulus in case.moduli:
        command, expected = case.command(genfun, modulus), expected_output(case, terms, modulus)
        try:
            run = subprocess.run(command, capture_output=True, text=True, timeout=SECONDS, check=False)
        except subprocess.TimeoutExpired:
            return f"slow: {shlex.join(command)}"
        if run.returncode == 0 and run.stdout.strip() != expected:
            return f"wrong: {shlex.join(command)}\n  got      {run.stdout[:100].strip()}\n  expected {expected!s:.100}"
        if run.returncode != 0 and (expected is not None or run.returncode != 1):
            return f"failed: {shlex.join(command)}\n  {' '.join(run.stderr.split())[:140]}"
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=10**4, help="how many formulas (%(default)s)")
    parser.add_argument("--seed", type=int, default=0, help="the seed of the first formula (%(default)s)")
    parser.add_argument("--genfun", type=Path, default=Path(__file__).parent.parent / "target/release/genfun")
    arguments = parser.parse_args()
    sys.set_int_max_str_digits(0)
    cases = [make_case(arguments.seed + offset) for offset in range(arguments.count)]
    known, failures = reference(cases), 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for report in pool.map(lambda number: disagreement(arguments.genfun, cases[number], known[number]), known):
            if report:
                failures += 1
                print(report, flush=True)
    print(f"{len(known)} compared, {len(cases) - len(known)} without a reference, {failures} disagree")
    return int(failures > 0 or not known)


if __name__ == "__main__":
    sys.exit(main())
