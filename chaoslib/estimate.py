"""The result of a measurement, and how it prints."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chaoslib._inputs import Floats

__all__ = ["Estimate"]

_FINEST_PLACE = 6  # an error below this is not printed: it may be mere rounding
_MOST_LISTED = 8


@dataclass(frozen=True, eq=False, repr=False)
class Estimate:
    """An exponent, a spectrum, or a batch of either.

    value: the estimate.
    error: one standard error, from batch means, in the same shape.
    status: "ok", "superstable", "escaped" or "stuck"; for a batch, an array of these.
    checkpoints: some step counts, ending with `steps`.
    running: the estimate as it stood at each checkpoint, along the first axis.
    """

    value: Any
    error: Any
    status: Any
    checkpoints: NDArray[np.int64]
    running: Floats

    def __repr__(self) -> str:
        if isinstance(self.status, str):
            return _describe(self.value, self.error, self.status)
        names, counts = np.unique(self.status, return_counts=True)
        tally = ", ".join(f"{count} {name}" for name, count in zip(names, counts, strict=True))
        lines = [f"{self.status.size} estimates, in shape {self.status.shape}: {tally or 'none'}"]
        if self.status.size <= _MOST_LISTED:
            lines += [
                "  " + _describe(self.value[cell], self.error[cell], self.status[cell])
                for cell in np.ndindex(self.status.shape)
            ]
        return "\n".join(lines)


def _describe(values: Any, errors: Any, status: str) -> str:
    text = ", ".join(map(_supported_digits, np.atleast_1d(values), np.atleast_1d(errors)))
    return text if status == "ok" else f"{text} ({status})"


def _supported_digits(value: float, error: float) -> str:
    """Round the error to one significant digit, and the value to the same place."""
    if not math.isfinite(value):
        return str(value)
    if not math.isfinite(error):
        return f"{value:z.1f} ± unknown"
    if error < 10.0**-_FINEST_PLACE:
        return f"{value:z.{_FINEST_PLACE}f}"
    places = max(0, -int(f"{error:.0e}".split("e")[1]))
    return f"{value:z.{places}f} ± {error:.{places}f}"
