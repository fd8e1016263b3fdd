"""Cost matrices as routers, GIS and people write them."""

import io
import re

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import treecenter as tc

COSTS = {("a", "N"): 4.5, ("b", "N"): 9, ("c", "N"): 0, ("a", "S"): 11, ("c", "S"): 5}
LONG = pd.DataFrame(
    [(s, c, v) for (c, s), v in COSTS.items()], columns=["site", "customer", "cost"]
)
WIDE = LONG.pivot(index="customer", columns="site", values="cost")
BODY = "N,a,4.5 / N,b,9 / N,c,0 / S,a,11 / S,c,5"
TURNED = "a,N,4.5 / b,N,9 / c,N,0 / a,S,11 / c,S,5"


def text(lines):
    return io.StringIO(lines.replace(" / ", "\n") + "\n")


def load(lines, **options):
    if "vertices" in options:
        options["vertices"] = text(options["vertices"])
    return tc.load_matrix(text(lines), **options)


def pairs(matrix):
    return {
        (customer, site): cost
        for customer, row in zip(matrix.customers, matrix.to_numpy().tolist(), strict=True)
        for site, cost in zip(matrix.sites, row, strict=True)
        if cost < np.inf
    }


@pytest.mark.parametrize("frame", [LONG, WIDE.reset_index()], ids=["long", "wide"])
@pytest.mark.parametrize("name", ["m.csv", "m.tsv", "m.csv.gz", "m.parquet", "m.xlsx"])
def test_every_table_format(tmp_path, frame, name):
    path = tmp_path / name
    if name.endswith(("parquet", "xlsx")):
        frame.to_parquet(path) if name.endswith("parquet") else frame.to_excel(path, index=False)
    else:
        frame.to_csv(path, index=False, sep="\t" if name == "m.tsv" else ",")
    assert pairs(tc.load_matrix(path)) == COSTS


@pytest.mark.parametrize("frame", [LONG, WIDE.reset_index()], ids=["long", "wide"])
@pytest.mark.parametrize("convert", [pd.DataFrame, pl.from_pandas, pa.table])
def test_every_kind_of_frame(frame, convert):
    assert pairs(tc.load_matrix(convert(frame))) == COSTS


@pytest.mark.parametrize(
    ("lines", "options"),
    [
        (BODY, {}),
        (f"from_id,to_id,travel_time_p50 / {BODY} / S,b,NA", {}),
        (f"from_id,to_id,travel_time / {TURNED}", {"travel": "to-sites"}),
        (f"InputID,TargetID,Distance / {BODY} / N,a,4.5", {}),
        (f"student,school,qq / {TURNED}", {}),
        (f"qq,zz,ww / {TURNED}", {"source_column": "zz"}),
        (f"qq,zz,ww / {TURNED}", {"source_column": "qq", "travel": "to-sites"}),
        (f"qq,zz,ww / {TURNED}", {"vertices": "id,demand / a,1 / b,2 / c,3"}),
        ("qq,zz,km,demand / a,N,4.5,7 / b,N,9,8 / c,N,0,9 / a,S,11,7 / c,S,5,9", {}),
        (",site,customer,cost / 0,N,a,4.5 / 1,N,b,9 / 2,N,c,0 / 3,S,a,11 / 4,S,c,5", {}),
        (f",,0 / {TURNED}", {"travel": "to-sites"}),
        (
            ",level_0,level_1,0 / 0,a,N,4.5 / 1,b,N,9 / 2,c,N,0 / 3,a,S,11 / 4,c,S,5",
            {"travel": "to-sites"},
        ),
        ("site,a,b,c / N,4.5,9,0 / S,11,,5", {"layout": "transposed"}),
        (",N,S / a,4.5,11 / b,9, / c,0,5 / Total,13.5,16", {"exclude": "1=Total"}),
        (",N,S / a,4.5,11 / b,9, / c,0,5", {}),
        ("tract;N;S / a;4,5;11 / b;9;- / c;0;5", {}),
        ('"N" "S" / "a" 4.5 11 / "b" 9 NA / "c" 0 5', {}),
        ('"","id","N","S" / "1","a",4.5,11 / "2","b",9,Inf / "3","c",0,5', {}),
        ("Minutes by car / qq,N,S / a,4.5,11 / b,9,null / c,0,5", {}),
        ("id,name,N,S,lon,lat / a,Ash,4.5,11,1,2 / b,Bay,9,,1,3 / c,Cob,0,5,2,2", {}),
        ("id,N,S,qq / a,4.5,11,1 / b,9,,2 / c,0,5,3", {"ignore_column": "qq"}),
        ("id,N,S,qq / a,4.5,11,1 / b,9,,2 / c,0,5,3", {"demand": "qq"}),
    ],
)
def test_clean_tables_are_quiet(lines, options):
    assert pairs(load(lines, **options)) == COSTS


