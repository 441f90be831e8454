import pytest
from hypothesis import HealthCheck, settings
from support.tools import program

settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="module")
def octave_where_needed(request):
    if "octave" in request.path.name or "matlab" in request.path.name:
        program("octave-cli")
