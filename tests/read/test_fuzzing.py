import io
import random
import warnings

import pytest
from fuzzing import TEXT, attempt, mutated

import treecenter as tc


@pytest.mark.parametrize("format", [*TEXT, "xlsx", "parquet"])
def test_damaged_files_raise_only_input_errors(format):
    read = [attempt(format, seed) for seed in range(200)]
    assert 0 < sum(read) < len(read)


@pytest.mark.parametrize(
    "table",
    [
        b"site,customer,minutes,demand\nN,a,4.5,1\nN,b,9,2\nS,a,NA,1\nS,b,3,2\n",
        b"id,N,S,W,x,y\na,4.5,11,,0,1\nb,9,6.5,2,1,1\nc,1,5,8,2,0\nd,7,3,2,5,5\n",
        b",1,2,3\n1,0,4,9\n2,5,0,3\n3,9,2,0\n",
        b"1 1 5\n1 2 6\n2 1 8\n2 2 9\n",
    ],
)
def test_damaged_matrices_raise_only_input_errors(table):
    read = 0
    for seed in range(150):
        with warnings.catch_warnings(action="ignore", category=tc.InputWarning):
            try:
                matrix = tc.load_matrix(io.BytesIO(mutated(table, random.Random(seed))))
                read += tc.max_cover(matrix, 2, 5).optimal
            except tc.InputError:
                pass
    assert 0 < read < 150