@pytest.mark.parametrize(
    ("lines", "customers", "sites", "first_row"),
    [
        ("0,4,2 / 4,0,3 / 2,3,0", "012", "012", [0, 4, 2]),
        (",0,1,2 / 0,0,4,9 / 1,5,0,3 / 2,9,2,0", "012", "012", [0, 4, 9]),
        ('"","1","2" / "1",0,4.5 / "2",4.5,0', "12", "12", [0, 4.5]),
        ("# A,B / 4.5,1 / 9.1,6", "01", "AB", [4.5, 1]),
        ("town,region,A,B / x,N,1,5 / y,N,9,2 / z,S,8,3", "xyz", "AB", [1, 5]),
        ("4.5,2,7 / 1.5,3,8", "01", "012", [4.5, 2, 7]),
        (",5,7 / 5,1,3 / ,3,2", "012", "012", [np.inf, 5, 7]),
        (",0,1 / 0,4,5 / 1,6,7 / 2,8,9", "012", "01", [4, 5]),
        ("0,1 / 4.5,5.5 / 6.5,7.5", "01", "01", [4.5, 5.5]),
        ("ort,1,2 / 7,0,5 / 8,5,0", "78", "12", [0, 5]),
        ("A,B / 9,2 / 3,4 / 5,1", "012", "AB", [9, 2]),
        ("id,w,x,y / a,1,2,3", "a", "wxy", [1, 2, 3]),
        ("id,A / a,1 / b,2", "ab", "A", [1]),
        ("1,1,5 / 1,2,6 / 1,3,7 / 2,1,8 / 2,2,9 / 2,3,4", "123", "12", [5, 8]),
    ],
)
def test_numbers_as_labels_or_as_costs(lines, customers, sites, first_row):
    matrix = load(lines)
    assert (matrix.customers, matrix.sites) == (tuple(customers), tuple(sites))
    assert matrix.to_numpy()[0].tolist() == first_row


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("id,N,S / a,1,2 / b,3 / c,4,5", "line 3: 2 fields, but line 1 has 3"),
        ("id,N,S / a,1,2 / b,3,4,5", "line 3: 4 fields, but line 1 has 3"),
        ("site,customer,cost / N,a,1 / N,b", "line 3: 2 fields"),
        ("id,N,S / a,1,2 / b,3,-1", "line 3, column 'S': it is -1, but no cost may be negative"),
        ("id,N,S / a,1,2 / b,x,4 / c,5,6", "line 3, column 'N': 'x' is not a number"),
        (f"site,customer,cost / {BODY} / N,b,8", "line 7: customer 'b' .* 'N', but '9' at line 3"),
        (f"site,customer,cost / {BODY} / N,b,", "line 7: customer 'b'"),
        ("site,customer,cost / N,,1 / S,a,2", "line 2, column 'customer': the label is missing"),
        ("id,N,S / a,1,2 / a,3,4", "--layout"),
        (
            "id,N,S,T,U / a,1.5,2,3,4 / a,3,4,5,6",
            "line 3, column 'id': customer 'a' is listed twice",
        ),
        ("site,a,b,c / N,1,2,9 / S,4,3,3", "suggests a site.*--layout transposed"),
        ("0,1,2,3 / 1,0,4,9 / 2,5,0,3 / 3,9,2,0", "--header"),
        (",5,7 / 5,,3 / 7,3,", "--header"),
        ('{"durations": [[0, 1]]}', "this is JSON; save it as CSV"),
        ("id,N,N / a,1,2", "site 'N' is listed twice"),
        ("id,N,,S / a,1,2,3", "column 3 has costs, but no name"),
        (f"qq,zz,ww / {BODY}", "which of .* holds the sites.*--source zz --target qq"),
        ("site,customer,km,minutes / N,a,1,2", "which column holds the cost.*'km', 'minutes'"),
        ("qq,N,S / 1,5,6 / 2,7,8 / 3,9,4", "customers' ids, or a site's costs; give --id qq"),
        ("qq,7,8 / a,5,6 / b,7,8", "could name the sites.*--header"),
        (
            "site,customer,cost,demand / N,a,1,5 / S,a,2,6",
            "line 3, .* demand '6', but '5' at line 2",
        ),
        ("site,customer,cost,unit / N,a,1,km / S,a,2,m", "several units"),
        ("id,N,S / a,True,False / b,False,True", "no column holds costs"),
        ("site,customer,cost", "no rows"),
        ("site,customer,cost / N,a,1 / S,a,2 / site,customer,cost / N,b,3", "line 4"),
        ("site,customer,cost / N,a,0:05 / S,a,0:07", "convert durations"),
        ("(a:1,b:2);", "a cost matrix is a table, and this is newick"),
    ],
)
def test_errors_name_the_place(lines, words):
    with pytest.raises(tc.InputError, match=words):
        load(lines)


