"""Joins the files that the shards of one run have written."""

from collections.abc import Iterator, Sequence
from functools import reduce

from .._bridge import tallies
from .._files import Output, opened, save, suffixes
from .._runs import Totals
from .._support import InputError, counted
from . import count_parts, list_parts, lrs_parts, parts


def merge(names: Sequence[str], target: str | None) -> str:
    """Joins or sums these parts into `target`, and returns a summary of what it wrote."""
    # A pattern such as part-* also names the identity files. Each stands for its own part.
    identities = set(filter(list_parts.is_identity_file, names))
    names = [name for name in names if name not in identities]
    names += sorted({name.removesuffix(list_parts.SUFFIX) for name in identities} - set(names))
    counts = list(filter(count_parts.is_one, names))
    lists = [_list_part(name) for name in names if not count_parts.is_one(name)]
    if counts and lists:
        raise parts.foreign(counts[0], lists[0].name)
    if counts:
        _add_up(parts.complete([*map(count_parts.read, counts)]), target)
        return f"the sum from {counted(len(names), 'part')}"
    lists = parts.complete(lists)
    suffixes.require(target, [lists[0].layout])
    with opened(target) as output:
        totals = _join(_only_the_best(lists), output)
    return f"{totals.summary(lists[0].noun)} from {counted(len(names), 'part')}"


def _list_part(name: str) -> parts.ListPart:
    # An identity file may be left over from an earlier run to the name of an .ext.
    has_identity = list_parts.is_one(name) and not lrs_parts.is_one(name)
    return list_parts.read(name) if has_identity else lrs_parts.read(name)


def _only_the_best(stored: list[parts.ListPart]) -> list[parts.ListPart]:
    """If the parts have scores, keeps the one with the least. The others must be intact too."""
    if not (scored := [part for part in stored if part.score]):
        return stored
    for part in stored:
        list(_rows_after(part, 0))
    return [min(scored, key=lambda part: part.score)]


def _add_up(stored: list[count_parts.CountPart], target: str | None) -> None:
    """Writes what a single run would have printed."""
    answer = stored[0].answer
    tally = tallies.as_integers(reduce(tallies.added, [part.tally for part in stored]))
    suffixes.require(target, answer.formats)
    save(target, [f"{answer.text(sum(part.found for part in stored), tally)}\n".encode()])


def _join(stored: list[parts.ListPart], output: Output) -> Totals:
    """Writes all rows. The lines or equations, which each part repeats, come once.

    A polyhedron without a vertex is empty, and so has no lines. Equations need no facet.
    """
    first = stored[0]
    found, rays = sum(x.totals.found for x in stored), sum(x.totals.rays for x in stored)
    has_rows = found or first.noun == "facet"
    totals = Totals(found, rays, first.totals.lines) if has_rows else Totals()
    output.write(first.head(totals))
    for part in stored:
        for data in _rows_after(part, 0 if part is first else part.totals.lines):
            output.write(data if has_rows else b"")
    output.finish([first.tail(totals, sum(part.in_orbits for part in stored))])
    return totals


def _rows_after(part: parts.ListPart, skipped: int) -> Iterator[bytes]:
    """Yields a part's rows but the first few, and then checks their number."""
    rows = 0
    for data in part.rows():
        yield data.split(b"\n", skipped - rows)[-1] if rows < skipped else data
        rows += data.count(b"\n")
    if rows != part.totals.rows:
        raise InputError(
            f"{part.name} is partial or damaged: it has {rows} rows, not {part.totals.rows}"
        )
