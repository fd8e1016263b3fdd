"""No name, stream or failure harms an input, leaves a false 'Wrote', or waits in silence."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import threading
from contextlib import ExitStack
from pathlib import Path

import pytest
from layers import layer, lines
from processes import has_open, wait_for

import treecenter as tc

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses pipes, signals and /proc")
COMMAND = [sys.executable, "-m", "treecenter"]
EDGES = "source,target\na,b\nb,c\n"


def command(*arguments, **settings):
    settings = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | settings
    return subprocess.run([*COMMAND, *map(str, arguments)], text=True, timeout=100, **settings)


def feed(pipe, content):
    os.mkfifo(pipe)
    threading.Thread(target=pipe.write_bytes, args=[content], daemon=True).start()
    return pipe


@pytest.mark.parametrize("stem", ["sites!x", "a?b;c#d", "s3:x", "file:x", "50%41 é", "n" * 240])
def test_any_name_is_just_a_name(run, tmp_path, monkeypatch, stem):
    monkeypatch.chdir(tmp_path)
    source = layer(tmp_path / "x.gpkg", lines("0 0, 3 4"))
    before = source.read_bytes()
    for suffix in (".gpkg", ".parquet", ".csv", ".xlsx"):
        assert f"Wrote {stem}{suffix}" in run("diameter", "x.gpkg", "-o", stem + suffix).out
        assert Path(stem + suffix).stat().st_size
    assert source.read_bytes() == before
    assert tc.diameter(tc.load(stem + ".gpkg", ignore="length")).length == 1
    for part in layer(tmp_path / "r.shp", lines("0 0, 3 4")).parent.glob("r.*"):
        part.rename(stem + part.suffix)
    assert tc.diameter(tc.load(stem + ".shp")).length == 5


def test_streams(write, tmp_path):
    edges, tree, log = write(EDGES), write("(A:1,B:3);", "t.nwk"), write("old\n", "log")
    with edges.open() as given:
        assert "is an input" in command("center", "-", "-o", edges, stdin=given).stderr
    with log.open("a") as end:
        assert command("reroot", tree, "-o", "/dev/stdout", stdout=end).returncode == 0
    with tree.open("a") as end:
        assert "goes to an input" in command("reroot", tree, stdout=end).stderr
    with Path("/dev/full").open("w") as full:
        failed = command("center", edges, "-o", tmp_path / "o.csv", stdout=full)
    assert (failed.returncode, "standard output: No space" in failed.stderr) == (1, True)
    texts = [path.read_text() for path in (edges, tree, log)]
    assert texts == [EDGES, "(A:1,B:3);", "old\n(A:2,B:2);\n"]
    with tree.open() as opened, pytest.raises(tc.InputError, match="is an input"):
        tc.reroot(opened, tree)


def test_links(run, write, tmp_path, monkeypatch):
    edges, loop = write(EDGES), tmp_path / "loop.csv"
    loop.symlink_to(loop)
    for arguments in ([edges, "-o", loop], [loop], [edges, "--vertices", loop]):
        status, out, err = run("center", *arguments)
        assert (status, out, "loop.csv" in err, "symbolic links" in err) == (1, "", True, True)

    shapes = layer(tmp_path / "r.shp", lines("0 0, 3 4"))
    (tmp_path / "side.csv").symlink_to(tmp_path / "r.dbf")
    (tmp_path / "a.png").symlink_to(tmp_path / "a.csv")
    (tmp_path / "full.csv").symlink_to("/dev/full")
    os.mkfifo(tmp_path / "pipe.csv")
    monkeypatch.setattr("treecenter._show.atomic._WAIT_FOR_READER", 0.1)
    for flags, words in (
        (["-o", tmp_path / "side.csv"], "is an input"),
        (["-o", tmp_path / "a.csv", "--plot", tmp_path / "a.png"], "are one file"),
        (["-o", tmp_path / "full.csv"], "No space left"),
        (["-o", tmp_path / "pipe.csv"], "nothing reads"),
    ):
        status, out, err = run("center", shapes, *flags)
        assert (status, "Wrote" in out, words in err) == (1, False, True)


@pytest.mark.parametrize(
    ("name", "limit"),
    [("o.gpkg", 30_000), ("o.gpkg", 90_000), ("o.pdf", 999), ("o.xlsx", 999), ("o.parquet", 999)],
)
def test_a_full_disk(tmp_path, name, limit):
    import resource

    def fill():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    source = layer(tmp_path / "x.gpkg", lines("0 0, 3 4"))
    flag = "--plot" if name == "o.pdf" else "-o"
    done = command("center", source, flag, tmp_path / name, preexec_fn=fill)
    assert (done.returncode, "Wrote" in done.stdout, list(tmp_path.iterdir())) == (
        1,
        False,
        [source],
    )
    assert f"error: cannot write {tmp_path / name}" in done.stderr
    assert "Traceback" not in done.stderr


def test_what_can_be_read_once(run, write, tmp_path):
    package = layer(tmp_path / "n.gpkg", lines("0 0, 3 4"), name="pipes")
    layer(package, ["POINT (3 4)"], name="homes")
    pipe = feed(tmp_path / "pipe", package.read_bytes())
    assert run("center", pipe, "--vertices", pipe, "--json").records[0]["vertices"] == ["1"]

    files = write(EDGES, "1.csv"), write(EDGES, "2.csv")
    for jobs in (1, 2):
        done = command(
            "center", *files, "--vertices", "-", "--json", "--jobs", jobs, input="id,demand\nc,1\n"
        )
        assert [json.loads(line)["vertices"] for line in done.stdout.splitlines()] == [["c"]] * 2
    sites = feed(tmp_path / "sites", b"id,note\na,x\n")
    assert [r["radius"] for r in run("assign", *files, "--sites", sites, "--json").records] == [
        2,
        2,
    ]


@pytest.fixture
def stalled(write, tmp_path):
    """A run on 20 files in which a worker waits on the fourth; and that worker."""
    files = [write(EDGES, f"in/{i:02}.csv") for i in range(20)]
    files[3].unlink(), os.mkfifo(files[3])
    holder = os.open(files[3], os.O_RDWR)
    arguments = [*COMMAND, "center", *files, "--json", "--jobs", "2", "-o", tmp_path / "o.csv"]
    with subprocess.Popen(
        arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:

        def children():
            return Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()

        def reader():
            for child in children():
                with contextlib.suppress(FileNotFoundError):  # It may end as we look.
                    if has_open(child, files[3]):
                        return int(child)
            return None

        try:
            yield process, wait_for(reader)
        finally:
            process.kill()
    os.close(holder)


def test_a_dead_worker_takes_only_its_file(stalled):
    process, worker = stalled
    os.kill(worker, signal.SIGKILL)
    out, err = process.communicate(timeout=100)
    assert (process.returncode, len(out.splitlines())) == (1, 19)
    assert "03.csv: its worker died (killed by signal 9)" in err


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
def test_a_signal_cleans_up(stalled, tmp_path, number):
    process, worker = stalled
    if signal.getsignal(number) == signal.SIG_IGN:
        pytest.skip("the tests run with this signal ignored")
    process.send_signal(number)
    assert (process.communicate(timeout=100)[1], process.returncode) == ("", 128 + number)
    assert not Path(f"/proc/{worker}").exists()
    assert [path.name for path in tmp_path.iterdir()] == ["in"]


@pytest.fixture
def cluster(tmp_path):
    """A scheduler on this machine, and a function that starts a worker after some code."""
    card = tmp_path / "scheduler.json"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:

        def start(*arguments, code="pass"):
            script = f"import sys; {code}; from dask.__main__ import main; main()"
            words = [sys.executable, "-c", script, *arguments, *local, "--scheduler-file", card]
            process = stack.enter_context(subprocess.Popen(words, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        scheduler = start("scheduler", "--port", "0")
        address = json.loads(wait_for(lambda: card.exists() and card.read_text()))["address"]
        yield scheduler, address, lambda code="pass": start("worker", "--no-nanny", code=code)


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("sys.modules['treecenter'] = None", "cannot import treecenter"),
        (
            "import treecenter; treecenter.__version__ = '0.0.1'",
            f"0.0.1, but this is {tc.__version__}",
        ),
        ("import distributed; distributed.__version__ = '2020.1'", "distributed 2020.1, but this"),
    ],
)
def test_an_unfit_worker(run, write, cluster, code, words):
    _, address, start_worker = cluster
    start_worker(code)
    status, out, err = run("center", write(EDGES), "--scheduler", address)
    assert (status, out, words in err) == (1, "", True)


def test_no_worker_and_a_dying_scheduler(run, write, tmp_path, cluster, monkeypatch):
    scheduler, address, start_worker = cluster
    with monkeypatch.context() as patch:
        patch.setattr("treecenter._cli.cluster._PATIENCE", 2)
        status, _, err = run("center", write(EDGES), "--scheduler", address)
    assert (status, "has no worker; waiting" in err, "no worker came" in err) == (1, True, True)

    worker, pipe = start_worker(), tmp_path / "pipe.csv"
    os.mkfifo(pipe)
    holder = os.open(pipe, os.O_RDWR)

    def kill_once_busy():
        wait_for(lambda: has_open(worker.pid, pipe))
        scheduler.kill()

    threading.Thread(target=kill_once_busy, daemon=True).start()
    status, _, err = run("center", pipe, "--scheduler", address)
    os.close(holder)
    assert (status, "has stopped answering" in err) == (1, True)
