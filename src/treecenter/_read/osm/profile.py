"""What the tags of a way or a node mean for driving, walking or cycling, after the OSM wiki."""

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from ..._model.travel import WALKING_SPEED
from .speeds import OPENED, ZONE_KEYS, default_speeds, minutes_of, speed_limit

Tags: TypeAlias = Mapping[str, str]

# The keys of access, from the most to the least specific.
_ACCESS = {
    "drive": ("motorcar", "motor_vehicle", "vehicle", "access"),
    "walk": ("foot", "access"),
    "bike": ("bicycle", "vehicle", "access"),
}
_GENERAL = ("vehicle", "access")  # These open no footway to cars, and no motorway to bicycles.
_OPEN = {"yes", "designated", "official", "permissive", "destination", "public", "dismount"}
_CLOSED = {
    "no", "private", "permit", "customers", "delivery", "agricultural", "forestry", "emergency",
    "military", "psv", "bus", "taxi", "employees", "residents", "restricted", "use_sidepath",
}  # fmt: skip
# Whether a way is open forward and backward, by the value of `oneway`.
_ONE_WAY = {
    **dict.fromkeys(("yes", "true", "1"), (True, False)),
    **dict.fromkeys(("-1", "reverse"), (False, True)),
    **dict.fromkeys(("no", "false", "0", "alternating"), (True, True)),
    "reversible": (False, False),
}
_CONVEYING = {"forward": (True, False), "backward": (False, True)}
_CYCLEWAYS = ("cycleway", "cycleway:left", "cycleway:right", "cycleway:both")
_MINOR = ("service", "living_street", "track")  # Nobody drives there at the limit of the zone.
_FERRIES = ("ferry", "shuttle_train")

# Barriers, by whom they let pass unless tagged otherwise. Any other kind stops only cars.
_PASS_ALL = {
    "no", "gate", "lift_gate", "swing_gate", "sliding_gate", "sliding_beam", "hampshire_gate",
    "bump_gate", "entrance", "toll_booth", "border_control", "checkpoint", "cattle_grid",
    "sally_port", "height_restrictor", "arch", "kerb", "coupure", "spikes",
}  # fmt: skip
_PASS_ON_FOOT = {"stile", "turnstile", "full-height_turnstile", "kissing_gate", "horse_stile"}
_PASS_NOBODY = {"wall", "fence", "hedge", "retaining_wall", "city_wall", "ditch"}

_WAYS = ("forward", "backward")
_ROADS_FOR_CARS = {kind for kind, speed in default_speeds("drive").items() if speed}
_ON_FOOT = default_speeds("walk")
COMMON_KEYS = ("highway", "service", "oneway", "access", "maxspeed", "source:maxspeed")


class Verdict(NamedTuple):
    """On one way. A speed is in km/h, and 0 where that direction is closed."""

    forward: float
    backward: float
    is_default: bool  # whether a speed comes from the table, and not from a tag
    has_access: bool  # whether points may be attached to it
    minutes: float = 0.0  # for all of a ferry's way, where its tags say so


