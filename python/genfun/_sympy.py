"""SymPy expressions as formulas. Only what means the same in both languages passes; the rest is refused by name."""

import re
from collections.abc import Sequence
from typing import Any, TypeAlias

import sympy
from sympy.core.function import AppliedUndef

from ._numbers import decimal
from .errors import InvalidArgumentError, LimitError, UnsupportedError

Node: TypeAlias = Any

_CIRCULAR = ["sin", "cos", "tan", "cot", "sec", "csc"]
_ELEMENTARY = [
    f"{inverse}{name}{hyperbolic}" for name in _CIRCULAR for inverse in ("", "a") for hyperbolic in ("", "h")
]
_UNARY = [*_ELEMENTARY, "exp", "log", "LambertW", "erf", "erfc", "erfi", "factorial", "factorial2", "floor", "ceiling"]
_UNARY += ["Abs", "sign", "fibonacci", "lucas", "catalan", "bell", "harmonic", "totient", "mobius", "prime", "primepi"]
_BINARY = ["log", "binomial", "RisingFactorial", "FallingFactorial", "besseli", "besselj", "polylog", "divisor_sigma"]

# By SymPy's name and the number of arguments.
_FUNCTIONS = {
    **{(name, 1): name + "({})" for name in _UNARY},
    **{(name, 2): name + "({}, {})" for name in _BINARY},
    ("gamma", 1): "Gamma({})",
    ("divisor_sigma", 1): "sigma({})",
    ("partition", 1): "numbpart({})",
    ("elliptic_k", 1): "EllipticK[{}]",
    ("elliptic_e", 1): "EllipticE[{}]",
    # SymPy's remainder has the sign of the divisor.
    ("Mod", 2): "(({0}) - ({1})*floor(({0})/({1})))",
    # Since version 1.12, SymPy's first Bernoulli number is +1/2.
    ("bernoulli", 1): "((-1)^({0})*Bernoulli({0}))" if sympy.bernoulli(1) > 0 else "Bernoulli({})",
}
_CONSTANTS = {sympy.E: "exp(1)", sympy.pi: "Pi", sympy.I: "I", sympy.oo: "oo", -sympy.oo: "-oo"}
_RELATIONS = ("<", "<=", ">", ">=")

# Longer names are read as products, and these letters as constants.
_LETTER = re.compile("[A-Za-z]")
_CONSTANT_LETTERS = "eEiI"
_INDEX_LETTERS = "kjmlprsuvwhgfdcb"


def translate(clauses: Sequence[Node]) -> str:
    """The text of a list of expressions, equations and strings."""
    try:
        nodes = [clause for clause in clauses if not isinstance(clause, str)]
        printer = _Printer(nodes)
        # As in rsolve and dsolve, an expression in an unknown function is equal to zero, unless that is defined.
        defined = {unknown for node in nodes if node.is_Relational for unknown in _unknowns(node)}

        def clause_text(clause: Node) -> str:
            if isinstance(clause, str):
                return clause
            undefined = _unknowns(clause) - defined
            is_equation = undefined or (_unknowns(clause) and _is_only_valued(nodes))
            return printer.text(clause) + (" = 0" if is_equation and not clause.is_Relational else "")

        return ", ".join(map(clause_text, clauses))
    except RecursionError:
        raise LimitError("the SymPy expression is nested too deeply") from None


def _unknowns(node: Node) -> set[str]:
    return {call.name for call in node.atoms(AppliedUndef)} | {entry.base.name for entry in node.atoms(sympy.Indexed)}


def _is_only_valued(nodes: Sequence[Node]) -> bool:
    """Whether the equations are no more than initial values."""
    equations = [node for node in nodes if isinstance(node, sympy.Eq)]
    return all(symbol.name in _unknowns(node) for node in equations for symbol in node.free_symbols if symbol.is_Symbol)


