"""What lrs and redund print besides rows. Much of it is in comments, and some of that matters."""

from __future__ import annotations

# How lines among the rows start, under `printslack`, `bound` and `checkpoint`.
ASIDES = ("slack ineq:", "Obj value:", "lrs_lib:", "restart ", "integervertices ")

# How lrs repeats, before `begin`, the options that make it leave rows out.
_CUTS = {
    "*maxdepth": "maxdepth",
    "*mindepth": "mindepth",
    "*maxoutput": "maxoutput",
    "*maxcobases": "maxcobases",
    "*maxincidence": "maxincidence",
    "*truncate": "truncate",
    "*restart": "restart",
    "*Lower": "bound",
    "*Upper": "bound",
}


class Remarks:
    """What the comments so far have said. Only those of lrs and zerove say anything."""

    def __init__(self) -> None:
        self.by_lrs = False
        self.options: dict[str, int] = {}  # first words of its comments before `begin`, and lines
        self.repeats_rays = self.repeats_vertices = False
        self.lists_rows = False  # redund follows `end` with the numbers of the rows it removed
        self.is_part = False  # zerove says so under --limit and --shard
        self.in_place_of_vertices = ""  # zerove's option --orbits or --directions
        self._begun = self._banner = self._finished = False

    def begin(self) -> None:
        self._begun, self._banner = True, False

    def finish(self) -> None:
        self._finished = True

    @property
    def restarted(self) -> bool:
        """Whether lrs gave up on its rows, to start again in wider arithmetic."""
        return self._banner and not self._finished

    @property
    def cut_by(self) -> tuple[str, int] | None:
        """An option under which the rows may be only a part, and its line."""
        return next(((_CUTS[x], line) for x, line in self.options.items() if x in _CUTS), None)

    def hear(self, text: str, line: int) -> None:
        if ":lrslib" in text or ":overflow possible" in text:
            self.by_lrs = self._banner = True
        elif text.startswith("*Totals:"):
            self.finish()
        elif text.startswith(("* Partial:", "* Shard:")):
            self.is_part = True
        elif text.startswith(("* Orbits: total=", "* Orbits: group_order=")):
            self.in_place_of_vertices = "--orbits"
        elif text.startswith("* Totals: directions="):
            self.in_place_of_vertices = "--directions"
        elif text.startswith("*Note! Duplicate"):
            self.repeats_rays, self.repeats_vertices = True, "vertices" in text
        elif "redundant row(s) found" in text or "hidden linearit" in text:
            self.lists_rows = True
        elif text.startswith("*Voronoi Diagram:") or (self.by_lrs and not self._begun):
            option = text.split()[0].partition("=")[0]
            if "skipped" not in text and len(self.options) < 100:
                self.options[option] = line
                self.repeats_rays |= option == "*geometric"
