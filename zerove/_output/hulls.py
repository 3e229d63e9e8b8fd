"""Writes the inequalities of the hull of an .ext."""

from zerove_formats import ine

from .._geometry import unit
from .._search import generators, hull
from .._support import Reporter, counted
from . import files, names


def write(
    given: generators.Generators,
    name: str,
    target: str | None,
    jobs: int | None,
    reporter: Reporter,
) -> None:
    """`name` is the file that `given` came from."""
    d, has_directions = given.vertices.width - 1, len(given.rays) or given.lines
    if has_directions and not len(given.vertices):
        reporter.note(f"note: {name} has no point, so its directions stand at the origin")
    if given.is_part:
        reporter.warn(f"{name} was written with --limit or --shard, so this is the hull of a part")
    if option := given.in_place_of_vertices:
        reporter.warn(f"{name} was written with {option}, so this is the hull of only its own rows")
    if given.rounded:
        reporter.note(f"note: {name}: its 'real' numbers are taken exactly as they are written")
    with files.opened(target, [name]) as output:
        names.warn_of_text_suffix(target, "ine", reporter)
        result = hull.facets(d, given.points_and_rays(), given.lines, jobs, reporter)
        rows = result.rows or [unit(d)]  # lrs reads no file without rows
        output.finish(ine.lines(rows, d, linearity=result.linearity))

    if has_directions or len(given.vertices):
        equations = len(result.linearity)
        flat = f", {counted(equations, 'equation')}" * (equations > 0)
        reporter.note(counted(len(result.rows) - equations, "facet") + flat)
    else:
        reporter.warn(f"{name} has no rows, so the hull is empty")
