import os

import lab_driver
import matplotlib
import pytest
from hypothesis import settings

os.environ["_CHAOSLIB_PATIENCE_SECONDS"] = "inf"
matplotlib.use("agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="module")
def browser():
    if lab_driver.CHROMIUM is None:
        pytest.skip("the browser tests need `chromium` on PATH")
    with lab_driver.chromium() as running:
        yield running
