"""The manual's terminal transcripts are true, and its reference is whole."""

import re
import shlex
from pathlib import Path

import pytest

import treecenter as tc
from treecenter._cli import arguments
from treecenter._read.osm.speeds import default_speeds

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
TRANSCRIPTS = [
    pytest.param(transcript, id=name)
    for name, path in PAGES.items()
    for transcript in re.findall(r"```console\n(.*?)```", path.read_text("utf-8"), re.S)
]


@pytest.mark.parametrize("transcript", TRANSCRIPTS)
def test_transcripts(run, write, monkeypatch, tmp_path, transcript):
    monkeypatch.chdir(tmp_path)
    for step in re.split(r"^\$ ", transcript, flags=re.M)[1:]:
        command, _, shown = step.partition("\n")
        program, *words = shlex.split(command)
        if program == "cat":
            write(shown, words[0])
        else:
            assert run(*words) == (0, shown, "")


def test_every_public_name_is_in_the_reference():
    page = PAGES["python.md"].read_text("utf-8")
    assert [name for name in tc.__all__ if not re.search(rf"`{name}\b", page)] == []


@pytest.mark.parametrize("command", arguments.COMMANDS)
def test_every_command_and_option_is_in_the_reference(run, command):
    page = PAGES["commands.md"].read_text("utf-8")
    named = {command, *re.findall(r"--[a-z-]{2,}[a-z]", run(command, "--help").out)}
    assert [name for name in named if f"`{name}" not in page] == []


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!https:)([^)#]+)#?([^)]*)\)", PAGES[page].read_text("utf-8")
    ):
        path = PAGES[page].parent / target
        assert path.exists()
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in path.read_text("utf-8").lower()


def test_the_table_of_speeds_is_the_one_in_use():
    rows = re.findall(
        r"^\| (`.*?) \| (\S+) \| (\S+) \| (\S+) \|$", PAGES["streets.md"].read_text("utf-8"), re.M
    )
    for i, mode in enumerate(("drive", "walk", "bike"), 1):
        listed = {
            kind: None if row[i] == "-" else float(row[i])
            for row in rows[1:]
            for kind in re.findall(r"`(\w+)`", row[0].partition("(")[0])
        }
        assert listed == default_speeds(mode)
