"""Reads PORTA's .ieq and .poi, and the files of PANDA, which extends their format."""

import re
from collections.abc import Iterable
from enum import Enum, auto

from . import limits, numbers, whole_lines
from .budgets import ImpliedDigits
from .errors import FormatError, quoted, refusal
from .numbers import Number
from .polyhedron_rows import PolyhedronRows
from .text import Source


class _Section(Enum):
    POINTS = auto()
    RAYS = auto()
    INEQUALITIES = auto()
    EQUATIONS = auto()
    NAMES = auto()
    SETTING = auto()  # One line that only steers one of PORTA's programs.
    MAPS = auto()  # PANDA's symmetries.
    COMMENT = auto()
    END = auto()


# Each keyword may also end in _SECTION, and in a colon.
_KEYWORDS = {
    keyword: section
    for section, keywords in {
        _Section.POINTS: "CONV CONVEX_HULL VERTICES",
        _Section.RAYS: "CONE CONICAL_HULL RAYS",
        _Section.INEQUALITIES: "INEQUALITIES INEQUALITY",
        _Section.EQUATIONS: "EQUATIONS EQUATION",
        _Section.NAMES: "NAMES NAME INDEX INDICES",
        _Section.SETTING: "VALID LOWER_BOUNDS UPPER_BOUNDS ELIMINATION_ORDER",
        _Section.MAPS: "MAPS MAP",
        _Section.COMMENT: "COMMENT",
        _Section.END: "END",
    }.items()
    for keyword in keywords.split()
}
_WITH_ROWS = (_Section.POINTS, _Section.RAYS, _Section.INEQUALITIES, _Section.EQUATIONS)
_DIMENSION = re.compile(r"DIM(?:ENSION)?\s*=\s*([0-9]++)", re.IGNORECASE)
# PORTA's programs write these reports below END.
_REPORT = re.compile(r"DIMENSION OF THE POLYHEDRON|strong validity table")
_ROW_NUMBER = re.compile(r"^\([\s0-9]*+\)\s*+")
_RELATION = re.compile(r"(<=|=<|>=|=>|==|=|<|>)")
_LIKE_A_ROW = re.compile(r"[<>]=|=[<>=]|=\s*+-?[0-9]|^[-+()/0-9\s]++$")
_COEFFICIENT = r"[0-9]++/[0-9]++|[0-9]++\.?+[0-9]*+|\.[0-9]++"


def _keyword(line: str) -> str:
    """Returns the keyword that a line consists of, in its spelling of `_KEYWORDS`, or else ""."""
    if len(line) > 60 or not line[0].isalpha():
        return ""
    word = "_".join(line.removesuffix(":").upper().split()).removesuffix("_SECTION")
    return word if word.removeprefix("REDUCED_") in _KEYWORDS else ""


def _is_only_portas(line: str) -> bool:
    """Says whether a line is a keyword that no table would have as its title."""
    return bool(_keyword(line)) and line.upper().removesuffix(":").endswith("_SECTION")


def is_of_porta(lines: Iterable[str]) -> bool:
    """Says whether these first lines of a file can only be in PORTA's format."""
    lines = list(map(_bare, lines))
    has_dimension = any(map(_DIMENSION.fullmatch, lines))
    return any(map(_keyword if has_dimension else _is_only_portas, filter(None, lines)))


def may_be_of_panda(lines: Iterable[str]) -> bool:
    """Says whether they have PANDA's keywords, such as Vertices. Those could be titles too."""
    lines = list(filter(None, map(_bare, lines)))
    sections = [_KEYWORDS.get(_keyword(x).removeprefix("REDUCED_")) for x in lines]
    if sections and sections[0] is _Section.NAMES:  # Names may hold commas, unlike PANDA's numbers.
        return any(section in _WITH_ROWS for section in sections)
    return bool(lines) and sections[0] in _WITH_ROWS and not set(",;") & set("".join(lines))


def _bare(line: str) -> str:
    return line.partition("#")[0].strip()


