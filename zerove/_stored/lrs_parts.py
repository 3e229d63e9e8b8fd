"""Writes and reads the comments at the end of an .ext or an .ine that identify it as a part."""

import os
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice

from zerove_formats import ext, lrs

from .._runs import Result, Totals
from .._support import InputError, plural
from . import parts

VERSION = 2  # Version 1 had no directions, orbits or group, and is read as it is.

_HEAD = (
    rb"(?P<side>[HV])-representation\n(?:linearity +(?P<linearity>\d+)[ \d]*\n)?begin\n"
    rb"(?P<rows>\d+) (?P<width>\d+) (?P<type>integer|rational|real|algebraic)\n"
)
_TAIL = (
    rb"\nend\n(?:\* Totals: (?P<unit>vertices|directions)=(?P<found>\d+)"
    rb"(?: rays=(?P<rays>\d+))?(?: lines=(?P<lines>\d+))?\n)?(?P<partial>\* Partial: .*\n)?"
    rb"(?P<selected>\* Selected: .*\n)?"
    rb"(?:\* Orbits: (?:total=(?P<total>\d+) )?group_order=(?P<order>\d+)\n)?"
    rb"(?:\* Shard: version=(?P<version>\d+) (?P<stamp>.*)\n)?(?:\* Incidence: .*\n)*\s*\Z"
)
_STAMP = rb"part=(\d+)/(\d+) (run=\w+ cuts=\w+)(?: group=(\w+))?"
_TOO_MANY_DIGITS = 4301  # `int` refuses a number of this length.
_EDGE = 16384  # The head and the tail of a part each lie within this many bytes of its ends.


def comments(result: Result) -> list[str]:
    """Returns the comments that `merge` reads, for a result that has been searched."""
    group, part, found = result.description.group, result.description.part, []
    if result.description.is_a_selection:
        found.append(lrs.SELECTED)
    if group:
        total = None if result.reached.is_truncated else result.size_of_the_orbits
        found.append(_on_orbits(total, group.order))
    if part:
        stamp = f"part={part.number}/{part.total} run={result.fingerprint()} cuts={part.cuts}"
        found.append(f"Shard: version={VERSION} {stamp}{f' group={group.name}' if group else ''}")
    return found


def _on_orbits(total: int | None, order: int) -> str:
    """Phrases the comment on orbits. A file that a limit has cut short has no `total`."""
    return f"Orbits: {'' if total is None else f'total={total} '}group_order={order}"


def is_one(name: str) -> bool:
    return parts.start_of(name, 128).startswith((b"V-representation", b"H-representation"))


def read(name: str) -> parts.ListPart:
    """Reads what a part's head and tail say about it, without reading the rows between them."""
    start = parts.first_bytes(name, _EDGE)
    with open(name, "rb") as stream:
        stream.seek(max(len(start), stream.seek(0, os.SEEK_END) - _EDGE))
        edges = b"".join(parts.unedited([start, stream.read()]))
    head, tail = re.match(_HEAD, edges), re.search(_TAIL, edges)
    if not head:
        raise InputError(
            f"{name} is not an .ext or .ine that zerove wrote, nor the part of a count,"
            f" and there is no {name}.shard to identify it as the part of a list"
        )
    are_facets = head["side"] == b"H"  # Their file has no line of totals.
    if not tail or not (tail["unit"] or are_facets):
        raise InputError(f"{name} is partial: its end is missing")
    if re.search(rb"\d{%d}" % _TOO_MANY_DIGITS, head[0] + tail[0]):
        raise InputError(f"{name} is damaged: one of its counts is too long")
    if tail["partial"]:
        raise InputError(f"{name} is partial: --limit stopped it")
    version, in_orbits, order, found, rays, lines = (
        int(tail[key] or 0) for key in ("version", "total", "order", "found", "rays", "lines")
    )
    if version > VERSION:
        raise InputError(f"{name} has shard version {version}, from a newer zerove")
    if not (shard := re.fullmatch(_STAMP, tail["stamp"] or b"")):
        raise InputError(f"{name} is not a part: it was written without --shard")
    if are_facets:
        lines = int(head["linearity"] or 0)
        found = int(head["rows"]) - lines
    totals, number, shards = Totals(found, rays, lines), int(shard[1]), int(shard[2])
    if totals.rows != int(head["rows"]) or found < 0 or not 1 <= number <= shards:
        raise InputError(f"{name} is damaged: its counts disagree")
    dimension, number_type = int(head["width"]) - 1, head["type"].decode()
    kind = "facet" if are_facets else "vertex" if tail["unit"] == b"vertices" else "direction"

    def joined_head(totals: Totals) -> bytes:
        side = head["side"].decode()
        return ext.head(totals.rows, dimension, totals.lines, number_type, side).encode()

    def joined_tail(totals: Totals, in_orbits: int) -> bytes:
        if are_facets:
            return ext.end([]).encode()
        kept = [lrs.SELECTED] if tail["selected"] else []
        kept += [_on_orbits(in_orbits, order)] if order else []
        return ext.tail(plural(kind), totals.found, totals.rays, totals.lines, kept).encode()

    return parts.ListPart(
        name,
        number,
        shards,
        group=(shard[4] or b"").decode(),
        run=(dimension, number_type, kind, order, shard[3]),
        layout="ine" if are_facets else "ext",
        noun="orbit" if order else kind,
        totals=totals,
        in_orbits=in_orbits,
        rows=partial(_rows, name),
        head=joined_head,
        tail=joined_tail,
    )


def _holds_the_end(data: bytes) -> bool:
    return b"d" in data and b"end\n" in data  # The search for one byte is many times as fast.


def _rows(name: str) -> Iterator[bytes]:
    pieces = parts.contents(name)
    data = re.sub(_HEAD, b"", next(pieces), count=1)
    while not _holds_the_end(data) and (following := next(pieces, None)) is not None:
        yield data
        data = following
    rows, end, rest = data.partition(b"end\n")
    yield rows
    if not re.match(_TAIL, b"".join([b"\n", end, rest, *islice(pieces, 2)])):
        raise InputError(f"{name} is damaged: other text follows its rows")
