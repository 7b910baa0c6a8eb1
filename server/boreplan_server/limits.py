"""How large a request may be. It is measured as it came, before it is validated or queued."""

from dataclasses import dataclass
from typing import Any

from boreplan import InputError
from boreplan.case.account import MAX_ENTRIES
from boreplan.case.trt import MAX_NOTES, MAX_ROWS
from boreplan.case.unlike import LISTS
from boreplan_server.size import measure, vertices


@dataclass(frozen=True)
class Limits:
    boreholes: int
    years: int
    vertices: int
    points: int
    cost: float
    seconds: float
    streams: int = 32
    stream_idle_seconds: float = 300

    def enforce(self, request: Any) -> None:
        if request.DESCRIPTOR.name == "TrtRequest":
            _bound_log(request.test)
            return
        case = request.case
        # Lists are bounded before anything walks them, since this runs beside the health checks.
        _at_most("neighbours", len(case.neighbours), "fields", self.boreholes, "boreholes")
        for name in LISTS:
            _at_most(f"field.{name}", len(getattr(case.field, name)), "values", self.boreholes, "boreholes")
        rings = len(case.site.boundary) + len(case.site.exclusions) + len(case.site.underground_exclusions)
        _at_most("site", rings, "rings", self.vertices, "vertices")
        _at_most("site", vertices(case.site), "vertices", self.vertices, "vertices")
        size = measure(request)
        _at_most("simulation.years", size.years, "years", self.years, "years")
        _at_most(
            "points" if size.points else "limits.points", size.all_points, "points", self.points, "points"
        )
        _at_most(size.count_key, size.most_own, "boreholes", self.boreholes, "boreholes")
        _at_most("neighbours", size.most_own + size.theirs, "boreholes in all", self.boreholes, "boreholes")
        if size.cost > self.cost:
            raise InputError(
                "case",
                f"{size.own + size.theirs:,} boreholes, {size.years} years, {size.vertices:,} vertices and "
                f"{size.all_points:,} points have a combined cost of {size.cost:,.1f}, "
                f"most of all for {max(size.costs, key=size.costs.__getitem__)}; "
                f"this server allows {self.cost:,} (--max-cost)",
            )


def _bound_log(test: Any) -> None:
    most = {"account": MAX_ENTRIES, "notes": MAX_NOTES} | dict.fromkeys(
        ("seconds", "fluid_c", "injection_w"), MAX_ROWS
    )
    for name, limit in most.items():
        if (count := len(getattr(test, name))) > limit:
            raise InputError(name, f"has {count:,} values; this server allows {limit:,}")


def _at_most(key: str, number: int, what: str, most: int, flag: str) -> None:
    if number > most:
        raise InputError(key, f"asks for {number:,} {what}; this server allows {most:,} (--max-{flag})")
