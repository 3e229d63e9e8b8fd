"""Joins the .ext files of a run's shards."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .._search import Part
from .._support import InputError, Reporter
from .files import Output, opened
from .layouts import Ext, Totals, choose
from .names import warn_of_stale_ecd, warn_of_suffix

VERSION = 1
_HEAD = rb"V-representation\n(?:linearity [ \d]+\n)?begin\n(\d+) (\d+) (rational|real) *\n"
_TAIL = (
    rb"\n(end\n)\* Totals: vertices=(\d+)(?: rays=(\d+))?(?: lines=(\d+))?\n(\* Partial: .*\n)?"
    rb"(?:\* Shard: version=(\d+) (.*)\n)?\Z"
)
_STAMP = rb"part=(\d+)/(\d+) (run=\w+ cuts=\w+)"
_EDGE = 8192


def stamp(fingerprint: str, part: Part) -> str:
    """The last comment of a part."""
    number, total, cuts = part
    return f"Shard: version={VERSION} part={number}/{total} run={fingerprint} cuts={cuts}"


class _Stored(NamedTuple):
    name: str
    number: int
    run: tuple[int, int, bool, bytes]  # parts, dimension, floats, and the stamp's digests
    totals: Totals
    body: range  # where its rows are, in bytes


def _inspect(name: str) -> _Stored:
    if not os.path.isfile(name):
        raise InputError(
            f"{name}: {'not a regular file' if os.path.exists(name) else 'no such file'}"
        )
    with open(name, "rb") as stream:
        head = re.match(_HEAD, stream.read(_EDGE))
        offset = stream.seek(max(0, stream.seek(0, os.SEEK_END) - _EDGE))
        tail = re.search(_TAIL, stream.read())
    if not head:
        raise InputError(f"{name} is not an .ext that zerove wrote")
    if not tail:
        raise InputError(f"{name} is partial: its end is missing")
    if tail[5]:
        raise InputError(f"{name} is partial: --limit stopped it")
    if tail[6] and int(tail[6]) != VERSION:
        raise InputError(f"{name} has shard version {int(tail[6])}, from a newer zerove")
    if not (shard := re.fullmatch(_STAMP, tail[7] or b"")):
        raise InputError(f"{name} is not a part: it was written without --shard")
    totals = Totals(int(tail[2]), int(tail[3] or 0), int(tail[4] or 0))
    if totals.rows != int(head[1]) or not 1 <= int(shard[1]) <= int(shard[2]):
        raise InputError(f"{name} is damaged: its counts disagree")
    run = (int(shard[2]), int(head[2]) - 1, head[3] == b"real", shard[3])
    return _Stored(name, int(shard[1]), run, totals, range(head.end(), offset + tail.start(1)))


def _complete(names: Sequence[str]) -> list[_Stored]:
    parts = [_inspect(name) for name in names]
    by_number: dict[int, _Stored] = {}
    for part in parts:
        if part.run != parts[0].run:
            raise InputError(
                f"{part.name} is foreign: its input, options or number of shards differ from"
                f" those of {parts[0].name}"
            )
        if (other := by_number.setdefault(part.number, part)) is not part:
            raise InputError(f"part {part.number} is repeated: {other.name} and {part.name}")
    total = parts[0].run[0]
    if lacking := total - len(parts):
        first = [str(k) for k in range(1, min(total, len(parts) + 10) + 1) if k not in by_number]
        shown = ", ".join(first) + ", …" * (lacking > len(first))
        raise InputError(f"{lacking} of {total} parts missing: {shown}")
    return [by_number[k] for k in range(1, total + 1)]


def _rows(part: _Stored, keep_lines: bool) -> Iterator[bytes]:
    with open(part.name, "rb") as stream:
        stream.seek(part.body.start)
        lines = [stream.readline() for _ in range(part.totals.lines)]
        yield from lines * keep_lines
        rows = len(lines)
        while data := stream.read(max(0, min(1 << 20, part.body.stop - stream.tell()))):
            rows += data.count(b"\n")
            yield data
    if rows != part.totals.rows:
        raise InputError(f"{part.name} is partial or damaged: {rows} rows, not {part.totals.rows}")


def merge(names: Sequence[str], target: str | None, reporter: Reporter) -> Totals:
    if (named := choose(None, target)) is not Ext:
        raise InputError(f"merge writes .ext, and {target} names a {named.name} file")
    with opened(target, names) as output:
        parts = _complete(names)
        _, dimension, floats, _ = parts[0].run
        layout = Ext(dimension, floats)
        warn_of_suffix(output, layout, reporter, chosen=False)
        totals = _join(parts, layout, output)
    warn_of_stale_ecd(output, layout, reporter)
    return totals


def _join(parts: list[_Stored], layout: Ext, output: Output) -> Totals:
    vertices = sum(part.totals.vertices for part in parts)
    # Every part repeats the lines. Without a vertex, the directions describe nothing.
    totals = Totals(vertices, sum(part.totals.rays for part in parts), parts[0].totals.lines)
    totals = totals if vertices else Totals()
    output.write(layout.head(totals))
    for part in parts:
        for data in _rows(part, keep_lines=part is parts[0]):
            output.write(data if vertices else b"")
    output.write(layout.tail(totals, []))
    output.commit()
    return totals
