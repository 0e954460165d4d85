import numpy as np
import pytest

from chaoslib import Estimate


@pytest.mark.parametrize(
    "value, error, status, text",
    [
        (0.419153, 0.00037, "ok", "0.4192 ± 0.0004"),
        (0.419153, 0.00097, "ok", "0.419 ± 0.001"),
        (-0.00001, 0.02, "ok", "0.00 ± 0.02"),
        (-17.6, 3.2, "ok", "-18 ± 3"),
        (-0.6931471805599453, 1e-17, "ok", "-0.693147"),
        (0.4321, np.nan, "ok", "0.4 ± unknown"),
        (np.nan, np.nan, "escaped", "nan (escaped)"),
        (np.array([0.4012, -np.inf]), np.array([0.003, 0]), "ok", "0.401 ± 0.003, -inf"),
    ],
)
def test_prints_only_supported_digits(value, error, status, text):
    assert str(Estimate(value, error, status, np.array([1]), np.array([value]))) == text
