"""Many files give the same output in one process, on local cores and on a Dask cluster."""

import json
import os
import subprocess
import sys
from contextlib import ExitStack

import pytest
from processes import has_open, wait_for


def ladder(tips):
    return "(" * (tips - 1) + "t0:1" + "".join(f",t{i}:{i % 7}):1" for i in range(1, tips)) + ";"


@pytest.fixture
def folder(write, tmp_path, monkeypatch):
    """Files of uneven size, so that they finish out of order; one is bad and one warns."""
    for i in range(40):
        write(ladder(20_000 if i % 3 == 0 else 10 + i), f"trees/{i:02}.nwk")
    (
        write("(A,B", "trees/07.nwk"),
        write("(A,B);(C,D);", "trees/08.nwk"),
        write("notes", "trees/README"),
    )
    monkeypatch.chdir(tmp_path)
    return "trees"


def test_folders_globs_and_jobs(run, folder):
    alone = run("center", folder, "--json")
    files = [json.loads(line)["file"] for line in alone.out.splitlines()]
    assert (alone.status, files, len(files)) == (1, sorted(files), 40)
    assert "error: trees/07.nwk, line 1" in alone.err
    assert run("center", "trees/*.nwk", "--json") == alone
    assert run("center", folder, "--json", "--jobs", 2) == alone


def test_tables_are_the_same_with_jobs(run, folder, tmp_path):
    for jobs in (1, 2):
        run("k-center", "trees/0*.nwk", "-k3", "--jobs", jobs, "-o", f"{jobs}.csv")
    assert (tmp_path / "1.csv").read_bytes() == (tmp_path / "2.csv").read_bytes() != b""


@pytest.mark.skipif(sys.platform != "linux", reason="finds the busy worker through /proc")
def test_a_cluster_that_loses_a_worker(run, folder, tmp_path):
    """A worker is killed while it reads one file, which is a named pipe until then."""
    import distributed

    alone = run("center", folder, "--json")
    files = sorted(str(path.relative_to(tmp_path)) for path in (tmp_path / folder).glob("*.nwk"))
    held, spare = tmp_path / files[20], tmp_path / "spare"
    held.rename(spare)
    os.mkfifo(held)

    with ExitStack() as stack:

        def start(*arguments, **settings):
            process = stack.enter_context(
                subprocess.Popen([sys.executable, "-m", *map(str, arguments)], **settings)
            )
            stack.callback(process.kill)
            return process

        card, elsewhere = (
            tmp_path / "scheduler.json",
            {"cwd": tmp_path / folder, "stderr": subprocess.DEVNULL},
        )
        local = (
            "--host",
            "127.0.0.1",
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
            "--scheduler-file",
            card,
        )
        start("dask", "scheduler", "--port", 0, *local, **elsewhere)
        workers = [
            start("dask", "worker", "--nthreads", 1, "--no-nanny", *local, **elsewhere)
            for _ in "12"
        ]
        address = json.loads(wait_for(lambda: card.exists() and card.read_text()))["address"]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)

        # Open for writing too, so that a reader gets in but never sees the end.
        stack.callback(os.close, os.open(held, os.O_RDWR))
        piped = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        command = start("treecenter", "center", *files, "--json", "--scheduler", address, **piped)

        victim = wait_for(
            lambda: next((w for w in workers if has_open(w.pid, held.resolve())), None)
        )
        spare.replace(held)
        victim.kill()
        out, err = command.communicate(timeout=120)
        assert [worker.poll() is None for worker in workers].count(True) == 1
    assert (command.returncode, out, err) == alone
