"""What `info` returns."""

from dataclasses import field

from .record import record


@record
class Info:
    """What an input holds. `cycles` is how many edges must go to leave a forest.

    `total_length` is None if it overflows. `columns` has every column or attribute, and `read`
    the one that filled each role. `unused` are those that had none.

    With direction, `arcs` and `strong_parts` count the arcs and the strongly connected parts, and
    the other figures leave direction aside.
    """

    file: str
    format: str
    size: int
    edges: int
    pieces: int
    cycles: int
    leaves: int
    total_length: float | None
    is_tree: bool
    columns: tuple[str, ...]
    read: dict[str, str] = field(default_factory=dict, hash=False)
    warnings: tuple[str, ...] = ()
    unused: tuple[str, ...] = ()
    arcs: int | None = None
    strong_parts: int | None = None
