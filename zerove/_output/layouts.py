"""The output formats: what comes before the rows, how a row looks, and what comes after."""

import os
import sys
from itertools import chain
from typing import NamedTuple

from zerove_formats import ext

from .._support import InputError, counted, plural
from ..backends._batches import BINARY, DECIMAL, EXACT, Style

FORMATS = ("ext", "csv", "jsonl", "npy")
REGION_FORMATS = ("csv", "jsonl")


class Totals(NamedTuple):
    vertices: int = 0
    rays: int = 0
    lines: int = 0
    partial: bool = False  # --limit left something out
    resumed: int = 0  # the vertices that an earlier run wrote

    @property
    def rows(self) -> int:
        return self.vertices + self.rays + self.lines

    def summary(self, noun: str) -> str:
        others = [counted(n, kind) for n, kind in ((self.rays, "ray"), (self.lines, "line")) if n]
        return ", ".join([counted(self.vertices, noun), *others])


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
        kind: str = "vertex",
        orbits: bool = False,
    ) -> None:
        """`kinds` says that there may be rays or lines too. What cannot be held is refused."""
        if incidence and self.name == "npy":
            raise InputError("--incidence does not fit in npy; use csv, jsonl or ext")
        self.dimension, self.floats = dimension, floats
        self.incidence, self.kinds, self.kind, self.orbits = incidence, kinds, kind, orbits
        self.numbers = DECIMAL if floats else EXACT
        self.has_ecd = incidence and self.name == "ext"
        self._names = tuple(chain(*row_names)) if incidence and row_names else ()

    def style(self, kind: str | None = None) -> Style:
        return self._style(kind or self.kind)

    def _style(self, kind: str) -> Style:
        raise NotImplementedError

    def head(self, totals: Totals) -> bytes:
        return b""

    def tail(self, totals: Totals, comments: list[str]) -> bytes:
        return b""


class Ext(Layout):
    name, counted = "ext", True

    def _style(self, kind: str) -> Style:
        # What follows the tab goes to the .ecd file.
        first = "1 " if kind == "vertex" else "0 "
        return Style(self.numbers, first, " ", "\n", "\t" * self.incidence, " ")

    def head(self, totals: Totals) -> bytes:
        number_type = "real" if self.floats else "rational"
        return ext.head(totals.rows, self.dimension, totals.lines, number_type).encode()

    def tail(self, totals: Totals, comments: list[str]) -> bytes:
        unit = plural(self.kind)
        if totals.partial:
            comments = [f"Partial: stopped at a limit of {totals.vertices} {unit}", *comments]
        return ext.tail(unit, totals.vertices, totals.rays, totals.lines, comments).encode()


class Csv(Layout):
    name = "csv"

    def _style(self, kind: str) -> Style:
        if kind == "region":  # without the brackets, a spreadsheet would take signs for a formula
            return Style(self.numbers, ",", ",", "\n", before_signs="(", before_bounded="),")
        first, rows = f"{kind}," * self.kinds, "," * self.incidence
        return Style(self.numbers, first, ",", "\n", rows, " ", self._names, "," * self.orbits)

    def head(self, totals: Totals) -> bytes:
        fields = ["signs", "bounded"] if self.kind == "region" else ["kind"] * self.kinds
        fields += [f"y{i}" for i in range(1, self.dimension + 1)]
        fields += ["incidence"] * self.incidence + ["orbit_size"] * self.orbits
        return ",".join(fields).encode() + b"\n"


class Jsonl(Layout):
    name = "jsonl"

    def _style(self, kind: str) -> Style:
        quote = "" if self.floats else '"'
        style = Style(self.numbers, f'{{"{kind}":[{quote}', f"{quote},{quote}", quote + "]")
        if kind == "region":
            first = f',"point":[{quote}'
            style = style._replace(
                open=first, before_signs='{"signs":"', before_bounded='","bounded":'
            )
        if self.incidence:
            before, names = style.close + ',"incidence":[', tuple(f'"{x}"' for x in self._names)
            style = style._replace(close="]", before_rows=before, between_rows=",", row_names=names)
        if self.orbits:
            style = style._replace(close="", before_size=style.close + ',"orbit_size":')
        return style._replace(close=style.close + "}\n")


class Npy(Layout):
    name, counted = "npy", True

    def _style(self, kind: str) -> Style:
        if kind != self.kind:
            raise InputError(f"this result has a {kind}, and npy holds only points; use csv or ext")
        return Style(BINARY)

    def head(self, totals: Totals) -> bytes:
        order = "<" if sys.byteorder == "little" else ">"
        shape = (totals.rows, self.dimension)
        fields = f"{{'descr': '{order}f8', 'fortran_order': False, 'shape': {shape}}}"
        return b"\x93NUMPY\x01\x00\x76\x00" + fields.ljust(0x75).encode() + b"\n"


def choose(name: str | None, path: str | None, kind: str = "vertex") -> type[Layout]:
    """By `name`, or else by the suffix of `path`."""
    name = name or os.path.splitext(path or "")[1][1:].lower()
    if kind == "region":
        return Jsonl if name == "jsonl" else Csv
    return {"csv": Csv, "jsonl": Jsonl, "npy": Npy}.get(name, Ext)
