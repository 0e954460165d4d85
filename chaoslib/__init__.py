"""Lyapunov exponents of maps: the helper package of the Describing Chaos course.

To read it, start with maps.py, orbits.py and exponents.py; _growth.py holds the inner loops.
"""

from chaoslib.estimate import Estimate
from chaoslib.exponents import benettin, kaplan_yorke, lyapunov_1d, qr_spectrum
from chaoslib.maps import Map, henon, logistic
from chaoslib.orbits import orbit

__all__ = [
    "Estimate",
    "Map",
    "benettin",
    "henon",
    "kaplan_yorke",
    "logistic",
    "lyapunov_1d",
    "orbit",
    "qr_spectrum",
]
