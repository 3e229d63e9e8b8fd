import pytest
from hypothesis import HealthCheck, settings

from zerove import _kernel

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(params=_kernel.vector_paths())
def vector_path(request, monkeypatch):
    monkeypatch.setenv("ZEROVE_SIMD", request.param)
