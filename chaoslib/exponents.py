"""Lyapunov exponents: the average, along an orbit, of the log of each step's stretch."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chaoslib._batch import Batch, broadcast
from chaoslib._growth import LARGEST_FAST_DIMENSION, FastVolumes, PlainQR
from chaoslib._inputs import Floats, real_array, whole_number
from chaoslib._progress import Progress
from chaoslib._status import ADVICE, beside_flat_point, checked_jacobians, unstable_cycles
from chaoslib.estimate import Estimate
from chaoslib.maps import Map

__all__ = ["benettin", "kaplan_yorke", "lyapunov_1d", "qr_spectrum"]

_ERROR_BLOCKS = 32
_INTERVAL = 32
_LOG_OF_ROUNDING = -30


def lyapunov_1d(system: Map, start: ArrayLike, steps: int, *, transient: int = 1000) -> Estimate:
    """Equation 4: λ = (1/t) Σ ln|f′(x_k)|, over `steps` steps that follow the transient.

    >>> from chaoslib import logistic
    >>> lyapunov_1d(logistic(r=2.5), 0.1, 100)
    -0.693147
    """
    if isinstance(system, Map) and len(system.variables) > 1:
        raise ValueError(
            f"system has {len(system.variables)} variables, and lyapunov_1d takes only one. "
            "Use benettin for the largest exponent, or qr_spectrum for all of them."
        )
    return _estimate(system, start, steps, transient, _INTERVAL, spectrum=False)


def benettin(
    system: Map, start: ArrayLike, steps: int, *, transient: int = 1000, interval: int = _INTERVAL
) -> Estimate:
    """Equation 15: λ₁ = (1/sτ) Σ ln α_j, rescaling at least every `interval` (τ) steps.

    Rescaling comes sooner wherever floats would run out of range, so any interval is safe.

    >>> from chaoslib import henon
    >>> benettin(henon(), (0.1, 0.1), 100_000)
    0.418 ± 0.001
    """
    interval = whole_number("interval", interval, least=1)
    return _estimate(system, start, steps, transient, interval, spectrum=False)


def qr_spectrum(system: Map, start: ArrayLike, steps: int, *, transient: int = 1000) -> Estimate:
    """Equation 17: λ_i = (1/t) Σ ln|R_ii|, for every i, largest first.

    >>> from chaoslib import henon
    >>> qr_spectrum(henon(), (0.1, 0.1), 100_000)
    0.418 ± 0.001, -1.622 ± 0.001
    """
    return _estimate(system, start, steps, transient, _INTERVAL, spectrum=True)


def kaplan_yorke(exponents: ArrayLike | Estimate) -> Any:
    """D = j + (λ₁ + ⋯ + λ_j)/|λ_{j+1}|, where j is the most exponents whose sum is not negative.

    The spectrum is the last axis.

    >>> kaplan_yorke([0.5, -2.0])
    1.25
    """
    if isinstance(exponents, Estimate):
        if np.shape(exponents.value) == np.shape(exponents.status):
            raise ValueError("exponents holds only the largest exponent. Use qr_spectrum's result.")
        exponents = exponents.value
    spectrum = np.atleast_1d(real_array("exponents", exponents, finite=False))
    spectrum = np.sort(spectrum)[..., ::-1]
    with np.errstate(all="ignore"):
        sums = np.cumsum(spectrum, axis=-1)
        # A direction counts in full while the sum holds, and in part where it turns negative.
        shares = np.where(sums >= 0, 1.0, np.fmax(0.0, 1 - sums / spectrum) * (spectrum < 0))
    dimension = np.where(np.isnan(spectrum).any(axis=-1), np.nan, shares.sum(axis=-1))
    return dimension if dimension.ndim else float(dimension)


def _estimate(
    system: Map, start: ArrayLike, steps: int, transient: int, interval: int, *, spectrum: bool
) -> Estimate:
    steps = whole_number("steps", steps, least=1)
    transient = whole_number("transient", transient, least=0)
    block_ends = sorted({steps * (i + 1) // _ERROR_BLOCKS for i in range(_ERROR_BLOCKS)} - {0})
    checkpoints = np.array([2**k for k in range(16) if 2**k < block_ends[0]] + block_ends)
    batch, shape = broadcast(system, start, len(checkpoints) + 8, "Use a smaller batch.")
    count = batch.dimension if spectrum else 1

    running = np.empty((len(checkpoints), batch.cells, count))
    value, error = np.empty((2, batch.cells, count))
    status = np.empty(batch.cells, dtype="<U11")
    with np.errstate(all="ignore"), Progress(batch.cells * (transient + steps)) as progress:
        for cells, chunk in batch.chunks():
            lengths = [transient, *np.diff(checkpoints, prepend=0).tolist()]
            logs, chunk = _follow(chunk, lengths, count, interval, progress)
            totals = np.cumsum(logs[1:], axis=0)
            largest_first = np.argsort(-totals[-1:], axis=-1, kind="stable")
            totals = np.take_along_axis(totals, largest_first, axis=-1)
            running[:, cells] = totals / checkpoints[:, None, None]
            value[cells] = running[-1, cells]
            error[cells] = _standard_error(totals[-len(block_ends) :], np.array(block_ends))
            status[cells] = _classify(chunk, value[cells], error[cells])

    if shape == () and status[0] in ADVICE:
        warnings.warn(ADVICE[status[0]], stacklevel=3)
    full = (*shape, count) if spectrum else shape
    return Estimate(
        value=value.reshape(full) if full else value.item(),
        error=error.reshape(full) if full else error.item(),
        status=status.reshape(shape) if shape else status.item(),
        checkpoints=checkpoints,
        running=running.reshape(len(checkpoints), *full),
    )


def _follow(
    batch: Batch, lengths: list[int], count: int, interval: int, progress: Progress
) -> tuple[Floats, Batch]:
    """The sum of ln|R_ii| over each of consecutive stretches of orbit; nan after an escape."""
    n = batch.dimension
    tangents = (
        FastVolumes(n, count, batch.cells, interval)
        if n <= LARGEST_FAST_DIMENSION
        else PlainQR(n, count, batch.cells)
    )
    logs = np.zeros((len(lengths), batch.cells, count))
    gone = np.zeros(batch.cells, dtype=bool)
    for i, steps in enumerate(lengths):
        for length in batch.blocks(steps):
            if gone.all():
                break
            states, batch = batch.run(length)
            jacobians, escaped = checked_jacobians(batch, states)
            logs[i] += tangents.stretch(jacobians).T
            gone |= escaped
            progress.add(length * batch.cells)
        logs[i, gone] = np.nan
    return logs, batch


def _standard_error(totals: Floats, ends: Any) -> Floats:
    """Batch means: long blocks of one orbit scatter like independent measurements."""
    lengths = np.diff(ends, prepend=0)[:, None, None]
    means = np.diff(totals, axis=0, prepend=0.0) / lengths
    scatter = (lengths * (means - totals[-1] / ends[-1]) ** 2).sum(axis=0) / (len(ends) - 1)
    return np.where(totals[-1] == -np.inf, 0.0, np.sqrt(scatter / ends[-1]))


def _classify(batch: Batch, value: Floats, error: Floats) -> Any:
    """Each cell's status. Where the status implies a value and error, they are overwritten."""
    largest = value[:, 0]
    tiny = np.flatnonzero(largest < _LOG_OF_ROUNDING)
    flat = tiny[beside_flat_point(batch.select(tiny))]
    value[flat], error[flat] = -np.inf, 0.0
    status = np.select([np.isnan(largest), largest == -np.inf], ["escaped", "superstable"], "ok")
    # -inf is suspect too: one flat step on the way can hide an unstable cycle.
    suspects = np.flatnonzero((largest > 0) | (largest == -np.inf))
    cycles = unstable_cycles(batch.select(suspects)).T
    found = ~np.isnan(cycles[:, 0])
    stuck = suspects[found]
    status[stuck], value[stuck], error[stuck] = "stuck", cycles[found, : value.shape[1]], 0.0
    return status