class Profile:
    def __init__(self, mode: str, speeds: Mapping[str, float | None]) -> None:
        """`speeds` replace the defaults of their classes, and 0 closes a class."""
        self.mode, self.keys = mode, _ACCESS[mode]
        self.speeds = default_speeds(mode) | dict(speeds)
        # A way's verdict depends on these keys and the common ones, and on no others.
        keys = [
            *("route", "area", "motorroad", "junction", "tunnel", "ferry", "duration", "conveying"),
            *(f"{key}:{way}" for key in (*self.keys, "maxspeed") for way in _WAYS),
            *(name for key in self.keys for name in (key, f"oneway:{key}")),
            *(name for key in _CYCLEWAYS if mode == "bike" for name in (key, f"{key}:oneway")),
            *ZONE_KEYS,
            f"maxspeed:{self.keys[0]}",
        ]
        self.rarer_keys = [key for key in keys if key not in COMMON_KEYS]

    def plain_classes(self) -> list[str]:
        """The values of `highway` under which a way may be open without any of the rarer keys."""
        return [kind for kind in self.speeds if self.of_way({"highway": kind, "access": "yes"})]

    def of_way(self, tags: Tags) -> Verdict | None:
        """None for a way that this mode cannot use."""
        is_ferry = tags.get("route") in _FERRIES
        kind = tags.get("highway", "ferry" if is_ferry else "")
        if self.speeds.get(kind, 0) == 0 or (tags.get("area") == "yes" and self.mode == "drive"):
            return None
        if is_ferry and self.speeds["ferry"] == 0:
            return None
        is_motorway = kind in ("motorway", "motorway_link") or tags.get("motorroad") == "yes"
        is_usual = self._is_usual(tags, kind)
        speeds, is_default = [], False
        for way, is_open in zip(_WAYS, self._directions(tags), strict=True):
            speed, by_default = 0.0, False
            if self._may_go(tags, way, is_usual, is_open):
                speed, by_default = self._speed(tags, "ferry" if is_ferry else kind, way)
            speeds.append(speed)
            is_default |= by_default
        if not any(speeds):
            return None
        has_access = not (is_motorway or is_ferry or tags.get("tunnel", "no") != "no")
        minutes = minutes_of(tags.get("duration", "")) if is_ferry else None
        return Verdict(speeds[0], speeds[1], is_default, has_access, minutes or 0.0)

    def _is_usual(self, tags: Tags, kind: str) -> bool:
        """Whether the way is open to this mode where no key of its own says more."""
        if self.mode != "drive":
            return self.speeds[kind] is not None and tags.get("motorroad") != "yes"
        if tags.get("service") == "emergency_access":
            return False
        is_for_all = any(_access(tags.get(key)) for key in _GENERAL)
        carries_cars = tags.get("ferry") in _ROADS_FOR_CARS or tags.get("route") == "shuttle_train"
        if (kind == "ferry" and carries_cars) or (kind in ("ferry", "track") and is_for_all):
            return True
        return self.speeds[kind] is not None

    def _may_go(self, tags: Tags, way: str, is_usual: bool, is_open: bool) -> bool:
        """The most specific tag decides. Only the mode's own keys open what is not usual for it."""
        if (key := self._deciding_key(tags, way)) is None:
            return is_usual and is_open
        whose, _, direction = key.partition(":")
        fits_class = is_usual or whose not in _GENERAL
        overrules_one_way = bool(direction) and whose != "access"
        return bool(_access(tags[key])) and fits_class and (is_open or overrules_one_way)

    def _deciding_key(self, tags: Tags, way: str) -> str | None:
        keys = (key for whose in self.keys for key in (f"{whose}:{way}", whose))
        return next((key for key in keys if _access(tags.get(key)) is not None), None)

    def _directions(self, tags: Tags) -> tuple[bool, bool]:
        """Whether the rules for one-way travel leave the way open forward and backward."""
        for key in self.keys[:-1]:
            if (own := _ONE_WAY.get(tags.get(f"oneway:{key}", ""))) is not None:
                return own
        if self.mode == "walk":
            return _CONVEYING.get(tags.get("conveying", ""), (True, True))
        is_implied = tags.get("junction") in ("roundabout", "circular")
        is_implied |= tags.get("highway") == "motorway"
        forward, backward = _ONE_WAY.get(tags.get("oneway", ""), (True, not is_implied))
        if self.mode == "bike" and forward != backward and _has_contraflow(tags, forward):
            return True, True
        return forward, backward

    def _speed(self, tags: Tags, kind: str, way: str) -> tuple[float, bool]:
        """Also whether that is a default. A car goes at the limit, and a bicycle within it."""
        usual = self.speeds[kind] or OPENED[self.mode]
        if kind == "ferry" or self.mode == "walk":
            return usual, True
        keys = [f"maxspeed:{self.keys[0]}", f"maxspeed:{way}", "maxspeed"]
        limit = speed_limit(tags, keys, by_zone=kind not in _MINOR)
        if self.mode == "drive":
            return limit or usual, limit is None
        if (key := self._deciding_key(tags, way)) and tags[key] == "dismount":
            return min(usual, _ON_FOOT[kind] or WALKING_SPEED), True
        return min(usual, limit or usual), limit is None or limit >= usual

    def is_blocked(self, tags: Tags) -> bool:
        """For a node that has a `barrier`. A lock stops all whom their own key does not let by."""
        kind, is_locked = tags["barrier"], tags.get("locked") == "yes"
        for key in self.keys:
            if (stated := _access(tags.get(key))) is not None:
                return not stated or (key == "access" and is_locked)
        if is_locked:
            return True
        if kind in _PASS_ALL:
            return False
        if kind in _PASS_NOBODY:
            return True
        return self.mode != "walk" if kind in _PASS_ON_FOOT else self.mode == "drive"


def _access(value: str | None) -> bool | None:
    """Of several values, one that opens is enough. None for a value that is not known."""
    values = set() if value is None else {part.strip() for part in value.split(";")}
    if values & _OPEN:
        return True
    return False if values & _CLOSED else None


def _has_contraflow(tags: Tags, runs_forward: bool) -> bool:
    """Whether a lane or a track lets bicycles go against a one-way street."""
    against = ("no", "-1") if runs_forward else ("no", "yes")
    return any(
        tags.get(key, "").startswith("opposite")
        or (tags.get(f"{key}:oneway") in against and tags.get(key) not in ("no", "separate"))
        for key in _CYCLEWAYS
    )
