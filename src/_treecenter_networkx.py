"""What NetworkX asks of every backend on import. It stands apart so that it imports nothing."""

_FUNCTIONS = "barycenter center centroid diameter eccentricity periphery radius tree_centroid"


def backend_info() -> dict[str, object]:
    note = "For (strongly) connected graphs with int or float weights. Ties allow for rounding."
    return {
        "backend_name": "treecenter",
        "project": "treecenter",
        "package": "treecenter",
        "short_summary": "Distance measures from a few searches, and on trees in linear time.",
        "functions": {name: {"additional_docs": note} for name in _FUNCTIONS.split()},
    }
