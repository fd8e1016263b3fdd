"""Compile the kernels. TREECENTER_CHECKED=1 turns bounds checks on."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("TREECENTER_CHECKED") == "1"
PACKAGE = "treecenter._kernels"
KERNELS = Path("src/treecenter/_kernels")
BUILD = "build/checked" if CHECKED else "build/release"
# Without fused multiply-add, every platform rounds alike.
FLAGS = [] if sys.platform == "win32" else ["-O3", "-g0", "-ffp-contract=off"]
# GCC would unroll the loops over 16 lanes, or those around them, before it could vectorize them.
NO_UNROLLING = ["--param=max-completely-peel-times=8", "--param=unroll-jam-max-unroll=1"]
FOR_LANES = [*NO_UNROLLING, "-fno-trapping-math"] if FLAGS else []  # No result changes.

modules = [
    Extension(
        f"{PACKAGE}.{pxd.parent.name}.{pxd.stem}",
        [str(pxd.with_suffix(".py"))],
        extra_compile_args=FLAGS + FOR_LANES if pxd.stem in ("sweeps", "lanes") else FLAGS,
    )
    for pxd in sorted(KERNELS.glob("*/*.pxd"))
]
shared = Extension(f"{PACKAGE}._shared", [f"{BUILD}/_shared.c"], extra_compile_args=FLAGS)

setup(
    ext_modules=cythonize(
        [*modules, shared],
        build_dir=BUILD,
        include_path=["src"],
        shared_utility_qualified_name=shared.name,
        compiler_directives={
            "language_level": 3,
            "infer_types": True,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
        },
    ),
    options={"build": {"build_base": BUILD}, "build_ext": {"parallel": os.cpu_count()}},
)
