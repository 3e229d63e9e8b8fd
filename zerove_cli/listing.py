"""What the commands that list rows share: they write the rows, and then a summary."""

import time
from collections.abc import Callable

from zerove._output import writer
from zerove._runs import Result, Totals
from zerove._support import counted, duration, report


def write_rows(result: Result, began: float, check: Callable[[Result], str] | None = None) -> None:
    """Writes the rows, once they have passed the `check`, and reports the time since `began`."""
    with writer.prepared(result) as prepared:
        checked = check(result) if check else None
        totals = prepared.write()
    if checked:
        report.status(f"checked: {checked}")
    summary = f"{_summary(result, totals)} in {duration(time.monotonic() - began)}"
    path = result.output.path
    report.status(summary if path in (None, "-") else f"{summary}, written to {path}")


def _summary(result: Result, totals: Totals) -> str:
    description = result.description
    has_a_group = bool(description.group and description.group.order > 1)
    if description.kind == "facet" and not has_a_group:
        return totals._replace(found=totals.found - sum(result.reached.tally)).summary("facet")
    summary = totals.summary(result.noun)
    if description.are_orbits and totals.found and not totals.is_truncated:
        parts = [_orbits(totals.found, result.size_of_the_orbits, description.kind)]
        if totals.rays:
            rays = result.rays(result.reached)
            total = sum(ray.orbit_size for ray in rays.points) if has_a_group else totals.rays
            parts.append(_orbits(totals.rays, total, "ray"))
        if totals.lines:
            parts.append(
                counted(totals.lines, "equation" if description.kind == "facet" else "line")
            )
        summary = ", ".join(parts)
    return f"{summary} ({totals.resumed:,} from the checkpoint)" if totals.resumed else summary


def _orbits(count: int, total: int, noun: str) -> str:
    return f"{counted(count, 'orbit')} of {counted(total, noun)}"
