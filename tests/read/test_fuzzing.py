import pytest
from fuzzing import TEXT, attempt


@pytest.mark.parametrize("format", [*TEXT, "xlsx", "parquet"])
def test_damaged_files_raise_only_input_errors(format):
    read = [attempt(format, seed) for seed in range(200)]
    assert 0 < sum(read) < len(read)
