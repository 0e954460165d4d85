"""Turn SymPy expressions into a Python function that works on floats and on arrays alike.

This is not `lambdify`, for three reasons. A chaotic orbit depends on the order of its
arithmetic, which must not change with SymPy's version. x**2 has to become x*x, since pow()
may differ between machines. And no name that a user chose may appear in generated code.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from typing import Any

import numpy as np
import sympy as sp

from chaoslib._inputs import MAX_POWER

Stepper = Callable[..., Iterator[tuple[Any, ...]]]

_TRIGONOMETRY = ["sin", "cos", "tan", "sinh", "cosh", "tanh"]
_ON_ARRAYS: dict[str, Any] = (
    {name: getattr(np, name) for name in [*_TRIGONOMETRY, "exp", "log", "sqrt", "floor", "sign"]}
    | {"a" + name: getattr(np, "arc" + name) for name in _TRIGONOMETRY}
    | {"atan2": np.arctan2, "ceiling": np.ceil, "Heaviside": np.heaviside, "Abs": np.abs}
    | {
        "cot": lambda x: 1 / np.tan(x),
        "sec": lambda x: 1 / np.cos(x),
        "csc": lambda x: 1 / np.sin(x),
    }
    | {"Min": lambda *xs: reduce(np.minimum, xs), "Max": lambda *xs: reduce(np.maximum, xs)}
    | {"frac": lambda x: np.mod(x, 1.0), "power": np.power, "where": np.where}
)
_ON_FLOATS = _ON_ARRAYS | {"Abs": abs, "where": lambda condition, yes, no: yes if condition else no}
# On a corner, take the slope to its right: sign(0) = 0 would pass for a superstable point.
_ON_SLOPES = _ON_ARRAYS | {"sign": lambda x: np.where(x < 0, -1.0, 1.0)}
_INFIX = {sp.Mod: " % ", sp.And: " & ", sp.Or: " | "}


def compile_map(
    equations: Sequence[sp.Expr], variables: Sequence[sp.Symbol], parameters: Sequence[sp.Symbol]
) -> tuple[Stepper, Stepper]:
    """Generators of successive states, called as f(steps, *state, *parameters).

    The first is for plain floats, the second for arrays. They give the same bits.
    """
    program = _Program([*variables, *parameters])
    state = "".join(f"{program.name(x)}, " for x in variables)
    result = "".join(f"{program.name(f)}, " for f in equations)
    body = [*program.lines, f"{state} = {result}", f"yield {state}"]
    source = f"def run(steps, {program.arguments}):\n for _ in range(steps):\n  " + "\n  ".join(
        body
    )
    return _define(source, _ON_FLOATS), _define(source, _ON_ARRAYS)


def compile_slopes(entries: Sequence[sp.Expr], symbols: Sequence[sp.Symbol]) -> Callable[..., Any]:
    """A function of `symbols` that returns the value of each entry of a Jacobian."""
    program = _Program(symbols)
    result = "".join(f"{program.name(entry)}, " for entry in entries)
    body = [*program.lines, f"return {result}"]
    return _define(f"def run({program.arguments}):\n " + "\n ".join(body), _ON_SLOPES)


def _define(source: str, functions: dict[str, Any]) -> Callable[..., Any]:
    namespace: dict[str, Any] = {**functions, "nan": math.nan}
    exec(source, namespace)
    run: Callable[..., Any] = namespace["run"]
    return run


class _Program:
    """Assignments such as `v4 = v2 * v3`, one for each distinct subexpression."""

    def __init__(self, symbols: Sequence[sp.Symbol]) -> None:
        self.names = {symbol: f"v{i}" for i, symbol in enumerate(symbols)}
        self.arguments = ", ".join(self.names.values())
        self.lines: list[str] = []

    def name(self, f: sp.Basic) -> str:
        if f not in self.names:
            if f.is_Atom:
                return _literal(f)
            self.names[f] = self.assign(self.code(f))
        return self.names[f]

    def assign(self, code: str) -> str:
        self.lines.append(f"w{len(self.lines)} = {code}")
        return f"w{len(self.lines) - 1}"

    def chain(self, first: str, operations: Sequence[tuple[str, sp.Basic]]) -> str:
        for count, (sign, operand) in enumerate(operations, 1):
            first += f" {sign} {self.name(operand)}"
            if count % 50 == 0:  # Python's compiler recurses once for each operator in a line
                first = self.assign(first)
        return first

    def code(self, f: sp.Basic) -> str:
        if f.is_Add:  # 1 + y - a*x², as it is written by hand: additions first
            terms = sorted(f.args, key=lambda term: (_is_negated(term), _order(term)))
            rest = [("-", -term) if _is_negated(term) else ("+", term) for term in terms[1:]]
            return self.chain(self.name(terms[0]), rest)
        if f.is_Mul:
            factors = sorted(f.args, key=lambda factor: (_is_divisor(factor), _order(factor)))
            rest = [("/", 1 / u) if _is_divisor(u) else ("*", u) for u in factors[1:]]
            return self.chain(self.name(factors[0]), rest)
        if f.is_Pow:
            return self.power(f.base, f.exp)
        if isinstance(f, sp.Piecewise):
            result = "nan"
            for value, where in reversed(f.args):
                result = self.assign(f"where({self.name(where)}, {self.name(value)}, {result})")
            return result
        if f.is_Relational:
            return f"{self.name(f.lhs)} {f.rel_op} {self.name(f.rhs)}"
        if isinstance(f, sp.ITE | sp.Not):
            return self.name(f.to_nnf()) if f.to_nnf() != f else f"{self.name(f.args[0])} == 0"
        if f.func in _INFIX:
            return _INFIX[f.func].join(map(self.name, f.args))
        function = f.func.__name__
        if function not in _ON_ARRAYS or f.func is not getattr(sp, function, None):
            raise ValueError(f"the function {function} is not supported.")
        return f"{function}({', '.join(map(self.name, f.args))})"

    def power(self, base: sp.Expr, exponent: sp.Expr) -> str:
        u = self.name(base)
        if exponent.is_Number and abs(exponent) > MAX_POWER + 1:  # a derivative may add one
            raise ValueError(f"a power is past the limit of {MAX_POWER}.")
        if exponent.is_Number and exponent < 0:
            return f"1.0 / {self.name(base**-exponent)}"
        if exponent.is_Number and float(exponent) in range(1, 17):
            return " * ".join([u] * int(exponent))
        return f"sqrt({u})" if exponent == sp.S.Half else f"power({u}, {self.name(exponent)})"


def _literal(atom: sp.Basic) -> str:
    if atom in (sp.true, sp.false):
        return str(bool(atom))
    if atom is sp.nan:  # what a Piecewise is worth where no condition holds
        return "nan"
    if not atom.is_real or not math.isfinite(float(atom)):
        raise ValueError(f"{atom} is not a finite real number. Remove it.")
    return f"({float(atom)!r})"


def _is_negated(term: sp.Expr) -> bool:
    return bool(term.as_coeff_Mul()[0].is_negative)


def _is_divisor(factor: sp.Expr) -> bool:
    return bool(factor.is_Pow and factor.exp.is_Number and factor.exp < 0)


def _order(f: sp.Expr) -> tuple[int, Any]:
    """Numbers, then symbols by name, then everything else."""
    if f.is_Symbol:
        return 1, f.name
    return (0, 0) if f.is_Number else (2, sp.default_sort_key(f))
