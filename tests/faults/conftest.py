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
        return [
            (" ".join(map(str, record["vertices"])), record["radius"]) for record in result.records
        ]

    return center


@pytest.fixture
def median(run, write):
    """The (median, total) and what was said. Text has ' / ' between its lines."""

    def median(network, vertices, *flags, command="median"):
        network, vertices = (
            write(one.replace(" / ", "\n") + "\n", name) if isinstance(one, str) else one
            for one, name in ((network, "t.csv"), (vertices, "v.csv"))
        )
        flags += () if vertices is None else ("--vertices", vertices)
        result = run(command, network, "--json", *flags)
        median.said = result.err
        if result.status:
            return None
        (median.record,) = result.records
        return " ".join(map(str, median.record["vertices"])), pytest.approx(median.record["total"])

    return median
