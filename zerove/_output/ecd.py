"""cdd's .ecd file beside an .ext."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from zerove_formats import ext

from .._search import Result
from .._support import InputError
from .files import File, Output, opened
from .names import ecd_of


@contextmanager
def beside(output: Output, inputs: Sequence[str], result: Result) -> Iterator[Ecd]:
    if not isinstance(output, File):
        raise InputError(
            "--incidence writes an .ecd beside the .ext: give -o FILE, or --format csv or jsonl"
        )
    name = ecd_of(output.name)
    with opened(name, inputs, companion_of=output) as file:
        if not isinstance(file, File):
            raise InputError(f"cannot write {name}: it is not a regular file")
        file.keep = output.keep  # the checkpoint of the .ext stands for both
        yield Ecd(file, result.row_count, result.at_infinity)


class Ecd:
    """Takes the incidence off the end of .ext rows.

    As in cdd, there is one more row, at infinity, unless the input is a cone. Directions lie on it.
    """

    def __init__(self, file: File, hyperplanes: int, at_infinity: bool) -> None:
        self.file = file
        self._size = hyperplanes + at_infinity
        self._infinity = b" %d" % self._size if at_infinity else b""

    def head(self, rows: int) -> bytes:
        return ext.ecd_head(rows, self._size).encode()

    def split_off(self, data: bytes | memoryview, rows_before: int) -> bytes:
        kept, listed = [], []
        for number, line in enumerate(bytes(data).splitlines(), rows_before + 1):
            row, _, incident = line.partition(b"\t")
            kept.append(row + b"\n")
            listed.append(ext.ecd_row(number, incident + self._infinity * row.startswith(b"0")))
        self.file.write(b"".join(listed))
        return b"".join(kept)
