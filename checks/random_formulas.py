"""Seeded random formulas, each spelled for genfun and for PARI/GP."""

import random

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

    def polynomial(self, variable: str, degree: int) -> str:
        """With whole coefficients, and zero at 0."""
        powers = self.random.sample(range(1, degree + 1), self.random.randint(1, min(degree, 3)))
        return "+".join(f"{self.pick('1', '1', '(-1)', '2', '(-3)', '4', '6')}*{variable}^{k}" for k in powers)

    def denominator(self) -> str:
        """A polynomial that is 1 at 0, often with repeated factors and roots of unity."""
        degree = self.random.choice([1, 2, 3, 5, 12, 40, 70])
        factors = [
            self.pick(f"(1+{self.polynomial('x', degree)})", f"(1-x^{self.random.randint(1, degree)})")
            + self.pick("", "", "^2", "^3")
            for _ in range(self.random.randint(1, 3))
        ]
        return "*".join(factors)

    def rational(self) -> Pair:
        text = f"({self.number()}+{self.polynomial('x', 9)})/({self.pick('1', '1', '2', '(3-x)')}*{self.denominator()})"
        return text, text

    def holonomic(self) -> Pair:
        """A series with a linear differential equation."""

        def part() -> str:
            small = self.polynomial("x", self.random.randint(1, 3))
            power = self.pick("1/2", "-1/2", "-3/2", "1/3", "-2/3", "-2", "25")
            function = self.pick("exp", "exp", "sin", "cos", "atan", "asin", "cosh")
            return self.pick(
                f"(1+{small})^({power})",
                f"(1-sqrt(1+4*({small})))/x^{self.pick('1', '2')}",
                f"1/(1+x*{self.number()}+sqrt(1+{small}))",
                f"{function}({small})",
                f"{function}(x/(1+{self.number()}*x))",
                f"log(1+{small})",
                f"({self.number()}+{small})/(1+{self.number()}*x)",
            )

        text = self.pick(part(), f"{part()}+{part()}", f"({part()})*({part()})")
        return text, text

    def lagrange(self) -> Pair:
        """A = x phi(A), as it stands, shifted or as a reversion."""
        inner = self.polynomial("A", 3)
        phi = self.pick(f"(1+{inner})^({self.pick('1', '2', '3', '-1', '1/2')})", f"(2+{inner})", f"exp({inner})")
        inverse = f"x/{phi.replace('A', 'x')}"
        shifted = f"A = 1 + x*{phi.replace('A', '(A-1)')}, A(0) = 1"
        return self.random.choice(
            [
                (f"A = x*{phi}, A(0) = 0", f"serreverse({inverse})"),
                (shifted, f"1+serreverse({inverse})"),
                (f"reversion({inverse})", f"serreverse({inverse})"),
            ]
        )

    def linear_parts(self) -> tuple[str, str, list[str]]:
        """The leading coefficient, the right side and the initial values of a linear recurrence."""
        order = self.random.randint(1, 4)
        weights = self.random.choice([("1",), ("1", "n", "(2*n-1)", "(n-7)", "(n^2+1)", "(n-1)*(3*n+2)")])
        terms = [f"{self.number()}*{self.pick(*weights)}*a(n-{lag})" for lag in range(1, order + 1)]
        leading = self.pick("1", "2") if len(weights) == 1 else self.pick("1", "1", "n", "(n+2)", "(2*n+1)", "n^2")
        extra = self.pick("0", "0", "0", "1", "n^2", "(-1)^n")
        return leading, "+".join([*terms, extra]), [self.number() for _ in range(order)]

    def linear(self) -> Pair:
        leading, right, given = self.linear_parts()
        return spell_recurrence(leading, right, given), f"unroll((a,n)->({right})/{leading},[{','.join(given)}],N)"

    def closed(self) -> Pair:
        """A sum of hypergeometric terms."""
        factors = ["n!", "1/n!", "(2*n)!/n!", "binomial(2*n,n)", "binomial(3*n,n+2)", "binomial(n+5,7)", "1/(n+1)"]
        factors += ["1/(2*n-1)", "(n^2-9)", "2^n", "(-3)^n", "(1/2)^n", "fibonacci(n)", "binomial(1/2,n)", "1"]
        terms = ["*".join(self.random.choices(factors, k=2)) for _ in range(self.random.randint(1, 2))]
        text = "+".join(terms)
        return f"a(n) = {text}", f"Ser(vector(N,i,my(n=i-1);{text}),'x,N)"


def spell_recurrence(leading: str, right: str, given: list[str]) -> str:
    return f"{leading}*a(n) = {right}, " + ", ".join(f"a({n}) = {value}" for n, value in enumerate(given))
