"""What the commands that list rows share: they write the rows, and then a summary."""

import time
from collections.abc import Callable, Iterator

from zerove._output import writer
from zerove._runs import Result, Totals, kind_of_lines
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
        stand_ins = sum(result.reached.tally)  # Such as the row 1 >= 0 for the whole space.
        summary = totals._replace(found=totals.found - stand_ins).summary("facet")
    elif description.are_orbits and totals.found and not totals.is_truncated:
        summary = ", ".join(_orbits_with_their_sizes(result, totals, has_a_group))
    else:
        summary = totals.summary(description.kind, description.are_orbits)
    return f"{summary} ({totals.resumed:,} from the checkpoint)" if totals.resumed else summary


def _orbits_with_their_sizes(result: Result, totals: Totals, has_a_group: bool) -> Iterator[str]:
    kind = result.description.kind
    yield f"{counted(totals.found, 'orbit')} of {counted(result.size_of_the_orbits, kind)}"
    if rays := totals.rays:
        if has_a_group:
            rays = sum(ray.orbit_size for ray in result.rays(result.reached).points)
        yield f"{counted(totals.rays, 'orbit')} of {counted(rays, 'ray')}"
    if totals.lines:
        yield counted(totals.lines, kind_of_lines(kind))
