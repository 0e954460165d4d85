import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from chaoslib import Map, henon, qr_spectrum

QUIET = pytest.mark.filterwarnings("ignore::UserWarning")


@given(a=st.floats(0, 1), size=st.floats(1e-6, 0.3), sign=st.sampled_from([1, -1]))
def test_the_exponents_sum_to_the_log_determinant(a, size, sign):
    spectrum = qr_spectrum(henon(a, sign * size), (0.1, 0.1), 500)
    assert spectrum.value.sum() == pytest.approx(math.log(size), abs=1e-9)


@given(shear=st.floats(-1, 1), scale=st.floats(0.2, 5), a=st.sampled_from([0.2, 0.5, 1.0, 1.4]))
def test_exponents_survive_a_change_of_coordinates(shear, scale, a):
    y = "(v - c*u^2)/s"  # u = x and v = s y + c x²
    new_u = f"(1 + {y} - a*u^2)"
    bent = Map([new_u, f"s*0.3*u + c*{new_u}^2"], "u v", {"a": a, "c": shear, "s": scale})
    one, other = qr_spectrum(henon(a), (0, 0), 20_000), qr_spectrum(bent, (0, 0), 20_000)
    assert np.all(abs(one.value - other.value) < 5 * np.hypot(one.error, other.error) + 5e-4)


@QUIET
@settings(max_examples=15)
@given(
    st.lists(st.tuples(st.floats(0, 2), st.floats(-0.5, 0.5)), min_size=1, max_size=24),
    st.integers(1, 300),
)
def test_a_batch_equals_its_members(pairs, steps):
    pairs = (pairs * 24)[: len(pairs) + 16 * (steps % 2)]  # wide batches take another path
    batch = qr_spectrum(henon(*np.transpose(pairs)), (0.1, 0.1), steps)
    for i, (a, b) in enumerate(pairs):
        member = qr_spectrum(henon(a, b), (0.1, 0.1), steps)
        assert batch.status[i] == member.status
        assert batch.value[i] == pytest.approx(member.value, abs=1e-9, nan_ok=True)
        assert batch.error[i] == pytest.approx(member.error, abs=1e-9, nan_ok=True)


WORDS = [*"xa20+-*/^(),|<%π² ", "0.5", "1e300", "sin(", "log(", "min(", "Piecewise((", "True"]
FORMS = ["({}+{})", "({}-{})", "({}*{})", "({}/{})", "({})^({})", "mod({},{})", "max({},{})"]
FORMS += ["log({},{})", "atan2({},{})", "Piecewise(({0},{1}<x),({1},True))", "abs({})", "sqrt({})"]
FORMS += ["exp({})", "floor({})", "tan({})", "acos({})", "cbrt({})"]
WELL_FORMED = st.recursive(
    st.sampled_from(["x", "x", "a", "0", "1", "-2", "0.5", "999", "pi"]),
    lambda inner: st.builds(str.format, st.sampled_from(FORMS), inner, inner),
    max_leaves=8,
)


@QUIET
@settings(max_examples=600)
@given(
    st.text(max_size=20) | st.lists(st.sampled_from(WORDS), max_size=12).map("".join) | WELL_FORMED
)
def test_any_text_gives_a_map_or_a_clear_error(text):
    try:
        system = Map(text, "x", {"a": 0.7})
    except ValueError as error:
        assert str(error).startswith(("Cannot read", "equations"))
    else:
        assert qr_spectrum(system, 0.3, 5, transient=0).status in (
            "ok",
            "escaped",
            "stuck",
            "superstable",
        )
