"""Whole commands, each against the floor of its kind."""

import json
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet
from files import ours, write_csv
from measure import agree, in_turns, process, within
from shapes import edges, forest_edges

COMMANDS = ("center", "path-center", "median", "absolute-center", "k-center -k 2")


def many_trees() -> None:
    with tempfile.TemporaryDirectory() as folder:
        forest = write_csv(Path(folder, "forest.csv"), *forest_edges(10**5, 20))
        tree = write_csv(Path(folder, "tree.csv"), *edges("random", 1_900_001))
        output = Path(folder, "out.parquet")
        floor = partial(ours, "center", tree, "--json", repeats=1)
        case, peer = "100,000 trees of 20", "`center` on one tree"
        for command in COMMANDS:
            mine, least = in_turns(
                partial(ours, *command.split(), forest, "--json", repeats=1), floor
            )
            agree(mine.answer.count(b"\n"), 10**5, command)
            within(f"`{command} --json`", case, mine.seconds, peer, least.seconds, 4)
        for path, name, rows, target in (
            (forest, case, 2 * 10**6, 4),
            (tree, "one tree of 1.9 million edges", 1_900_001, 2),
        ):
            mine, least = in_turns(partial(ours, "center", path, "-o", output, repeats=1), floor)
            agree(pyarrow.parquet.read_metadata(output).num_rows, rows, "the table")
            within("`center -o` Parquet", name, mine.seconds, peer, least.seconds, target)


def large_files() -> None:
    """The floor is a whole process too, which only imports its reader and reads."""
    with tempfile.TemporaryDirectory() as folder:
        source, target, length = edges("random", 10**7 + 1)
        table = pa.table({"source": source, "target": target, "length": length.round(3)})
        pyarrow.csv.write_csv(table, csv := Path(folder, "edges.csv"))
        source, target, length = edges("random", 10**5 + 1)
        columns = {"source": np.char.add("bus", source.astype(str))}
        columns |= {"target": np.char.add("bus", target.astype(str)), "length": length.round(3)}
        pd.DataFrame(columns).to_excel(xlsx := Path(folder, "edges.xlsx"), index=False)
        by_arrow = f"import pyarrow.csv as c; c.read_csv({str(csv)!r})"
        by_calamine = f"import python_calamine as c; c.load_workbook({str(xlsx)!r})"
        by_calamine += ".get_sheet_by_index(0).to_python()"
        for path, size, peer, code, most in (
            (csv, 10**7, "Arrow's `read_csv`", by_arrow, 4),
            (xlsx, 10**5, "calamine", by_calamine, 3),
        ):
            mine, least = in_turns(
                partial(ours, "center", path, "--json", repeats=1),
                partial(process, "-c", code, repeats=1),
            )
            agree(json.loads(mine.answer)["size"], size + 1, path.name)
            within(
                f"{path.suffix[1:]} to center",
                f"{size:,} edges",
                mine.seconds,
                peer,
                least.seconds,
                most,
            )
