"""Maps: rules that take a state to the next state."""

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike

from chaoslib._calculus import derivative
from chaoslib._compiler import Stepper, compile_map, compile_slopes
from chaoslib._inputs import MAX_DIMENSION, Floats, real_array
from chaoslib._parser import parse
from chaoslib._tokens import NAME, spelled

__all__ = ["Map", "henon", "logistic"]


class Map:
    """The rule x → f(x), with one equation for each variable.

    Equations are text or SymPy expressions. A parameter may be an array, which makes a batch.

    >>> lozi = Map(["1 + y - a*abs(x)", "b*x"], variables="x y", parameters={"a": 1.7, "b": 0.5})
    >>> lozi.jacobian.det()
    -b
    """

    __slots__ = ("_given", "_rule", "_values")

    def __init__(
        self,
        equations: str | sp.Expr | Iterable[str | sp.Expr],
        variables: str | sp.Symbol | Iterable[str | sp.Symbol] = "x",
        parameters: Mapping[Any, ArrayLike] | None = None,
    ) -> None:
        if not isinstance(parameters, Mapping | None):
            raise ValueError('parameters must be a dictionary, such as {"a": 1.4, "b": 0.3}.')
        if isinstance(variables, str):
            variables = variables.replace(",", " ").split()
        parameters = parameters or {}
        given = tuple(map(_as_equation, _as_tuple(equations)))
        names = _as_names("variables", _as_tuple(variables)), _as_names("parameters", parameters)
        self._given = (given, *names)
        self._rule = _derive(*self._given)
        self._values = {
            symbol.name: real_array(f"parameter {symbol.name}", value)
            for symbol, value in zip(self._rule.parameters, parameters.values(), strict=True)
        }

    @property
    def equations(self) -> tuple[sp.Expr, ...]:
        return self._rule.equations

    @property
    def variables(self) -> tuple[sp.Symbol, ...]:
        return self._rule.variables

    @property
    def parameters(self) -> Mapping[str, float | Floats]:
        values = {name: v if v.ndim else float(v) for name, v in self._values.items()}
        return MappingProxyType(values)

    @property
    def jacobian(self) -> sp.ImmutableMatrix:
        """The matrix of ∂f_i/∂x_j, symbolic in the parameters."""
        return self._rule.jacobian

    def __reduce__(self) -> tuple[Any, ...]:
        equations, variables, parameters = self._given
        return Map, (
            equations,
            variables,
            dict(zip(parameters, self._values.values(), strict=True)),
        )

    def __repr__(self) -> str:
        rules = [f"{x} → {f}" for x, f in zip(self.variables, self.equations, strict=True)]
        values = [f"{name} = {_brief(value)}" for name, value in self._values.items()]
        return f"Map({', '.join(rules + values)})"

    def _repr_latex_(self) -> str:
        pairs = zip(self.variables, self.equations, strict=True)
        rows = [rf"{sp.latex(x)} &\mapsto {sp.latex(f)}" for x, f in pairs]
        values = [
            rf"\qquad {sp.latex(symbol)} = \text{{{_brief(self._values[symbol.name])}}}"
            for symbol in self._rule.parameters
        ]
        return r"$\begin{aligned}" + r" \\ ".join(rows) + r"\end{aligned}" + "".join(values) + "$"


def logistic(r: ArrayLike = 4.0) -> Map:
    """The logistic map x → r x (1 − x), equation 1."""
    return Map("r*x*(1 - x)", variables="x", parameters={"r": r})


def henon(a: ArrayLike = 1.4, b: ArrayLike = 0.3) -> Map:
    """The Hénon map (x, y) → (1 + y − a x², b x)."""
    return Map(["1 + y - a*x^2", "b*x"], variables="x y", parameters={"a": a, "b": b})


class _Rule(NamedTuple):
    """All of a map but its parameters' values, so that a slider need not derive it again."""

    equations: tuple[sp.Expr, ...]
    variables: tuple[sp.Symbol, ...]
    parameters: tuple[sp.Symbol, ...]
    jacobian: sp.ImmutableMatrix
    step_floats: Stepper
    step_arrays: Stepper
    slopes: Callable[..., Any]


@lru_cache(maxsize=64)
def _derive(given: tuple[Any, ...], variables: tuple[Any, ...], names: tuple[Any, ...]) -> _Rule:
    if not 1 <= len(given) <= MAX_DIMENSION:
        raise ValueError(f"equations: give between 1 and {MAX_DIMENSION}, not {len(given)}.")
    if len(given) != len(variables):
        raise ValueError(
            f"There are {len(given)} equations but {len(variables)} variables. "
            'Give one equation for each variable, as in Map(["y", "x"], variables="x y").'
        )
    # A name stands for the caller's own symbol of that name, whatever its assumptions.
    own = {s.name: s for f in given if not isinstance(f, str) for s in f.free_symbols}
    symbols = [own.get(s, sp.Symbol(s)) if isinstance(s, str) else s for s in variables + names]
    spellings = [spelled(symbol.name) for symbol in symbols]
    if repeated := {name for name in spellings if spellings.count(name) > 1}:
        raise ValueError(f"variables and parameters name {min(repeated)} twice. Rename one.")
    equations = tuple(_real(parse(f, symbols) if isinstance(f, str) else f) for f in given)
    if unknown := {s.name for f in equations for s in f.free_symbols - set(symbols)}:
        listed = ", ".join(sorted(unknown))
        raise ValueError(f"equations use the unknown {listed}. Add it to variables or parameters.")
    xs, parameters = tuple(symbols[: len(given)]), tuple(symbols[len(given) :])
    try:
        steppers = compile_map(equations, xs, parameters)
        jacobian = sp.ImmutableMatrix([[_real(derivative(f, x)) for x in xs] for f in equations])
        slopes = compile_slopes(jacobian, symbols)
    except (ValueError, TypeError, ArithmeticError, RecursionError) as error:
        raise ValueError(f"equations cannot be used as a real map: {error}") from error
    return _Rule(equations, xs, parameters, jacobian, *steppers, slopes)


def _real(f: sp.Expr) -> sp.Expr:
    """Drop the real and imaginary parts that SymPy writes for symbols not declared real."""
    return f.replace(sp.re, lambda u: u).replace(sp.im, lambda u: 0) if f.has(sp.re, sp.im) else f


def _as_tuple(items: Any) -> tuple[Any, ...]:
    several = isinstance(items, Iterable | sp.MatrixBase) and not isinstance(items, str)
    return tuple(items) if several else (items,)


def _as_equation(f: Any) -> str | sp.Expr:
    if isinstance(f, int | float | np.number):
        return sp.sympify(f)
    if not isinstance(f, str | sp.Expr):
        raise ValueError(f'equations must be text such as "r*x*(1 - x)", or SymPy, not {f!r}.')
    return f


def _as_names(argument: str, names: Iterable[Any]) -> tuple[str | sp.Symbol, ...]:
    for name in names:
        if not (isinstance(name, sp.Symbol) or isinstance(name, str) and NAME.fullmatch(name)):
            raise ValueError(f"{argument}: {name!r} is not a name. Use one like x, k2 or alpha.")
    return tuple(names)


def _brief(value: Floats) -> str:
    return f"{value.size} values" if value.ndim else f"{float(value):.15g}"
