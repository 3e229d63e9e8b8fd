"""The output formats. Each says what comes before the rows, how a row looks, and what follows."""

import io
from itertools import accumulate, chain
from typing import ClassVar

from zerove_formats import ext

from .._bridge import Numbers, Style
from .._files import suffixes
from .._runs import Result, Totals, kind_of_lines
from .._stored import lrs_parts
from .._support import InputError, plural
from .kinds import KINDS


class Layout:
    """A file format, set up for one result. The linearity rows come first, and the rays last."""

    name: ClassVar[str]
    # Whether the head holds the number of rows. Its length is the same for every number, so that a
    # file's can be filled in last.
    has_count: ClassVar[bool] = False
    # A format with companion files has their suffixes here, by the option that asks for each.
    companions: ClassVar[dict[str, str]] = {}
    # Under `adjacency`, a format without them leaves each row open for one more field. These are
    # the strings before, between and after the neighbours in that field.
    neighbours: ClassVar[tuple[str, str, str] | None] = None

    def __init__(self, result: Result) -> None:
        self._result, self._output = result, result.output
        self._description = description = result.description
        self._numbers = Numbers.DECIMAL if self._output.floats else Numbers.EXACT
        self._row_names = tuple(chain(*description.row_names))
        self.kind = description.kind
        self.kind_of_lines = kind_of_lines(self.kind)
        self._rows = KINDS[self.kind]

    def style(self, kind: str) -> Style:
        """Returns the style of one kind of row: the layout's own, a ray, a line or an equation."""
        raise NotImplementedError

    def head(self, totals: Totals) -> bytes:
        return b""

    def tail(self, totals: Totals) -> bytes:
        return b""


def lrs_style(numbers: Numbers, kind: str) -> Style:
    """Returns the style of a row in an .ext or an .ine."""
    first = "" if kind in ("facet", "equation") else "1 " if kind == "vertex" else "0 "
    return Style(numbers, first, " ", "\n")


class _LrsLayout(Layout):
    has_count = True

    def style(self, kind: str) -> Style:
        style = lrs_style(self._numbers, kind)
        # The writer moves what follows the tab to the file of incidence.
        with_rows = style._replace(before_rows="\t", between_rows=" ")
        return with_rows if self._output.incidence else style

    def _number_type(self) -> str:
        return "real" if self._output.floats else self._result.coordinates.number_type

    def _comments(self, totals: Totals) -> list[str]:
        stopped = f"Partial: stopped at a limit of {totals.found} {plural(self.kind)}"
        return [stopped] if totals.is_truncated else []


class ExtLayout(_LrsLayout):
    name = "ext"
    companions: ClassVar = {"incidence": ".ecd", "adjacency": ".ead"}

    def head(self, totals: Totals) -> bytes:
        dimension = self._description.dimension
        return ext.head(totals.rows, dimension, totals.lines, self._number_type()).encode()

    def tail(self, totals: Totals) -> bytes:
        comments = self._comments(totals) + lrs_parts.comments(self._result)
        if self._output.incidence:  # An .ecd has numbers in place of the names of a network's rows.
            groups = self._description.row_names
            for names, first in zip(groups, accumulate(map(len, groups), initial=1)):
                comments.append(f"Incidence: {names[0]} to {names[-1]} start at row {first}")
        return ext.tail(
            plural(self.kind), totals.found, totals.rays, totals.lines, comments
        ).encode()


class IneLayout(_LrsLayout):
    name = "ine"
    companions: ClassVar = {"incidence": ".icd"}

    def head(self, totals: Totals) -> bytes:
        dimension = self._description.dimension
        return ext.head(totals.rows, dimension, totals.lines, self._number_type(), "H").encode()

    def tail(self, totals: Totals) -> bytes:
        return ext.end(self._comments(totals) + lrs_parts.comments(self._result)).encode()


class CsvLayout(Layout):
    name, neighbours = "csv", (",", " ", "\n")

    def style(self, kind: str) -> Style:
        style = self._rows.in_csv(self._numbers)
        if self._description.has_other_kinds:
            style = style._replace(open=f"{kind},{style.open}")
        if not self._description.more_fields:
            style = style._replace(close="\n")
        if self._output.incidence or self._output.walls:
            style = style._replace(before_rows=",", between_rows=" ", row_names=self._row_names)
        return style._replace(before_size=",") if self._description.are_orbits else style

    def head(self, totals: Totals) -> bytes:
        description, output = self._description, self._output
        fields = {
            "kind": description.has_other_kinds,
            **dict.fromkeys(self._rows.columns(description.dimension), True),
            "incidence": output.incidence,
            "walls": output.walls,
            "orbit_size": description.are_orbits,
            "neighbours": output.adjacency,
            **dict.fromkeys(description.more_fields, True),
        }
        return ",".join(name for name in fields if fields[name]).encode() + b"\n"


class JsonlLayout(Layout):
    name, neighbours = "jsonl", (',"neighbours":[', ",", "]}\n")

    def style(self, kind: str) -> Style:
        output = self._output
        style = self._rows.in_jsonl(self._numbers, kind)
        # Each further field starts by closing the one before it.
        if output.incidence or output.walls:
            before = style.close + (',"walls":[' if output.walls else ',"incidence":[')
            names = tuple(f'"{x}"' for x in self._row_names)
            style = style._replace(close="]", before_rows=before, between_rows=",", row_names=names)
        if self._description.are_orbits:
            style = style._replace(close="", before_size=style.close + ',"orbit_size":')
        if self._description.more_fields:
            return style
        return style._replace(close=style.close + ("\n" if output.adjacency else "}\n"))


class NpyLayout(Layout):
    name, has_count = "npy", True

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self._way_on = f"use csv, jsonl or {self._rows.formats[0]}"
        for option in ("incidence", "adjacency"):
            if getattr(self._output, option):
                raise InputError(f"`{option}` does not fit in npy; {self._way_on}")

    def style(self, kind: str) -> Style:
        if kind != self.kind:
            only = "facets" if self.kind == "facet" else "points"
            raise InputError(
                f"this result has {plural(kind)}, and npy holds only {only}; {self._way_on}"
            )
        return Style(Numbers.BINARY)

    def head(self, totals: Totals) -> bytes:
        import numpy as np

        shape = totals.rows, len(self._rows.columns(self._description.dimension))
        fields = {"descr": np.dtype(np.float64).str, "fortran_order": False, "shape": shape}
        np.lib.format.write_array_header_1_0(header := io.BytesIO(), fields)
        return header.getvalue()


_LAYOUTS = {each.name: each for each in (ExtLayout, IneLayout, CsvLayout, JsonlLayout, NpyLayout)}


def of(result: Result) -> Layout:
    """Returns the layout that the options ask for, or refuses one that cannot hold the rows."""
    offered = KINDS[result.description.kind].formats
    return _LAYOUTS[suffixes.format_for(result.output.path, result.output.format, offered)](result)
