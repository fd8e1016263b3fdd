import pytest
from forcing import forced_sweeps


@pytest.fixture(params=[False, True], ids=["plain", "swept"])
def either_way(request):
    with forced_sweeps(request.param):
        yield
