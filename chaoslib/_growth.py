"""The inner loops: how much a run of Jacobians stretches lengths, areas and volumes.

Both classes take Jacobians a block at a time, shaped (n, n, time, cells), and return the block's
sum of ln|R_ii| for i = 1..count, shaped (count, cells). `PlainQR` is lesson 07's loop.
`FastVolumes` gets the same numbers with far fewer calls to NumPy.
"""

from functools import cache
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from chaoslib._inputs import Floats

LARGEST_FAST_DIMENSION = 4  # beyond it, the matrices of minors grow larger than QR's


@cache
def generic_frame(n: int) -> Floats:
    """Fixed orthonormal columns that line up with no axis or diagonal."""
    return np.asarray(np.linalg.qr(np.random.default_rng(0).random((n, n)) - 0.3)[0], dtype=float)


class PlainQR:
    """Equation 17: at each step factor J Q = Q' R, and add up ln|R_ii|."""

    def __init__(self, n: int, count: int, cells: int) -> None:
        self.frame = np.tile(generic_frame(n)[:, :count], (cells, 1, 1))

    def stretch(self, jacobians: Floats) -> Floats:
        diagonals = []
        for jacobian in np.ascontiguousarray(jacobians.transpose(2, 3, 0, 1)):
            self.frame, r = np.linalg.qr(jacobian @ self.frame)
            diagonals.append(r.diagonal(axis1=1, axis2=2))
        return np.asarray(np.log(np.abs(diagonals)).sum(axis=0).T)


class FastVolumes:
    """The product R_11 ⋯ R_kk is the growth of a k-volume, so follow the volumes directly.

    The k × k minors of a frame's first k columns form a vector whose length is their volume,
    and a Jacobian moves that vector by its own matrix of k × k minors. So each volume needs only
    Benettin's method, which (unlike QR) loses nothing when many steps are multiplied first.
    """

    def __init__(self, n: int, count: int, cells: int, interval: int) -> None:
        self.interval = interval
        self.generic = [m[:, 0] for m in minors(generic_frame(n)[..., None], count)]
        self.vectors = [np.tile(vector, cells) for vector in self.generic]

    def stretch(self, jacobians: Floats) -> Floats:
        volumes = []
        for k, matrices in enumerate(minors(jacobians, len(self.vectors))):
            vector, log_scale = carry(matrices, self.vectors[k], self.interval)
            length = np.linalg.norm(vector, axis=0)
            # A vector squashed to zero starts afresh, in case that was only the transient.
            self.vectors[k] = np.where(length > 0, vector / length, self.generic[k])
            volumes.append(log_scale + np.log(length))
        return from_volumes(np.array(volumes))


def from_volumes(log_volumes: Floats) -> Floats:
    """Each direction's share of the growth of the 1-, 2-, ... dimensional volumes."""
    shares = log_volumes.copy()
    for k in range(1, len(shares)):
        flattened = shares[k - 1] == -np.inf
        shares[k] = np.where(flattened, -np.inf, log_volumes[k] - log_volumes[k - 1])
    return shares


def minors(matrix: Floats, largest: int) -> list[Floats]:
    """The matrices of 1 × 1, 2 × 2, ... minors, each by Laplace expansion of the one before."""
    n, result = len(matrix), [matrix]
    for k in range(2, largest + 1):
        smaller = {rows: i for i, rows in enumerate(combinations(range(n), k - 1))}
        subsets = list(combinations(range(n), k))
        minor = np.empty((len(subsets), len(subsets), *matrix.shape[2:]))
        for i, rows in enumerate(subsets):
            for j, columns in enumerate(subsets):
                terms = [
                    matrix[rows[0], c]
                    * result[-1][smaller[rows[1:]], smaller[columns[:m] + columns[m + 1 :]]]
                    for m, c in enumerate(columns)
                ]
                total = sum(terms[::2]) - sum(terms[1::2])
                # What cancels to within rounding is zero: the map flattens this volume.
                minor[i, j] = np.where(np.abs(total) < 1e-15 * np.abs(terms[0]), 0.0, total)
        result.append(minor)
    return result


def carry(matrices: Floats, vector: Floats, interval: int) -> tuple[Floats, Floats]:
    """The vector after all of the matrices, and the log of a factor taken out on the way."""
    steps, cells = matrices.shape[2:]
    moved, log_scale = vector, np.zeros(cells)
    hard: slice | NDArray[np.intp] = slice(None)
    if steps <= min(interval, cells):  # a wide, short block is quickest taken step by step
        for t in range(steps):
            moved = np.einsum("ijc,jc->ic", matrices[:, :, t], moved)
        hard = np.flatnonzero(~(np.abs(np.log10(np.abs(moved).max(axis=0))) < 100))
        if not hard.size:
            return moved, log_scale
    matrix, log_scale[hard] = product(matrices[..., hard], interval)
    moved = moved.copy()
    moved[:, hard] = np.einsum("ijc,jc->ic", matrix, vector[:, hard])
    return moved, log_scale


def product(matrices: Floats, interval: int) -> tuple[Floats, Floats]:
    """J_last ⋯ J_first, as a matrix of modest size and the log of the factor taken out of it.

    Neighbours are multiplied in pairs, then pairs of pairs, and so on. No more than `interval`
    of them are multiplied without rescaling.
    """
    scalar = len(matrices) == 1
    if scalar and interval == 1:
        return np.sign(matrices).prod(axis=2), np.log(np.abs(matrices[0, 0])).sum(axis=0)
    partial, span, log_scale = matrices, 1, np.zeros(matrices.shape[-1])
    while True:
        count = partial.shape[2]
        if 2 * span > interval or count == 1:
            size = np.abs(partial).max(axis=(0, 1))
            log_scale += np.log(size if interval == 1 else size * (size > 1e-200)).sum(axis=0)
            partial = partial / np.where(size > 0, size, 1.0)
        if count == 1:
            break
        later, earlier = partial[:, :, 1::2], partial[:, :, :-1:2]
        pairs = later * earlier if scalar else np.einsum("ij...,jk...->ik...", later, earlier)
        partial = np.concatenate([pairs, partial[:, :, -1:]], axis=2) if count % 2 else pairs
        span *= 2
    matrix, out_of_range = partial[:, :, 0], np.flatnonzero(~np.isfinite(log_scale))
    if interval > 1 and out_of_range.size:
        matrix[..., out_of_range], log_scale[out_of_range] = product(matrices[..., out_of_range], 1)
    return matrix, log_scale
