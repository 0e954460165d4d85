import numpy as np
import pytest

from chaoslib import Map, henon, logistic, orbit


def test_same_bits_as_the_loop_written_by_hand():
    x, y, z = 0.1, 0.1, 0.1
    for _ in range(70_000):
        x, y, z = 1 + y - 1.4 * (x * x), 0.3 * x, 3.9 * z * (1 - z)
    assert orbit(henon(), (0.1, 0.1), 70_000)[-1].tolist() == [x, y]
    assert orbit(logistic(3.9), 0.1, 0, transient=70_000).tolist() == [z]


@pytest.mark.parametrize("transient", [0, 1, 32_768, 40_000])
def test_the_transient_is_cut_from_the_front(transient):
    whole = orbit(henon(), (0, 0), transient + 5)
    assert np.array_equal(orbit(henon(), (0, 0), 5, transient=transient), whole[transient:])


def test_shapes():
    assert orbit(logistic(), 0.1, 0).tolist() == [0.1]
    assert orbit(logistic([3, 4]), [[0.1], [0.2], [0.3]], 5).shape == (6, 3, 2)
    assert orbit(henon([1.0, 1.2, 1.4]), (0, 0), 5).shape == (6, 3, 2)
    assert orbit(Map(["1", "x"], "x y"), np.zeros((50, 2)), 2)[-1].tolist() == [[1, 1]] * 50


def test_an_escape_is_nan_from_then_on():
    with pytest.warns(UserWarning, match="escaped"):
        xs = orbit(Map("1/x"), 0, 40_000)
    assert xs[0] == 0 and np.isnan(xs[1:]).all()
    assert np.isnan(orbit(logistic([4, 4.1]), 0.1, 1000)[-1]).tolist() == [False, True]
