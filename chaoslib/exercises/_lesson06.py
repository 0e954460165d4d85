"""Lesson 06: Benettin's method."""

import math
import sys
from functools import partial
from typing import Any

import numpy as np

from chaoslib import Map, orbit
from chaoslib.exercises._judging import Exercise
from chaoslib.exercises._kinds import Case, Choice, Function, Number
from chaoslib.exercises._shared import (
    TRANSPOSED,
    WRONG_ORDER,
    assorted_matrices,
    log_base,
    other_bases,
)

NOT_RESCALED = "The vector is never rescaled, so each length includes all the growth before it."
PER_RESCALING = "You divide by the number of rescalings, s. An exponent is growth per step."


def largest_exponent(jacobians: Any, u: Any, tau: int, rescale: bool = True) -> float:
    total = 0.0
    for k, jacobian in enumerate(jacobians, 1):
        u = jacobian @ u
        if k % tau == 0:
            alpha = np.linalg.norm(u)
            total += np.log(alpha)
            u = u / alpha if rescale else u
    return total / len(jacobians)


def delayed_exponent(r: float, steps: int, ahead: int = 0, transposed: bool = False) -> float:
    delayed = Map(["r*x*(1 - y)", "x"], "x y", {"r": r})
    states = orbit(delayed, (0.1, 0.1), steps - 1, transient=ahead)
    jacobians = np.array([[[r * (1 - y), -r * x], [1, 0]] for x, y in states])
    return largest_exponent(jacobians.mT if transposed else jacobians, np.array([1.0, 0.0]), 1)


def henon_step(state: Any) -> Any:
    x, y = state
    return np.array([1 + y - 1.4 * (x * x), 0.3 * x])


def lozi_step(state: Any) -> Any:
    x, y = state
    return np.array([1 + y - 1.7 * abs(x), 0.5 * x])


def three_decays(state: Any) -> Any:
    x, y, z = state
    return np.array([0.5 * x + y, 0.3 * y + z, 0.1 * x + 0.2 * z])


def black_box(f: Any, start: Any, steps: int, keep_direction: bool = True) -> float:
    offset = 1e-8 * np.eye(len(start))[0]
    state, neighbour, total = start, start + offset, 0.0
    for _ in range(steps):
        state, neighbour = f(state), f(neighbour)
        alpha = np.linalg.norm(neighbour - state) / 1e-8
        total += np.log(alpha)
        neighbour = state + ((neighbour - state) / alpha if keep_direction else offset)
    return total / steps


EXERCISES: dict[str, Exercise] = {
    "6.1": Number(
        math.log(sys.float_info.max) / math.log((3 + math.sqrt(5)) / 2),
        5,
        {
            log_base(10): 308.25 / 0.9624,
            log_base(2): 1024 / 0.9624,
            "That is ln of the largest float. How much of it does each step use up?": 709.8,
        },
    ),
    "6.2": Function(
        lambda jacobians, u, tau: largest_exponent(jacobians, u, tau),
        [
            Case((assorted_matrices(4, 2), np.array([1.0, 0.0]), 2)),
            Case((assorted_matrices(9, 3), np.array([0.6, 0.0, 0.8]), 3)),
            Case((assorted_matrices(5, 2), np.array([0.0, 1.0]), 1)),
            Case((3 * assorted_matrices(2000, 2), np.array([1.0, 0.0]), 10)),
        ],
        {
            PER_RESCALING: lambda jacobians, u, tau: largest_exponent(jacobians, u, tau) * tau,
            NOT_RESCALED: partial(largest_exponent, rescale=False),
            "You always get 0. Is the length measured after the vector is rescaled?": lambda *_: 0,
            "Short runs are right, but the long one overflows. Rescale along the way.": (
                lambda jacobians, u, tau: (
                    largest_exponent(jacobians, u, len(jacobians))
                    if len(jacobians) < 99
                    else np.nan
                )
            ),
            "The last steps are left out. Does your first round end after one step, or tau?": (
                lambda jacobians, u, tau: (
                    largest_exponent(jacobians[: len(jacobians) - tau + 1], u, 1)
                    * (1 - (tau - 1) / len(jacobians))
                )
            ),
            WRONG_ORDER: lambda jacobians, u, tau: largest_exponent(jacobians[::-1], u, tau),
            TRANSPOSED: lambda jacobians, u, tau: largest_exponent(jacobians.mT, u, tau),
            **other_bases(largest_exponent),
        },
    ),
    "6.3": Choice(
        "a",
        {
            "Dividing by sτ, the number of steps, already allows for the longer intervals.": "b",
            "The α's multiply to the same total, however the steps are grouped.": "c",
            "The tangent vector follows a linear rule. No length is too large for that.": "d",
        },
    ),
    "6.4": Function(
        lambda r, steps: delayed_exponent(r, steps),
        [Case((2.1, 6)), Case((1.5, 11)), Case((1.8, 5000), tolerance=0.002)],
        {
            "It is no longer 0, so one bug is gone. Now: at which point is the Jacobian taken?": (
                partial(delayed_exponent, ahead=1)
            ),
            TRANSPOSED: partial(delayed_exponent, transposed=True),
        },
        planted=lambda r, steps: 0,
    ),
    "6.5": Function(
        lambda f, start, steps: black_box(f, start, steps),
        [
            Case((henon_step, np.array([0.1, 0.1]), 10_000), tolerance=0.02),
            Case((lozi_step, np.array([0.1, 0.1]), 10_000), tolerance=0.02),
            Case((three_decays, np.array([1.0, 1.0, 1.0]), 2000), tolerance=0.01),
        ],
        {
            "You always get 0. Is the gap measured after the pulling back?": lambda *_: 0,
            "The neighbour is put back in a fixed direction. Keep the direction it has found.": (
                partial(black_box, keep_direction=False)
            ),
            **other_bases(black_box),
        },
        telltales={
            "That is huge. If the neighbour is never pulled back, each gap is the attractor's "
            "whole size, and all the growth is counted again.": lambda result: result > 5,
            "That is nearly 0. If the neighbour is never pulled back, the gap soon stops "
            "growing.": lambda result: abs(result) < 0.01,
        },
    ),
}
