"""Print the lowest versions that pyproject.toml allows, or with --check see that they are here."""

import sys
import tomllib
from importlib.metadata import version
from pathlib import Path

from packaging.requirements import Requirement
from packaging.version import Version

ROOT = Path(__file__).resolve().parents[1]


def declared() -> list[Requirement]:
    """What the build, the package and every extra require."""
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text())
    project = settings["project"]
    groups = [settings["build-system"]["requires"], project["dependencies"]]
    groups += project["optional-dependencies"].values()
    every = [Requirement(line) for group in groups for line in group]
    return [one for one in every if one.name != project["name"]]


def floor(requirement: Requirement) -> Version:
    bounds = [bound.version for bound in requirement.specifier if bound.operator == ">="]
    if len(bounds) != 1:
        sys.exit(f"{requirement} has no lowest version; give it one with >= in pyproject.toml")
    return Version(bounds[0])


def print_pins() -> None:
    for one in declared():
        extras = f"[{','.join(sorted(one.extras))}]" if one.extras else ""
        print(f"{one.name}{extras}=={floor(one)}")


def check() -> None:
    import treecenter

    faults = [
        f"{one.name} is {version(one.name)}, and not {floor(one)}"
        for one in declared()
        if Version(version(one.name)) != floor(one)
    ]
    if not Path(treecenter.__file__).is_relative_to(sys.prefix):
        faults.append(f"treecenter comes from {treecenter.__file__}, and not from {sys.prefix}")
    if faults:
        sys.exit("\n".join(faults))
    print("Lowest versions:", ", ".join(f"{one.name} {version(one.name)}" for one in declared()))


if __name__ == "__main__":
    if "--check" in sys.argv:
        check()
    else:
        print_pins()
