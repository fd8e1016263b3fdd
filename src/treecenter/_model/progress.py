"""What a long reader or solver is doing, for whoever shows progress."""

_now = [""]


def note(words: str) -> None:
    _now[0] = words


def current() -> str:
    return _now[0]
