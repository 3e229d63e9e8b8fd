"""Identifies the parts of a list in CSV or JSON Lines.

These formats have no place for a comment. So a shard describes its part in a small file beside it,
which is called its identity file. The manual gives that file's format.
"""

import os
from collections.abc import Iterator
from functools import partial
from typing import Any
from zlib import crc32

from zerove_formats import numbers

from .._bridge import tallies
from .._files import File, inputs, opened
from .._runs import Result, Totals
from .._support import InputError
from . import checksummed, parts

VERSION = 2  # Version 1 has no `score`. A part without one is still written in that version.
SUFFIX = ".shard"
LAYOUTS = ("csv", "jsonl")
_FORMAT = "zerove list part"


def write_identity(result: Result, layout: str, totals: Totals, part: File) -> None:
    """Writes the identity file for a part that is complete, but does not have its name yet."""
    crc = 0
    for start in range(0, part.size, parts.PIECE):  # A resumed run has not seen the earlier bytes.
        crc = crc32(os.pread(part.descriptor, min(parts.PIECE, part.size - start), start), crc)
    fields = {
        "layout": layout,
        "noun": result.noun,
        "options": [x for x in ("floats", "incidence", "walls") if getattr(result.output, x)],
        "rows": [totals.found, totals.rays, totals.lines],
        "truncated": totals.is_truncated,
        "size": part.size,
        "crc": crc,
    }
    version = 1
    if result.description.is_the_best:
        version, fields["score"] = VERSION, [*map(numbers.show, result.reached.tally)]
    with opened(part.name + SUFFIX, companion_of=part) as identity:
        identity.finish([f"{checksummed.text(_FORMAT, version, result, fields)}\n".encode()])


def is_identity_file(name: str) -> bool:
    return name.endswith(SUFFIX) and checksummed.has_format(name, _FORMAT)


def is_one(name: str) -> bool:
    """Says whether a file has an identity file beside it."""
    return os.path.exists(name + SUFFIX)


def read(name: str) -> parts.ListPart:
    def part_from(fields: dict[str, Any]) -> parts.ListPart:
        if fields["layout"] not in LAYOUTS:
            raise ValueError
        found, rays, lines = fields["rows"]
        totals = Totals(found, rays, lines, fields["truncated"])
        has_header = fields["layout"] == "csv"
        return parts.ListPart(
            name,
            *checksummed.shard_in(fields),
            run=[fields[key] for key in ("run", "cuts", "layout", "noun", "options")],
            layout=fields["layout"],
            noun=fields["noun"],
            totals=totals,
            in_orbits=0,
            rows=partial(_rows, name, has_header, totals.rows, (fields["size"], fields["crc"])),
            head=lambda totals: _first_line(name) if has_header else b"",
            tail=lambda totals, in_orbits: b"",
            score=tallies.parse(" ".join(fields.get("score", ()))),
        )

    parts.first_bytes(name, 0)  # This refuses a part that is not there.
    inputs.add(name, name + SUFFIX)
    part = checksummed.read(name + SUFFIX, _FORMAT, VERSION, part_from)
    if part.totals.is_truncated:
        raise InputError(f"{name} is partial: --limit stopped it")
    return part


def _first_line(name: str) -> bytes:
    return b"".join(next(parts.contents(name)).partition(b"\n")[:2])


def _rows(name: str, has_header: bool, rows: int, checks: tuple[int, int]) -> Iterator[bytes]:
    """Yields a part without its header, and then checks its size and its CRC."""
    size = crc = lines = 0
    for data in parts.contents(name):
        yield data.partition(b"\n")[2] if has_header and not size else data
        size, crc, lines = size + len(data), crc32(data, crc), lines + data.count(b"\n")
    # The joiner reports a wrong number of rows, which tells the user more.
    if (size, crc) != checks and max(lines - has_header, 0) == rows:
        raise InputError(f"{name} is damaged, or is not the part that its {SUFFIX} describes")
