"""Lesson 02: the Lyapunov exponent."""

import math
from functools import partial

import numpy as np
import sympy as sp

from chaoslib import logistic, orbit
from chaoslib.exercises._judging import Exercise
from chaoslib.exercises._kinds import Case, Choice, Formula, Function, Number
from chaoslib.exercises._shared import NEXT_POINT, NO_ABS, log_base, other_bases

p = sp.Symbol("p")


def settled_exponent(
    r: float, x0: float, steps: int, transient: int, signed: bool = False
) -> float:
    slopes = r * (1 - 2 * orbit(logistic(r), x0, steps - 1, transient=transient))
    return float(np.log(slopes if signed else np.abs(slopes)).mean())


EXERCISES: dict[str, Exercise] = {
    "2.1": Number(
        math.log(1e6) / 0.5,
        1,
        {
            log_base(10): 6 / 0.5,
            log_base(2): math.log2(1e6) / 0.5,
            "You multiplied by λ. Should faster growth take more steps, or fewer?": math.log(1e6)
            / 2,
            "That is the time to reach a gap of 1. The question stops at 0.01.": math.log(1e8)
            / 0.5,
        },
    ),
    "2.2": Choice(
        "b",
        {
            "That averages the slopes. Do two stretches in a row add, or multiply?": "a",
            "The orbit repeats, but does a gap beside it come back the same size?": "c",
            "A negative slope only flips a gap over. Equation 4 takes its size.": "d",
        },
    ),
    "2.3": Function(
        settled_exponent,
        [
            Case((3.9, 0.2, 6, 3)),
            Case((3.2, 0.1, 9, 4)),
            Case((0.9, 0.3, 5, 0)),
            Case((2.5, 0.1, 100, 2000)),
            Case((3.9, 0.1, 20_000, 100), tolerance=0.02),
        ],
        {
            NO_ABS: partial(settled_exponent, signed=True),
            NEXT_POINT: lambda r, x0, t, skip: settled_exponent(r, x0, t, skip + 1),
            "You divide by the dropped steps too. Count only the terms in the sum.": (
                lambda r, x0, t, skip: settled_exponent(r, x0, t, skip) * t / (t + skip)
            ),
            "The transient is not being skipped: the sum still begins at x0.": (
                lambda r, x0, t, skip: settled_exponent(r, x0, t, 0)
            ),
            "The transient is in your average. Take those steps, but add nothing for them.": (
                lambda r, x0, t, skip: settled_exponent(r, x0, t + skip, 0)
            ),
            **other_bases(settled_exponent),
        },
    ),
    "2.4": Number(
        1 + math.sqrt(5),
        0.005,
        {
            "At r = 2 it is the fixed point that has λ = −∞. Use the 2-cycle's formula.": 2,
            "There the 2-cycle's λ is 0, not −∞. When is a logarithm −∞?": 1 + math.sqrt(6),
            "That root is negative. The 2-cycle exists only for r > 3.": 1 - math.sqrt(5),
        },
    ),
    "2.5": Formula(
        -p * sp.log(p) - (1 - p) * sp.log(1 - p),
        [{"p": 0.2}, {"p": 0.35}, {"p": 0.9}],
        {
            NO_ABS: -p * sp.log(p) + (1 - p) * sp.log(-1 / (1 - p)),
            "The two slopes are not met equally often. How wide is each piece?": (
                -sp.log(p * (1 - p)) / 2
            ),
            "That is the log of the average slope. Equation 4 averages the logs.": sp.log(2),
            "The sign is wrong. Both slopes are steeper than 1, so gaps must grow.": (
                p * sp.log(p) + (1 - p) * sp.log(1 - p)
            ),
        },
    ),
}
