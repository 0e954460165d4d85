"""Lesson 01: the logistic map."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import sympy as sp

from chaoslib import logistic, orbit
from chaoslib.exercises._judging import Exercise
from chaoslib.exercises._kinds import Case, Choice, Formula, Function, Number

r = sp.Symbol("r")


def steps_to_part(
    r: float, x0: float, eps: float, threshold: float, size: Callable[[Any], Any] = abs
) -> int:
    first, second = orbit(logistic(r), [x0, x0 + eps], 2000).T
    return int(np.argmax(size(second - first) > threshold))


EXERCISES: dict[str, Exercise] = {
    "1.1": Number(
        1 - 1 / 2.5,
        0.002,
        {
            "0 is a fixed point, but a small x is multiplied by about 2.5, and leaves it.": 0,
            "That is 1/r. Look again at x = r x (1 − x): which quantity equals 1/r?": 1 / 2.5,
            "That is the top of the parabola, which is not sent to itself.": 2.5 / 4,
        },
    ),
    "1.2": Formula(
        3 - 2 * r,
        [{"r": 1.3}, {"r": 1.9}, {"r": 2.4}],
        {
            "That is the slope at the fixed point 0. Find the positive one.": r,
            "That is the fixed point itself. Now put it into the derivative.": sp.sqrt(1 - 1 / r),
            "That is the logistic map's slope. This map has x² inside the bracket.": 2 - r,
            "That is the slope's size. Keep its sign, which tells you more.": sp.Abs(3 - 2 * r),
        },
    ),
    "1.3": Choice(
        "c",
        {
            "The gap there never changes. Could a tiny one ever become large?": "a",
            "That gap does grow, up to a hundredfold. What if it starts at 10⁻¹⁰?": "b",
            "The values jump back and forth, but follow the gap between two starts.": "d",
        },
    ),
    "1.4": Function(
        steps_to_part,
        [
            Case((4, 0.1, 1e-3, 0.1)),
            Case((4, 0.3, 1e-6, 0.01)),
            Case((3.9, 0.2, 1e-8, 0.1)),
            Case((3.7, 0.4, 1e-5, 0.05)),
            Case((4, 0.1, 0.2, 0.1)),
        ],
        {
            "The absolute value is missing: either orbit may be the higher one.": partial(
                steps_to_part, size=lambda gap: gap
            ),
            "The absolute value is missing: either orbit may be the lower one.": partial(
                steps_to_part, size=lambda gap: -gap
            ),
            "Your count is one too high. The starts themselves are step 0.": lambda *given: (
                steps_to_part(*given) + 1
            ),
            "Your count is one too low. The first new values are step 1.": lambda *given: (
                steps_to_part(*given) - 1
            ),
        },
    ),
    "1.5": Formula(
        4 + 2 * r - r**2,
        [{"r": 3.1}, {"r": 3.3}, {"r": 3.8}],
        {
            "That belongs to the fixed point 1 − 1/r, which also solves f(f(x)) = x.": (2 - r) ** 2,
            "That belongs to the fixed point 0, which also solves f(f(x)) = x.": r**2,
            "You added the two slopes. What do two stretches in a row do to a gap?": -2,
            "That is the factor's size. Keep its sign.": sp.Abs(4 + 2 * r - r**2),
        },
    ),
}
