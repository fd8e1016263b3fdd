"""Real networks, phylogenies, neurons and rivers against values found by brute force."""

import pytest

import treecenter as tc

FILES = [
    *(
        f"{name}.edges.csv"
        for name in ("case33bw", "mv_oberrhein", "ieee_european_lv", "forthnet", "carnet")
    ),
    "bats.nex",
    "GEBA.tree.newick",
    "GEBA.tree.nexus",
    "pythonidae.beast.summary.tre",
    "pythonidae.mb.con",
    "Bininda-emonds_2007_mammals.newick",
    "morph_ca1_n120.swc",
    "walker.gpkg",
    "walker.geojson",
]


def check(records, trees, prefix, vertices, values):
    assert len(records) == len(trees)
    for record, tree in zip(records, trees, strict=True):
        key = prefix + vertices
        assert record["size"] == tree["n_vertices"]
        assert len(record["vertices"]) == tree[f"{key}_count"]
        if key in tree:
            assert sorted(record["vertices"]) == tree[key]
        if f"{key}_lonlat" in tree:
            assert record["coordinates"] == [
                pytest.approx(xy, abs=1e-7) for xy in tree[f"{key}_lonlat"]
            ]
        for ours, theirs in values.items():
            assert record[ours] == pytest.approx(tree[prefix + theirs], rel=1e-9)


@pytest.mark.parametrize(("prefix", "flags"), [("", []), ("hop_", ["--hops"])])
@pytest.mark.parametrize("name", FILES)
def test_centers_and_medians(run, data, expected, name, prefix, flags):
    centers, medians = (
        run(command, data / name, "--json", *flags).records for command in ("center", "median")
    )
    check(centers, expected[name], prefix, "center", {"radius": "radius", "diameter": "diameter"})
    check(medians, expected[name], prefix, "median", {"total": "median_total"})


@pytest.mark.parametrize("name", FILES[:3])
def test_demand(run, data, expected, name):
    flags = "--json", "--vertices", data / name.replace("edges", "vertices")
    centers, medians = (
        run(command, data / name, *flags).records for command in ("center", "median")
    )
    check(centers, expected[name], "weighted_", "center", {"radius": "radius"})
    check(medians, expected[name], "weighted_", "median", {"total": "median_total"})


@pytest.mark.filterwarnings("ignore:.*not UTF-8", "ignore:.*leads to the tip")
@pytest.mark.parametrize("name", FILES[5:11])
def test_rerooting(data, expected, name, tmp_path):
    tc.reroot(data / name, tmp_path / name)
    assert tc.reroot(tmp_path / name).encode() == (tmp_path / name).read_bytes()
    before, after = (tc.load_forest(folder / name, tips=True) for folder in (data, tmp_path))
    for old, new, facts in zip(before, after, expected[name], strict=True):
        heights = [tc.assign(tree, tree.canonical()[1][:1]) for tree in (old, new)]
        assert tc.diameter(old).length == pytest.approx(facts["tip_to_tip"], rel=1e-9)
        assert heights[1].radius == pytest.approx(facts["tip_to_tip"] / 2, rel=1e-9)

        tips = [label for label, cost in zip(old.labels, heights[0].cost, strict=True) if cost]
        assert len(tips) == facts["n_tips"]
        ways = [
            dict(zip(t.labels, tc.assign(t, tips[:1]).distance, strict=True)) for t in (old, new)
        ]
        assert [ways[1][tip] for tip in tips] == pytest.approx([ways[0][tip] for tip in tips])


def test_a_backbone_with_cycles(run, data):
    path = data / "Abilene.graphml"
    assert "11 vertices, with 4 cycles" in run("center", path).out
    assert run("path-center", path, "--json").records[0]["optimal"]

    (solved,) = run("center", path, "--spanning-tree", "--id", "label", "--json").records
    assert (solved["size"], len(solved["dropped_edges"])) == (11, 4)
    assert "tree alone" in solved["note"]
    assert not solved["vertices"][0].isdigit()
    (facts,) = run("info", path, "--json").records
    assert [facts[key] for key in ("size", "edges", "pieces", "cycles")] == [11, 14, 1, 4]


def test_a_length_column_replaces_the_lines(run, data):
    (facts,) = run("info", data / "walker.gpkg", "--length", "LENGTHKM", "--json").records
    assert facts["total_length"] == pytest.approx(136.5, abs=0.05)


def test_the_demo_is_the_published_feeder(run, data):
    from treecenter._cli.demo import feeder

    published = tc.center(tc.load(data / "ieee_european_lv.edges.csv"))
    shipped = tc.center(feeder().replace(demand=None))
    assert shipped.vertices == published.vertices
    assert shipped.radius == pytest.approx(1000 * published.radius, rel=1e-5)


def test_clean_files_are_quiet(run, data):
    tables = [*data.glob("*.edges.csv"), *data.glob("networks/*.edges.csv")]
    others = ["morph_ca1_n120.swc", "GEBA.tree.newick"]
    others += [
        "roads/sydney.edges.csv.gz",
        "roads/SiouxFalls_net.tntp",
        "networks/orlib/pmed1.csv.gz",
    ]
    assert len(tables) == 10
    for path in tables:
        vertices = path.with_name(path.name.replace("edges", "vertices"))
        assert run("info", path, "--vertices", vertices)[::2] == (0, ""), path
    for name in others:
        assert run("info", data / name)[::2] == (0, ""), name
    for name in ("walker.gpkg", "walker.geojson"):  # The lines measure 123 km, and state 137.
        assert "'LENGTHKM' gives other lengths" in run("info", data / name).err
        assert run("info", data / name, "--length", "LENGTHKM")[::2] == (0, ""), name


def test_streets_as_osmnx_writes_them(run, data):
    """The people and the clinics are given once by their nearest nodes, and once by place."""
    roads = data / "roads"

    def assign(vertices, sites, *flags):
        files = "--vertices", roads / vertices, "--sites", roads / sites
        done = run("assign", roads / "poa.graphml.gz", "--json", *files, *flags)
        assert "'oneway' marks edges as one-way" in done.err
        return done.records[0]["total"]

    by_id = assign("poa.people.csv", "poa.candidates.csv")
    assert assign("poa.cells.gpkg", "poa.clinics.csv", "--demand=population") == by_id
