"""Let the examples in the docstrings, the README and docs/ run as tests."""

import os

import pytest

import treecenter

os.environ["MPLBACKEND"] = "Agg"
os.environ["TREECENTER_DEBUG"] = "1"  # A fault must fail a test, not become a message.


@pytest.fixture(autouse=True)
def _examples(request, doctest_namespace):
    if isinstance(request.node, pytest.DoctestItem):
        doctest_namespace["tc"] = treecenter
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
