"""The output formats: what comes before the rows, how a row looks, and what comes after."""

import os
import sys
from itertools import chain
from typing import NamedTuple

from zerove_formats import ext

from .._support import InputError
from ..backends._batches import BINARY, DECIMAL, EXACT, Style

FORMATS = ("ext", "csv", "jsonl", "npy")


class Totals(NamedTuple):
    vertices: int = 0
    rays: int = 0
    lines: int = 0
    partial: bool = False  # --limit left something out
    resumed: int = 0  # the vertices that an earlier run wrote

    @property
    def rows(self) -> int:
        return self.vertices + self.rays + self.lines


class Layout:
    """Rows come as lines, vertices, rays. A head has one length whatever the count."""

    name: str
    counted = False  # whether the head holds the count

    def __init__(
        self,
        dimension: int,
        floats: bool = False,
        incidence: bool = False,
        kinds: bool = False,
        row_names: list[list[str]] | None = None,
    ) -> None:
        """`kinds` says that there may be rays or lines. What a format cannot hold is refused."""
        if incidence and self.name == "npy":
            raise InputError("--incidence does not fit in npy; use csv, jsonl or ext")
        self.dimension, self.floats = dimension, floats
        self.incidence, self.kinds = incidence, kinds
        self.numbers = DECIMAL if floats else EXACT
        self.has_ecd = incidence and self.name == "ext"
        self._names = tuple(chain(*row_names)) if incidence and row_names else ()

    def style(self, kind: str = "vertex") -> Style:
        raise NotImplementedError

    def head(self, totals: Totals) -> bytes:
        return b""

    def tail(self, totals: Totals, comments: list[str]) -> bytes:
        return b""


class Ext(Layout):
    name, counted = "ext", True

    def style(self, kind: str = "vertex") -> Style:
        # What follows the tab goes to the .ecd file.
        first = "1 " if kind == "vertex" else "0 "
        return Style(self.numbers, first, " ", "\n", "\t" * self.incidence, " ")

    def head(self, totals: Totals) -> bytes:
        number_type = "real" if self.floats else "rational"
        return ext.head(totals.rows, self.dimension, totals.lines, number_type).encode()

    def tail(self, totals: Totals, comments: list[str]) -> bytes:
        if totals.partial:
            comments = [f"Partial: stopped at a limit of {totals.vertices} vertices", *comments]
        return ext.tail(totals.vertices, totals.rays, totals.lines, comments).encode()


class Csv(Layout):
    name = "csv"

    def style(self, kind: str = "vertex") -> Style:
        first = f"{kind}," * self.kinds
        return Style(self.numbers, first, ",", "\n", "," * self.incidence, " ", self._names)

    def head(self, totals: Totals) -> bytes:
        axes = [f"y{i}" for i in range(1, self.dimension + 1)]
        return (
            ",".join(["kind"] * self.kinds + axes + ["incidence"] * self.incidence).encode() + b"\n"
        )


class Jsonl(Layout):
    name = "jsonl"

    def style(self, kind: str = "vertex") -> Style:
        quote = "" if self.floats else '"'
        first, between = f'{{"{kind}":[{quote}', f"{quote},{quote}"
        if self.incidence:
            before, names = quote + '],"incidence":[', tuple(f'"{x}"' for x in self._names)
            return Style(self.numbers, first, between, "]}\n", before, ",", names)
        return Style(self.numbers, first, between, quote + "]}\n")


class Npy(Layout):
    name, counted = "npy", True

    def style(self, kind: str = "vertex") -> Style:
        if kind != "vertex":
            raise InputError(f"this result has a {kind}, and npy holds only points; use csv or ext")
        return Style(BINARY)

    def head(self, totals: Totals) -> bytes:
        order = "<" if sys.byteorder == "little" else ">"
        shape = (totals.rows, self.dimension)
        fields = f"{{'descr': '{order}f8', 'fortran_order': False, 'shape': {shape}}}"
        return b"\x93NUMPY\x01\x00\x76\x00" + fields.ljust(0x75).encode() + b"\n"


def choose(name: str | None, path: str | None) -> type[Layout]:
    """By `name`, or else by the suffix of `path`."""
    name = name or os.path.splitext(path or "")[1][1:].lower()
    return {"csv": Csv, "jsonl": Jsonl, "npy": Npy}.get(name, Ext)
