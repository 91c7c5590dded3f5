import os

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def kept_points(tmp_path, monkeypatch):
    """An empty folder for a calibration's finished points, in place of the user's."""
    monkeypatch.setattr("trussrel_gui.studies.calibration.points.user_cache_path", lambda *_, **__: tmp_path)
    return tmp_path / "calibration"
