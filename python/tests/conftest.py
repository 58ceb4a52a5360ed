import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "urted",
    database=None,
    deadline=None,
    derandomize=True,
    max_examples=int(os.environ.get("URTED_EXAMPLES", "60")),
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("urted")


@pytest.fixture
def shared():
    """The folder of reference data."""
    if "URTED_SHARED" not in os.environ:
        pytest.skip("URTED_SHARED does not name the reference data")
    return Path(os.environ["URTED_SHARED"]) / "data"
