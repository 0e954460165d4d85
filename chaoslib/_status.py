"""Recognise the orbits whose exponent is missing, or is not the one the caller is after."""

import numpy as np
from numpy.typing import NDArray

from chaoslib._batch import Batch
from chaoslib._growth import from_volumes, product
from chaoslib._inputs import Floats

LONGEST_CYCLE = 64
ADVICE = {
    "escaped": (
        "The orbit escaped: it overflowed, or left the region where the map and its slope are "
        "defined, so the result is nan. Try a start nearer the attractor, or other parameters."
    ),
    "stuck": (
        "The orbit is stuck: in floating point it landed exactly on an unstable fixed point or "
        "short cycle, so the result is that cycle's exponent, not a typical orbit's. Try another "
        "start; if the map's slope is a power of 2, make it slightly smaller (1.9999 for 2)."
    ),
}


def checked_jacobians(batch: Batch, states: Floats) -> tuple[Floats, NDArray[np.bool_]]:
    """The Jacobian at each state but the last, and which cells escaped (theirs are harmless)."""
    jacobians = batch.jacobians(states[:, :-1])
    escaped = np.asarray(~np.isfinite(states).all(axis=(0, 1)))
    rough = ~np.isfinite(jacobians).all(axis=(0, 1, 2)) & ~escaped
    if rough.any():
        # The slope of x*sqrt(x*x + y*y) at the origin is 0/0 as written, but has a limit.
        beside = batch.jacobians(states[:, :-1] * (1 + 1e-15) + 1e-150)
        jacobians = np.where(np.isnan(jacobians), beside, jacobians)
        escaped |= ~np.isfinite(jacobians).all(axis=(0, 1, 2))
    jacobians[..., np.flatnonzero(escaped)] = np.eye(batch.dimension)[..., None, None]
    return jacobians, escaped


def beside_flat_point(batch: Batch) -> NDArray[np.bool_]:
    """Rounding can halt an orbit one float short of a superstable point, as at r = 2 from 0.2."""
    neighbours = np.stack([np.nextafter(batch.state, side) for side in (-np.inf, np.inf)], axis=1)
    return np.asarray((batch.jacobians(neighbours) == 0).all(axis=(0, 1)).any(axis=0))


def unstable_cycles(batch: Batch) -> Floats:
    """The spectrum of the unstable cycle that each cell sits exactly on; nan where it does not."""
    spectra = np.full(batch.state.shape, np.nan)
    states, _ = batch.run(LONGEST_CYCLE)
    returned = (states[:, 1:] == states[:, :1]).all(axis=0)
    periods = np.where(returned.any(axis=0), returned.argmax(axis=0) + 1, 0)
    for period in set(periods.tolist()) - {0}:
        cells = np.flatnonzero(periods == period)
        jacobians, _ = checked_jacobians(batch.select(cells), states[:, : period + 1, cells])
        matrix, log_scale = product(jacobians, 1)
        multipliers = np.sort(np.abs(np.linalg.eigvals(matrix.T)))[:, ::-1].T
        volumes = np.cumsum(np.log(multipliers) + log_scale, axis=0)
        # Rounding swamps the smallest multiplier of a long cycle, but not the determinants.
        volumes[-1] = np.linalg.slogdet(jacobians.T).logabsdet.sum(axis=1)
        # A neutral cycle's repeated multipliers come out within about 1e-5 of 1.
        spectra[:, cells] = np.where(volumes[0] > 1e-4, from_volumes(volumes) / period, np.nan)
    return spectra
