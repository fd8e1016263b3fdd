"""How large a cost matrix each output takes. That can be checked before the matrix is computed."""

from .._model.errors import InputError
from .._model.memory import BYTES_A_PAIR, check_table_fits

XLSX_ROWS = 2**20
_JSON_BYTES_A_PAIR = 100  # as text, which is held a few times over


def check_writable(
    customers: int, sites: int, *, as_json: bool = False, as_sheet: bool = False
) -> None:
    check_table_fits(customers, sites, BYTES_A_PAIR, "choose fewer of them")
    if as_json:
        check_table_fits(customers, sites, _JSON_BYTES_A_PAIR, "write a table with -o")
    if as_sheet and customers * sites >= XLSX_ROWS:
        raise InputError(
            f"the matrix has {customers * sites:,} pairs, and a sheet holds at most {XLSX_ROWS:,} "
            "rows; write .csv or .parquet"
        )
