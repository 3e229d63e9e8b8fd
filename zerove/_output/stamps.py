"""The last comments of an .ext: what its orbits add up to, and which part it is."""

from .._search import Result
from .layouts import Totals

# Version 2 adds directions, orbits and the group. A part of all vertices is still version 1.
VERSION = 2


def orbits(total: int | None, order: int) -> str:
    """A partial file has no total."""
    return f"Orbits: {f'total={total} ' * (total is not None)}group_order={order}"


def of(result: Result, totals: Totals) -> list[str]:
    comments, group = [], result.group
    if group:
        total = sum(result.reached.tally) or totals.vertices
        comments.append(orbits(None if totals.partial else total, group.order))
    if part := result.part:
        version = VERSION if group or result.kind != "vertex" else 1
        comments.append(
            f"Shard: version={version} part={part.number}/{part.total} run={result.fingerprint}"
            f" cuts={part.cuts}{f' group={group.name}' if group else ''}"
        )
    return comments
