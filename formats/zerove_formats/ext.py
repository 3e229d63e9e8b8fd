"""Writes the text around the rows of a result, and cdd's files of incidence and adjacency."""

from . import matrix

_COUNT_ROOM = 20  # A size line has room for a count of this many digits.


def _size_line(rows: int, rest: str) -> str:
    """Pads the size line to one length for every count, so that the count can be filled in last."""
    return f"{rows} {rest}{' ' * (_COUNT_ROOM - len(str(rows)))}\n"


def head(rows: int, dimension: int, lines: int, number_type: str, side: str = "V") -> str:
    """Returns the text before the rows. The first `lines` rows are geometric lines.

    If `side` is "H", the rows are inequalities, and those first ones are equations.
    """
    linearity = matrix.linearity_line(range(1, lines + 1))
    size = _size_line(rows, f"{dimension + 1} {number_type}")
    return f"{side}-representation\n{linearity}begin\n{size}"


def end(comments: list[str]) -> str:
    return "end\n" + "".join(f"* {comment}\n" for comment in comments)


def tail(unit: str, found: int, rays: int, lines: int, comments: list[str]) -> str:
    """Returns the text after the rows. `unit` names what was found, such as "vertices"."""
    totals = f"Totals: {unit}={found}"
    if rays:
        totals += f" rays={rays}"
    if lines:
        totals += f" lines={lines}"
    return end([totals, *comments])


def ecd_head(rows: int, hyperplanes: int) -> str:
    title = "ecd_file: Incidence of generators and inequalities"
    return f"{title}\nbegin\n{_size_line(rows, str(hyperplanes))}"


def icd_head(rows: int, generators: int) -> str:
    title = "icd_file: Incidence of inequalities and generators"
    return f"{title}\nbegin\n{_size_line(rows, str(generators))}"


def ead_head(rows: int) -> str:
    return f"ead_file: Adjacency of generators\nbegin\n{rows} {rows}\n"
