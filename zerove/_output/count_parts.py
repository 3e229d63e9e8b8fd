"""One shard of a count, as a file. docs/large-runs.md gives the format."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any, NamedTuple
from zlib import crc32

from zerove_formats import numbers

from .._search import ANSWERS, Position, Question, Result
from .._support import InputError
from ..backends._batches import Tally, added, read_tally, whole
from . import parts

VERSION = 1
_FORMAT = "zerove count part"
_MOST_BYTES = 1 << 26


class _Stored(NamedTuple):
    name: str
    number: int
    total: int
    group: str
    run: tuple[Question, str, str]
    found: int
    tally: Tally


def _checksum(fields: dict[str, Any]) -> int:
    return crc32(json.dumps(fields, sort_keys=True).encode())


def text(result: Result, reached: Position) -> str:
    assert result.part
    fields = {
        "format": _FORMAT,
        "version": VERSION,
        "part": result.part[:2],
        "run": result.fingerprint,
        "cuts": result.part.cuts,
        "group": result.group and result.group.name,
        **result.question._asdict(),
        "found": str(reached.found),
        "tally": [*map(numbers.show, reached.tally)],
    }
    return json.dumps(fields | {"checksum": _checksum(fields)})


def is_one(name: str) -> bool:
    """Also if it is cut short, or a JSON tool has saved it in another layout or encoding."""
    if not parts.first_bytes(name, 64).lstrip(b"\0\t\n\r \xef\xbb\xbf\xfe\xff").startswith(b"{"):
        return False
    return _FORMAT.encode() in parts.first_bytes(name, _MOST_BYTES).replace(b"\0", b"")


def _read(name: str) -> _Stored:
    data = parts.first_bytes(name, _MOST_BYTES)
    try:
        fields = json.loads(data)
        if fields["version"] > VERSION:
            raise InputError(
                f"{name} has count part version {fields['version']!r:.20}, from a newer zerove"
            )
        number, total = fields["part"]
        is_whole = fields.pop("checksum") == _checksum(fields) and fields["version"] == VERSION
        if is_whole and 1 <= number <= total and fields["answer"] in ANSWERS:
            run = Question(fields["answer"], fields["degree"]), fields["run"], fields["cuts"]
            sums = int(fields["found"]), read_tally(" ".join(fields["tally"]))
            return _Stored(name, number, total, fields["group"] or "", run, *sums)
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, RecursionError):
        pass
    raise InputError(f"{name} is partial or damaged")


def answer(names: Sequence[str]) -> str:
    """What the whole run would have printed."""
    stored = parts.complete([_read(name) for name in names])
    tally: Tally = ()
    for part in stored:
        tally = added(tally, part.tally)
    return stored[0].run[0].text(sum(part.found for part in stored), whole(tally))