def read(source: Source) -> PolyhedronRows:
    reader, number = _PortaReader(source.implied), 1
    try:
        for number, line in whole_lines.uncommented(source):
            before = reader.entries
            if (bare := _bare(line)) and not reader.read_line(bare):
                break
            source.skipped.numbers = reader.entries
            if reader.entries == before:
                source.skip(number, len(line))
        return reader.polyhedron()
    except FormatError:
        raise
    except ValueError as error:
        raise refusal(source.name, number, str(error)) from None


class _PortaReader:
    """Its methods raise ValueError with the cause if a line is refused."""

    def __init__(self, implied: ImpliedDigits) -> None:
        self.entries = 0  # It counts the entries of all rows so far.
        self._implied = implied
        self._found = PolyhedronRows()
        self._section: _Section | None = None
        self._title = ""  # The keyword of the section, as it is written.
        self._titles: list[str] = []  # The keywords so far, each once.
        self._unended = ""  # The last keyword of PORTA's that no END has followed.
        self._skipped: dict[str, None] = {}
        self._names: list[str] = []
        self._columns: dict[str, int] = {}  # The column of each variable, once a row has needed it.
        self._term = re.compile("")
        self._has_bare_constraints = False

    def read_line(self, line: str) -> bool:
        """Returns False if nothing of the polyhedron can follow."""
        keyword, section = _keyword(line), self._section
        if line.startswith("COMMENT"):
            self._section = _Section.COMMENT
        elif section is _Section.COMMENT and not (keyword and _ends_a_comment(line, keyword)):
            pass
        elif keyword:
            self._begin(keyword, line)
        elif dimension := _DIMENSION.fullmatch(line):
            if section is _Section.END and self._found.rows:
                raise ValueError("a second polyhedron starts here; give it a file of its own")
            self._found.set_dimension(int(dimension[1].lstrip("0")[:12] or 0))
            self._titles.append("DIM")
        elif section is _Section.END:
            if _REPORT.match(line):
                return False
            if _LIKE_A_ROW.search(line):
                raise ValueError("this row stands after END; move it up, or delete it")
            self._skipped["the text after END"] = None
        elif section is _Section.NAMES:
            self._add_names(line.split())
        elif section is _Section.SETTING:
            self._section = None
        elif section in _WITH_ROWS:
            self._read_row(_ROW_NUMBER.sub("", line))
        elif section is not _Section.MAPS or _LIKE_A_ROW.search(line) or line.endswith(":"):
            raise ValueError(
                f"{quoted(line)} is no keyword of PORTA or PANDA, and is in no section"
            )
        return True

    def _begin(self, keyword: str, line: str) -> None:
        if keyword not in _KEYWORDS:
            raise ValueError(
                f"{quoted(line)} has one row for each orbit of the maps, and zerove needs all rows;"
                " if only these are meant, delete the word 'Reduced'"
            )
        self._section, self._title = _KEYWORDS[keyword], line.removesuffix(":")
        if keyword not in self._titles:
            self._titles.append(keyword)
        if self._section is _Section.END:
            self._unended = ""
        elif self._section in _WITH_ROWS and _is_only_portas(line):
            self._unended = self._title
        elif self._section in (_Section.SETTING, _Section.MAPS) and keyword != "VALID":
            self._skipped[self._title] = None

    def polyhedron(self) -> PolyhedronRows:
        found = self._found
        if self._unended:
            raise ValueError(f"no END follows {self._unended}, so the file may be cut short")
        if not found.rows:
            raise ValueError("the file has no constraint, point or ray")
        if self._has_bare_constraints:
            if len(self._titles) == 1:
                raise ValueError(
                    f"{quoted(self._title)} may be just the title of a table, so say what a row is"
                    " with --form; PANDA's rows mean a.y + b <= 0, which is --form scipy"
                )
            found.notes.append("read each row of numbers as PANDA does: a, then b, in a.y + b <= 0")
        if self._names:
            self._check_names()
            found.notes.append(f"variables: {', '.join(self._names)}")
        found.add_the_origin_to_a_cone()
        found.note_skipped([*self._skipped], "which does not change the polyhedron")
        return found

    def _add_names(self, names: list[str]) -> None:
        if self._columns:
            raise ValueError("the names of the variables must come before the constraints")
        if excess := limits.excess(0, len(self._names) + len(names) + 1):
            raise ValueError(excess)
        for name in names:
            if name in self._names or re.match(r"[-+.0-9]", name):
                raise ValueError(f"the name {quoted(name)} is repeated, or starts like a number")
            self._names.append(name)

    def _check_names(self) -> None:
        if self._found.width not in (0, len(self._names) + 1):
            dimension = self._found.width - 1
            raise ValueError(f"there are {len(self._names)} names in dimension {dimension}")
        self._found.set_dimension(len(self._names))

    def _read_row(self, line: str) -> None:
        if "/" in line:  # PORTA aligns the parts of its fractions with spaces.
            line = "/".join(part.strip() for part in line.split("/"))
        is_ext = self._section in (_Section.POINTS, _Section.RAYS)
        is_equation = self._section is _Section.EQUATIONS
        if is_ext:
            row = [int(self._section is _Section.POINTS), *self._numbers(line, extra=0)]
        elif len(parts := _RELATION.split(line, maxsplit=2)) > 1:
            row, is_equation = self._constraint(parts)
        elif re.search(r"[^\W\deE]", line):
            raise ValueError(f"{quoted(line)} has no '=', '<=' or '>=', and is no keyword")
        else:
            *normal, constant = self._numbers(line, extra=1)
            row, self._has_bare_constraints = [-x for x in (constant, *normal)], True
        self._found.add(row, self._title, is_ext, is_equation)
        self.entries += len(row)

    def _numbers(self, line: str, extra: int) -> list[Number]:
        """Reads a row that has `extra` more entries than there are coordinates."""
        words = line.split(maxsplit=limits.DIMENSION + 2)
        if excess := limits.excess(0, len(words) + 1 - extra):
            raise ValueError(excess)
        row = numbers.parse_all(words, implied=self._implied)
        if not self._found.width:
            self._found.set_dimension(len(self._names) or len(row) - extra)
        if len(row) != (wanted := self._found.width - 1 + extra):
            raise ValueError(f"this row has {len(row)} numbers, where {wanted} are needed")
        return row

    def _constraint(self, parts: list[str]) -> tuple[list[Number], bool]:
        """Turns two sides and their relation into a row, and says whether it is an equation."""
        if len(parts) > 3:
            raise ValueError("a line may have only one '=', '<=' or '>='")
        left, relation, right = parts
        if relation in "<>":
            raise ValueError(f"a polyhedron is closed, so write '{relation}='")
        if not self._columns:
            self._name_the_columns()
        row: list[Number] = [0] * self._found.width
        sign = -1 if ">" in relation else 1
        self._add_terms(row, left.strip(), -sign)
        self._add_terms(row, right.strip(), sign)
        return row, relation in ("=", "==")

    def _name_the_columns(self) -> None:
        if self._names:
            self._check_names()
        elif not self._found.width:
            raise ValueError("the variables are unknown; put a line such as 'DIM = 3' first")
        names = self._names or [f"x{i}" for i in range(1, self._found.width)]
        self._columns = {name: i for i, name in enumerate(["", *names])}
        known = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
        self._term = re.compile(
            rf"([-+]?)\s*+(?:({_COEFFICIENT})\s*+(?:\*\s*+(?=[^-+\s]))?)?"
            rf"({known if self._names else 'x[0-9]++'})?\s*+(?=[-+]|$)"
        )

    def _add_terms(self, row: list[Number], side: str, sign: int) -> None:
        at = 0
        while True:
            term = self._term.match(side, at)
            name = (term[3] or "") if term else ""
            if not term or not (term[2] or name) or name not in self._columns:
                names = "the names above" if self._names else f"x1 to x{len(row) - 1}"
                found = quoted(side[at:]) if side else "an empty side"
                raise ValueError(f"cannot read {found} as a sum of numbers times {names}")
            value = numbers.parse_all([term[2]])[0] if term[2] else 1
            value *= -sign if term[1] == "-" else sign
            column = self._columns[name]
            row[column] = numbers.checked(row[column] + value) if row[column] else value
            if (at := term.end()) == len(side):
                return


def _ends_a_comment(line: str, keyword: str) -> bool:
    """In a comment, words such as Vertices are text, as they are for PORTA."""
    is_portas = _KEYWORDS.get(keyword) in (_Section.SETTING, _Section.END) and line.isupper()
    return is_portas or _is_only_portas(line)
