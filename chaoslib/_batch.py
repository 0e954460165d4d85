"""Iterate many orbits at once.

However the caller shaped them, the orbits are laid side by side on one last axis of "cells",
so that NumPy's inner loops run along it. A run of states is (n, time, cells), and a run of
Jacobians is (n, n, time, cells).
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chaoslib._inputs import Floats, real_array, refuse_if_large
from chaoslib.maps import Map

_FEW_CELLS = 16  # up to here, plain floats beat NumPy's cost per call
_CHUNK_CELLS = 4096
_BLOCK_FLOATS = 2**19  # a block of Jacobians this size stays in the processor's cache
_LONGEST_BLOCK = 2**15

# Once glibc has seen a large array freed, it keeps smaller ones for reuse instead of handing each
# block's memory back to the system. That makes a sweep three times faster.
np.empty(4 * _BLOCK_FLOATS)


@dataclass(frozen=True)
class Batch:
    system: Map
    state: Floats  # (n, cells)
    parameters: Floats  # (number of parameters, cells)

    @property
    def dimension(self) -> int:
        return len(self.state)

    @property
    def cells(self) -> int:
        return int(self.state.shape[1])

    def select(self, cells: Any) -> "Batch":
        return Batch(self.system, self.state[:, cells], self.parameters[:, cells])

    def chunks(self) -> Iterator[tuple[slice, "Batch"]]:
        widest = min(_CHUNK_CELLS, _BLOCK_FLOATS // self.dimension**2)
        width = math.ceil(self.cells / math.ceil(self.cells / widest)) if self.cells else 1
        for first in range(0, self.cells, width):
            cells = slice(first, first + width)
            yield cells, self.select(cells)

    def blocks(self, steps: int) -> Iterator[int]:
        """Split `steps` into runs short enough to hold in memory."""
        longest = min(_LONGEST_BLOCK, max(1, _BLOCK_FLOATS // (self.dimension**2 * self.cells)))
        longest = 2 ** int(math.log2(longest))
        return (min(longest, steps - done) for done in range(0, steps, longest))

    def run(self, steps: int) -> tuple[Floats, "Batch"]:
        """The present state and the next `steps`, and the batch as it stands after them."""
        states = np.empty((self.dimension, steps + 1, self.cells))
        states[:, 0] = self.state
        if self.cells <= _FEW_CELLS:
            for cell in range(self.cells):
                states[:, 1:, cell] = self._run_one(cell, steps).reshape(steps, self.dimension).T
        else:
            stepper = self.system._rule.step_arrays(steps, *self.state, *self.parameters)
            for t, state in enumerate(stepper, 1):
                for i, coordinate in enumerate(state):
                    states[i, t] = coordinate
        return states, replace(self, state=states[:, -1].copy())

    def _run_one(self, cell: int, steps: int) -> Floats:
        inputs = np.concatenate([self.state[:, cell], self.parameters[:, cell]])
        rule, count = self.system._rule, steps * self.dimension
        try:
            states = rule.step_floats(steps, *inputs.tolist())
            return np.fromiter(chain.from_iterable(states), float, count)
        except ZeroDivisionError:  # NumPy's slower scalars give inf or nan here, as its arrays do
            return np.fromiter(chain.from_iterable(rule.step_arrays(steps, *inputs)), float, count)

    def jacobians(self, states: Floats) -> Floats:
        n = self.dimension
        matrices = np.empty((n * n, *states.shape[1:]))
        for i, entry in enumerate(self.system._rule.slopes(*states, *self.parameters)):
            matrices[i] = entry
        return matrices.reshape(n, n, *states.shape[1:])


def broadcast(
    system: Map, start: ArrayLike, floats_per_variable: int, mend: str
) -> tuple[Batch, tuple[int, ...]]:
    """Check a map and its start; return their flat batch, and the shape that it stands for."""
    if not isinstance(system, Map):
        raise ValueError(
            f"system must be a Map, such as logistic(r=4) or Map('x^2 - 2'), not {system!r}."
        )
    n = len(system.variables)
    points = real_array("start", start)
    if n == 1:
        points = points[..., None]
    elif points.shape[-1:] != (n,):
        raise ValueError(
            f"start has shape {points.shape}, but this map has {n} variables. "
            f"Give {n} numbers, {system.variables}, or an array whose last axis has length {n}."
        )
    values = system._values
    try:
        shape = np.broadcast_shapes(points.shape[:-1], *(v.shape for v in values.values()))
    except ValueError:
        shapes = "".join(f", {name} has {v.shape}" for name, v in values.items())
        raise ValueError(
            f"start and parameters do not broadcast: the starts have shape {points.shape[:-1]}"
            f"{shapes}. For every combination, give each its own axis, as in a[:, None]."
        ) from None
    cells = math.prod(shape)
    refuse_if_large("The result", cells * (n * floats_per_variable + len(values)), mend)
    state = np.broadcast_to(points, (*shape, n)).reshape(cells, n).T.copy()
    parameters = np.array([np.broadcast_to(v, shape).ravel() for v in values.values()])
    return Batch(system, state, parameters.reshape(len(values), cells)), shape
