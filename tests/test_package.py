"""The package as a whole: its examples, its imports, and its build."""

import doctest
import inspect
import os
import pickle
import subprocess
import sys

import numpy as np
import pytest

import treecenter as tc
from treecenter._kernels.trees import sums


@pytest.mark.parametrize("name", tc.__all__)
def test_docstring_examples(name):
    public = getattr(tc, name)
    assert public.__doc__ and pickle.loads(pickle.dumps(public)) is public
    assert not isinstance(public, type) or public.__module__ == "treecenter"
    examples = doctest.DocTestFinder().find(public, name, module=False, globs={"tc": tc})
    results = [doctest.DocTestRunner().run(example) for example in examples]
    assert sum(result.failed for result in results) == 0
    assert not inspect.isfunction(public) or sum(result.attempted for result in results) > 0


def imported_by(code):
    script = f"import sys\n{code}\nprint(*sys.modules, file=sys.stderr)"
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    return {name.partition(".")[0] for name in done.stderr.split()}


def test_heavy_libraries_load_only_when_needed(write):
    heavy = {"pandas", "matplotlib", "networkx", "scipy", "shapely", "openpyxl", "distributed"}
    heavy |= {"highspy", "bokeh", "pandapower", "geopandas", "rasterio"}
    assert not imported_by("from treecenter import *") & {*heavy, "pyarrow", "cython"}
    assert not imported_by("import networkx") & {"treecenter", "numpy"}
    rows = "".join(f"v{i};v{i + 1};0,5\n" for i in range(5000))
    edges, vertices = write("source;target;length\n" + rows), write("id,demand\nv1,2\n", "v.csv")
    command = ["k-center", str(edges), "-k2", "--vertices", str(vertices), "--existing", "v7"]
    assert not imported_by(f"from treecenter._cli import main\nassert not main({command})") & heavy


def test_the_kernels_are_compiled():
    assert not sums.__file__.endswith(".py")


@pytest.mark.skipif(not os.environ.get("TREECENTER_CHECKED"), reason="`make checked` runs this")
def test_the_checked_build_checks_bounds():
    with pytest.raises(IndexError):
        sums.depths(np.array([-1, 5], np.int32), np.ones(2))