def test_a_ragged_row_far_down():
    rows = [f"c{i},1.5,2.5" for i in range(5000)]
    rows[4000] = "c4000,1.5"
    with pytest.raises(tc.InputError, match="line 4002: 2 fields"):
        load(" / ".join(["id,N,S", *rows]))


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (f"from,to,time / {TURNED}", "3 sites for 2 customers.*--travel"),
        (f"site,customer,cost / {BODY} / s,b,1", "'S', 's' differ only in case"),
        ("id,N,S,population / a,1,2,3 / b,2,3,4", "'population' is taken as a site"),
        ("id,qq,N,S / a,900,1,2 / b,800,2,3 / c,700,3,1 / d,600,2,2", "'qq' is taken as a site"),
        ("id,N,W,S / a,1,2,far / b,2,1,far / c,3,1,4", "column 'S' holds text"),
        ("id,A,B / x,1,5 / y,9,2 / Total,10,7", "line 4: 'Total' .* --exclude id=Total"),
        ("id,A,B,C,D / x,1,5,2,2 / y,9,2,1,4 / qq,5,3.5,1.5,3", "'qq' is taken as a customer"),
        ("id,A,B,qq / w,1,5,1 / x,9,2,2 / y,4,3,3 / z,6,7,6", "'qq' is taken as a site"),
        (",A,B,C / A,-,4,9 / B,4,-,3 / C,9,3,-", "none can serve its own place.*--diagonal"),
        (",a,b,c / a,0,, / b,1,0, / c,2,3,0", "no pair is listed both ways"),
        ("A,B,C / 0,4.5,7.5 / ,0,2.5 / ,,0", "no pair is listed both ways"),
        ("from,to,km / a,b,1 / a,c,2 / b,c,3", "no pair is listed both ways.*--travel"),
        ("from,a,b,c / a,0,1,1 / b,9,0,9 / c,9,9,0", "lead to the sites.*--layout transposed"),
        ("id,name,zip,A,B / 1,x,1011,900,1000 / 2,y,1052,900,800", "'zip' is taken as a site"),
        ("site,customer,cost,qq / A,x,1,5 / B,x,2,5 / A,y,3,9", "'qq' went unused.*--demand"),
    ],
)
def test_doubts(lines, words):
    with pytest.warns(tc.InputWarning, match=words):
        load(lines)


def test_other_tables_that_fit_the_other_way_round_are_a_question():
    homes = "id,demand / a,1 / b,2 / c,3"
    with pytest.raises(tc.InputError, match=r"fit the other way round.*--travel to-sites"):
        load(f"from,to,time / {TURNED}", vertices=homes)
    with pytest.raises(tc.InputError, match="If column 'to' holds the sites, give --source to"):
        load(f"from,to,time / {TURNED}", vertices=homes, travel="from-sites")


@pytest.mark.parametrize("header", ["from,to,time", "site,customer,time"])
@pytest.mark.parametrize("travel", ["from-sites", "to-sites"])
def test_the_advice_to_swap_the_sides_swaps_them(header, travel):
    lines = f"{header} / {BODY}"
    before = load(lines, travel=travel)
    homes = " / ".join(["id,demand", *(f"{site},1" for site in before.sites)])
    with pytest.raises(tc.InputError, match="holds the sites") as error:
        load(lines, travel=travel, vertices=homes)
    source, target = re.search(r"--source (\w+) --target (\w+)", str(error.value)).groups()
    after = load(lines, travel=travel, source_column=source, target_column=target)
    assert (after.sites, after.customers) == (before.customers, before.sites)


def test_an_odd_customer_of_a_transposed_table_can_be_confirmed():
    lines = "id,a,b,total / N,1,2,3 / S,2,3,4"
    with pytest.warns(tc.InputWarning, match="If it is a customer, give --ignore labels"):
        load(lines, layout="transposed")
    assert load(lines, layout="transposed", ignore="labels").customers == ("a", "b", "total")


