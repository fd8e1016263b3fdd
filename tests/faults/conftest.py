import pytest


@pytest.fixture
def center(run, write):
    """Each tree's (center, radius) and what was said, for a file with ' / ' between its lines."""

    def center(text, *flags, name="t.csv", vertices=None):
        if vertices is not None:
            flags += ("--vertices", write(vertices.replace(" / ", "\n") + "\n", "v.csv"))
        if isinstance(text, str):
            text = write(text.replace(" / ", "\n") + "\n", name)
        result = run("center", text, "--json", *flags)
        center.said = result.err
        if result.status:
            return None
        center.record = result.records[0]
        return [(" ".join(record["vertices"]), record["radius"]) for record in result.records]

    return center