class _Printer:
    def __init__(self, nodes: Sequence[Node]) -> None:
        symbols = {symbol for node in nodes for symbol in node.free_symbols if isinstance(symbol, sympy.Symbol)}
        self.taken = {symbol.name for symbol in symbols}
        if len(self.taken) < len(symbols):
            raise InvalidArgumentError("two different SymPy symbols have the same name", "use one symbol for both")
        self.taken.update(*map(_unknowns, nodes))
        self.indices: dict[Node, str] = {}

    def text(self, node: Node) -> str:
        if node in _CONSTANTS:
            return _CONSTANTS[node]
        if isinstance(node, sympy.Rational):
            return decimal(int(node.p)) + ("" if node.q == 1 else f"/{decimal(int(node.q))}")
        if isinstance(node, sympy.Symbol):
            return self.indices.get(node) or _letter(node.name, _CONSTANT_LETTERS)
        if isinstance(node, AppliedUndef):
            return f"{_letter(node.name)}({self.listed(node.args)})"
        if isinstance(node, sympy.Indexed):
            return f"{_letter(node.base.name)}({self.listed(node.indices)})"
        if isinstance(node, sympy.Poly):
            if node.domain.is_FiniteField:
                raise UnsupportedError("a polynomial over a finite field is not a formula", "use .as_expr() and mod=")
            return self.factor(node.as_expr())
        if isinstance(node, sympy.Add):
            return " + ".join(map(self.text, node.args))
        if isinstance(node, sympy.Mul):
            return "*".join(map(self.factor, node.args))
        if isinstance(node, sympy.Pow):
            return self.power(node)
        if isinstance(node, sympy.Eq):
            return f"{self.text(node.lhs)} = {self.text(node.rhs)}"
        if node.is_Relational and node.rel_op in _RELATIONS:
            return f"for {self.text(node.lhs)} {node.rel_op} {self.text(node.rhs)}"
        if isinstance(node, sympy.Sum | sympy.Product | sympy.Integral):
            return self.iteration(node, node.limits)
        return self.call(node)

    def factor(self, node: Node) -> str:
        is_tight = node.is_Symbol or node.is_Function or (node.is_Integer and node >= 0)
        return self.text(node) if is_tight else f"({self.text(node)})"

    def listed(self, nodes: Sequence[Node]) -> str:
        return ", ".join(map(self.text, nodes))

    def power(self, node: Node) -> str:
        """genfun takes the real root of a negative number, and SymPy a complex one."""
        if node.exp.is_Rational and node.exp.q % 2 and node.exp.q > 1:
            lowest = (
                node.base.as_leading_term(*node.base.free_symbols) if node.base.is_rational_function() else node.base
            )
            at_zero = lowest.subs(dict.fromkeys(lowest.free_symbols, 0))
            if at_zero.is_negative or lowest.as_coeff_Mul()[0].is_negative:
                raise UnsupportedError(
                    "in SymPy, a root of a negative number is not real", "take the sign out of the root"
                )
        return f"{self.factor(node.base)}^{self.factor(node.exp)}"

    def iteration(self, node: Node, limits: Sequence[Node]) -> str:
        """The last of the limits is the outermost. Each index gets a letter that nothing else has."""
        if not limits:
            return self.text(node.function)
        if len(limits[-1]) != 3:
            raise UnsupportedError("an integral without limits has no constant term", "write Integral(f, (t, 0, x))")
        index, low, high = limits[-1]
        if not isinstance(node, sympy.Integral) and (high - low + 1).is_negative:
            raise UnsupportedError("a sum or product runs backwards", "put the lower limit first")
        letter = next((letter for letter in _INDEX_LETTERS if letter not in self.taken), None)
        if letter is None:
            raise LimitError("the SymPy expression has too many nested sums")
        bounds, outer = self.listed([low, high]), self.indices
        self.indices = {**outer, index: letter}
        self.taken.add(letter)
        body = self.iteration(node, limits[:-1])
        self.indices = outer
        self.taken.remove(letter)
        if isinstance(node, sympy.Integral):
            return f"Integrate[{body}, {{{letter}, {bounds}}}]"
        return f"{type(node).__name__}({body}, ({letter}, {bounds}))"

    def call(self, node: Node) -> str:
        name = type(node).__name__
        if isinstance(node, sympy.Derivative):
            text = self.text(node.expr)
            for variable, order in node.variable_count:
                text = f"diff({text}, {self.listed([variable, order])})"
            return text
        if isinstance(node, sympy.Subs) and isinstance(node.expr, sympy.Derivative) and len(node.point) == 1:
            function, order = node.expr.expr, node.expr.derivative_count
            if isinstance(function, AppliedUndef) and function.args == tuple(node.variables) and order.is_Integer:
                primes = "'" * int(order)
                return f"{_letter(function.name)}{primes}({self.listed(node.point)})"
        if isinstance(node, sympy.hyper):
            return f"hypergeom([{self.listed(node.ap)}], [{self.listed(node.bq)}], {self.text(node.argument)})"
        if isinstance(node, sympy.Min | sympy.Max):
            return f"{name.lower()}({self.listed(node.args)})"
        if (name, len(node.args)) in _FUNCTIONS:
            return _FUNCTIONS[name, len(node.args)].format(*map(self.text, node.args))
        if isinstance(node, sympy.Float):
            raise InvalidArgumentError(f"the SymPy expression has the float {node}", "write Rational(1, 2) for 1/2")
        if isinstance(node, sympy.Order):
            raise InvalidArgumentError("the terms within an O(...) are unknown", "drop it with .removeO()")
        arguments = f" with {len(node.args)} arguments" if any(known == name for known, _ in _FUNCTIONS) else ""
        raise UnsupportedError(
            f"SymPy's {name}{arguments} has no counterpart in a formula", "write the formula as text"
        )


def _letter(name: str, reserved: str = "") -> str:
    if not _LETTER.fullmatch(name) or name in reserved:
        hint = "name it with one letter other than e, E, i and I"
        raise InvalidArgumentError(f"the SymPy name `{name}` would be misread in a formula", hint)
    return name