def test_demand_comes_as_for_networks():
    def total(**options):
        return tc.assign(load(f"site,customer,cost / {BODY}", **options), ["N"]).total

    assert total(vertices="id,demand,offset / b,2,1 / a,10,0") == 65
    assert total(vertices="id,people / b,2", demand="people", default_demand=1) == 22.5
    assert total(vertices="id,demand / b,2 / a,10", equal_demand=True) == 13.5
    assert total(demand={"b": 3}) == 27
    with pytest.warns(tc.InputWarning, match="no customer for 1 label of column 'id': 'z'"):
        assert total(vertices="id,demand / a,2 / z,5") == 9


def test_several_costs_for_a_pair_can_be_excluded():
    lines = "site,customer,mode,minutes / N,a,car,1 / N,a,foot,9"
    assert pairs(load(lines, exclude="mode=car")) == {("a", "N"): 9}


@pytest.mark.parametrize("options", [{"tips": True}, {"snap": 1}, {"ignore": "length"}])
def test_options_for_networks_are_refused(options):
    with pytest.raises(tc.InputError, match="cost matrix"):
        load(BODY, **options)


def test_a_site_is_at_its_namesakes_place_only_if_the_costs_agree():
    places = "id,x,y / 1,10,10 / 2,20,20"
    assert tc.center(load("id,1,2 / 1,0,5 / 2,6,0", vertices=places)).coordinates == ((20, 20),)
    assert tc.center(load("id,1,2 / 1,7,5 / 2,6,3", vertices=places)).coordinates is None


def test_sites_in_another_reference_system_than_the_customers():
    stores = pd.DataFrame({"id": ["N"], "x": [549317], "y": [4177713]})

    def site(axes, **options):
        homes = f"id,{axes} / a,-122.4,37.7"
        return tc.center(load("id,N / a,1", vertices=homes, site_table=stores, **options))

    for axes, crs in (("lon,lat", None), ("x,y", None), ("x,y", "EPSG:32610")):
        with pytest.warns(tc.InputWarning, match="not in the same reference system.*--crs"):
            assert site(axes, crs=crs).coordinates is None
    place = site("lon,lat", crs="EPSG:32610").coordinates[0]
    assert place == pytest.approx((-122.44, 37.745), abs=0.01)
    with pytest.warns(tc.InputWarning, match="not in the same reference system"):
        tc.k_center(load("id,N / a,1", vertices="id,lon,lat / a,-122.4,37.7"), 1, stores)


@pytest.mark.parametrize("name", ["customer_zip", "exit_cost", "dest_lat", "households"])
def test_other_columns_of_the_customers_are_no_sides_and_no_demand(name):
    lines = f"site,customer,cost,{name} / A,x,1,5 / B,x,2,5 / A,y,3,9"
    matrix = load(lines, length="cost", ignore=["demand"] * (name == "households"))
    assert matrix.customers == ("x", "y")


def test_the_diagonal_that_a_router_leaves_out():
    lines = "start_vid,end_vid,agg_cost / 1,2,4 / 1,3,9 / 2,1,5 / 2,3,3 / 3,1,9 / 3,2,2"
    assert load(lines, diagonal=0).to_numpy().tolist() == [[0, 5, 9], [4, 0, 2], [9, 3, 0]]
    assert len(pairs(load(lines, diagonal=np.inf))) == 6


@pytest.mark.parametrize("name", ["m.csv", "m.xlsx", "m.parquet"])
@pytest.mark.parametrize("index_name", [None, "qq"])
@pytest.mark.parametrize("ids", [[0, 1, 2, 3], [6001400, 6001300, 6001900, 6001500]])
def test_a_square_frame_of_numbered_zones(tmp_path, name, index_name, ids):
    costs = [[0, 4, 9, 7], [5, 0, 3, 8], [9, 2, 0, 1], [6, 6, 2, 0]]
    frame = pd.DataFrame(costs, pd.Index(ids, name=index_name), list(map(str, ids)))
    getattr(frame, {"m.csv": "to_csv", "m.xlsx": "to_excel"}.get(name, "to_parquet"))(
        tmp_path / name
    )
    matrix = tc.load_matrix(tmp_path / name)
    assert matrix.to_numpy().tolist() == costs
    assert list(map(int, matrix.customers)) == list(map(int, matrix.sites)) == ids
