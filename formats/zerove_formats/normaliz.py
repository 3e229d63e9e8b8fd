"""Reads the matrices of a Normaliz .in that describe a polyhedron. Line ends mean nothing in it."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, islice
from typing import NamedTuple

from . import limits, numbers, whole_lines
from .errors import FormatError, quoted, refusal
from .numbers import Number
from .polyhedron_rows import PolyhedronRows
from .text import Source

Row = list[Number]


def _vertex(row: Row) -> Row:
    if (denominator := row[-1]) <= 0:
        raise ValueError(
            "the last entry of a row of vertices is a denominator, and must be positive"
        )
    if denominator == 1:
        return [1, *row[:-1]]
    quotients = [Fraction(x) / denominator for x in row[:-1]]
    return [1, *(numbers.checked(numbers.simplest(x)) for x in quotients)]


def _strict(row: Row) -> Row:
    if any(x.denominator != 1 for x in row):
        raise ValueError("strict_inequalities takes only integers")
    return [-1, *row]


class _Type(NamedTuple):
    """An input type. Its rows have `extra` more entries than amb_space says."""

    extra: int
    converted: Callable[[Row], Row]
    is_ext: bool = False
    is_linear: bool = False


_MATRICES = {
    "inequalities": _Type(0, lambda row: [0, *row]),
    "equations": _Type(0, lambda row: [0, *row], is_linear=True),
    "inhom_inequalities": _Type(1, lambda row: [row[-1], *row[:-1]]),
    "inhom_equations": _Type(1, lambda row: [row[-1], *row[:-1]], is_linear=True),
    "strict_inequalities": _Type(0, _strict),
    "cone": _Type(0, lambda row: [0, *row], is_ext=True),
    "subspace": _Type(0, lambda row: [0, *row], is_ext=True, is_linear=True),
    "vertices": _Type(1, _vertex, is_ext=True),
    "polytope": _Type(-1, lambda row: [1, *row], is_ext=True),
}
# Each of these vectors stands for some rows of a matrix.
_SIGNS = {"signs": "inequalities", "strict_signs": "strict_inequalities"}
_READ = (*_MATRICES, *_SIGNS, "nonnegative")
# Each of these is followed by one number, which only steers Normaliz's own computation.
_PARAMETERS = ("expansion_degree", "nr_coeff_quasipol", "face_codim_bound", "decimal_digits")
_BY_A_GRADING = "it would make a polytope of the cone; for the cone itself, delete it"
_BY_EQUATIONS = "write the constraints as a matrix, or one to a line as in 'x + 2y <= 3'"
_ADVICE = {
    "grading": _BY_A_GRADING,
    "total_degree": _BY_A_GRADING,
    "constraints": _BY_EQUATIONS,
    "hom_constraints": _BY_EQUATIONS,
}
_TOKEN = re.compile(r"[\[\],;:]|[^\s\[\],;:]+")
_COMMENT_MARK = re.compile(r"(/\*|\*/)")
_COUNT = re.compile(r"[0-9]{1,30}")
_COLUMNS = re.compile(r"([0-9]{1,30})(?:\.\.([0-9]{1,30}))?")
_MOST_GOALS = 10  # The note names no more than this.


def read(source: Source) -> PolyhedronRows:
    reader = _NormalizReader(source)
    try:
        return reader.polyhedron()
    except FormatError:
        raise
    except ValueError as error:
        raise refusal(source.name, reader.line, str(error)) from None


class _NormalizReader:
    """Its methods raise ValueError with the cause if the text up to `line` is refused."""

    def __init__(self, source: Source) -> None:
        self.line, self._implied = 1, source.implied
        self._tokens = self._tokens_of(source)
        self._found = PolyhedronRows()
        self._space = 0  # The value of amb_space. Under `auto` it is 0 until a row shows it.
        self._item = "amb_space"  # The keyword of what is being read.
        self._types: set[str] = set()  # The types of all matrices, even of empty ones.

    def _tokens_of(self, source: Source) -> Iterator[str]:
        opened_at = 0  # The line of the /* whose comment has not ended.
        for self.line, text in whole_lines.joined(source):
            is_comment = not opened_at and text.lstrip().startswith(("#", "```"))
            tokens: list[str] = []
            for piece in [] if is_comment else _COMMENT_MARK.split(text):
                if opened_at:
                    opened_at = 0 if piece == "*/" else opened_at
                elif piece == "/*":
                    opened_at = self.line
                else:
                    tokens += _TOKEN.findall(piece)
            if all(token[0].isalpha() for token in tokens):
                source.skip(self.line, len(text))
            else:
                source.skipped.numbers += len(tokens)
            yield from tokens
        if opened_at:
            raise refusal(source.name, opened_at, "this comment has no '*/'")

    def _take(self) -> str:
        if not (token := next(self._tokens, "")):
            raise ValueError(f"the file ends within {self._item}")
        return token

    def _count(self, token: str, what: str) -> int:
        if not _COUNT.fullmatch(token):
            raise ValueError(f"{self._item} needs {what} here, and not {quoted(token)}")
        return int(token)

    def polyhedron(self) -> PolyhedronRows:
        if (first := next(self._tokens, "")) != "amb_space":
            raise ValueError(f"a file of Normaliz starts with amb_space, and not {quoted(first)}")
        if (size := self._take()) != "auto":
            self._set_space(self._count(size, "a dimension or 'auto'"))
        goals: dict[str, None] = {}
        for keyword in self._tokens:
            previous, self._item = self._item, keyword
            if keyword in _READ:
                self._read_item(keyword)
            elif keyword in _PARAMETERS or _is_a_goal(keyword):
                if keyword in _PARAMETERS:
                    numbers.parse(self._take(), implied=self._implied)
                if len(goals) < _MOST_GOALS:
                    goals[keyword[:40]] = None
            elif keyword[0].isalpha():
                advice = _ADVICE.get(keyword) or f"it reads {', '.join(_READ)}"
                raise ValueError(f"zerove does not read the type {quoted(keyword)}: {advice}")
            else:
                raise ValueError(
                    f"{quoted(keyword)} stands where a keyword should, after {quoted(previous)};"
                    " check the number of rows, and their length against amb_space"
                )
        self._add_defaults()
        self._found.note_skipped([*goals], "since zerove takes only the polyhedron")
        return self._found

    def _set_space(self, size: int) -> None:
        if size < 1:
            raise ValueError("amb_space must be at least 1")
        # The points of a `polytope` have one coordinate fewer.
        if excess := limits.excess(0, size):
            raise ValueError(excess)
        self._space = size

    def _read_item(self, keyword: str) -> None:
        if keyword in _MATRICES:
            self._types.add(keyword)
            rows = self._matrix(_MATRICES[keyword].extra)
        else:
            signs = self._signs() if keyword in _SIGNS else [1] * self._width(0)
            keyword, rows = _SIGNS.get(keyword, "inequalities"), _axes(signs)
        for row in rows:
            self._add(keyword, row)

    def _add(self, keyword: str, row: Row) -> None:
        kind = _MATRICES[keyword]
        if len(converted := kind.converted(row)) != self._found.width:
            if self._found.width:
                raise ValueError("polytope cannot be converted together with another type")
            self._found.set_dimension(len(converted) - 1)
        self._found.add(converted, self._item, kind.is_ext, kind.is_linear)

    def _add_defaults(self) -> None:
        """Adds what Normaliz assumes: the orthant without inequalities, and a cone's origin."""
        found = self._found
        has_inequalities = any(name.endswith("inequalities") for name in self._types)
        if not found.rows:
            raise ValueError("the file has no constraint and no generator")
        if not (found.is_ext or has_inequalities or len(found.linearity) < len(found.rows)):
            if "signs" in self._types:
                raise ValueError(
                    "all signs are 0, which may or may not lift Normaliz's default of y >= 0;"
                    " write 'inequalities 0' to lift it, or 'nonnegative' to keep it"
                )
            self._read_item("nonnegative")
            found.notes.append("added y >= 0, as Normaliz does if there is no inequality")
        found.add_the_origin_to_a_cone()

    def _width(self, extra: int) -> int:
        """Returns the length of a row that is not in brackets."""
        if not self._space:
            raise ValueError(
                f"under amb_space auto, rows in brackets must come before {self._item}"
            )
        if self._space + extra < 1:
            raise ValueError("a polytope needs an amb_space of at least 2")
        return self._space + extra

    def _signs(self) -> Row:
        self._types.add("signs")
        token = self._take()
        if token == "[":
            [signs] = self._of_the_right_width([self._bracketed_row(limits.DIMENSION)], 0)
        elif token == "unit_vector":
            signs = self._sparse_row(iter([self._take(), ":", "1", ";"]), self._width(0))
        else:
            [signs] = self._plain_rows(token, 1, self._width(0))
        if not set(signs) <= {-1, 0, 1}:
            raise ValueError(f"the entries of {self._item} must be -1, 0 or 1")
        return signs

    def _matrix(self, extra: int) -> Iterable[Row]:
        token = self._take()
        if token == "unit_matrix":
            return _axes([1] * self._width(extra))
        if is_transposed := token == "transpose":
            token = self._take()
        if token == "[":
            return self._of_the_right_width(self._bracketed_rows(is_transposed), extra)
        if not (count := self._count(token, "the number of its rows")):
            return []
        width = self._width(extra)
        if excess := limits.excess(len(self._found.rows) + count, width + 1 - max(extra, 0)):
            raise ValueError(excess)
        if is_transposed:
            return map(list, zip(*self._plain_rows(self._take(), width, count)))
        return self._plain_rows(self._take(), count, width)

    def _plain_rows(self, first: str, count: int, width: int) -> Iterator[Row]:
        """Yields rows that are not in brackets. `first` is the token that was taken last."""
        if first == "sparse":
            yield from (self._sparse_row(self._tokens, width) for _ in range(count))
            return
        tokens = chain([first], self._tokens)
        for _ in range(count):
            if len(words := list(islice(tokens, width))) < width or words[-1][0].isalpha():
                raise ValueError(f"{self._item} has fewer than {count:,} × {width:,} numbers")
            yield numbers.parse_all(words, implied=self._implied)

    def _sparse_row(self, tokens: Iterator[str], width: int) -> Row:
        """Reads entries such as 2:5 and 3..6:-1, up to a semicolon."""
        row: Row = [0] * width
        while (token := next(tokens, "")) != ";":
            if not (columns := _COLUMNS.fullmatch(token)) or next(tokens, "") != ":":
                raise ValueError(f"a sparse row needs COLUMN:VALUE or ';' at {quoted(token)}")
            first, last = int(columns[1]), int(columns[2] or columns[1])
            if not 1 <= first <= last <= width:
                raise ValueError(f"{quoted(token)} is not within the columns 1 to {width}")
            values = [next(tokens, "")] * (last + 1 - first)
            row[first - 1 : last] = numbers.parse_all(values, implied=self._implied)
        return row

    def _bracketed_row(self, most: int) -> Row:
        """Reads the rest of a row after its '['."""
        entries = (token for token in iter(self._take, "]") if token not in ",;")
        if len(words := list(islice(entries, most + 1))) > most:
            raise ValueError(f"a row has more than the limit of {most:,} entries")
        return numbers.parse_all(words, implied=self._implied)

    def _bracketed_rows(self, is_transposed: bool) -> list[Row]:
        """Reads the rest of a matrix after its first '['."""
        rows: list[Row] = []
        orientation = limits.Orientation(is_transposed)
        for token in iter(self._take, "]"):
            if token in ",;":
                continue
            if token != "[":
                raise ValueError(f"a row of {self._item} starts with {quoted(token)}, and not '['")
            rows.append(self._bracketed_row(limits.ROWS if is_transposed else limits.DIMENSION + 1))
            if len(rows[-1]) != len(rows[0]):
                raise ValueError(f"this row has {len(rows[-1])} entries, the first {len(rows[0])}")
            if excess := orientation.excess(len(rows), len(rows[0])):
                raise ValueError(excess)
        return list(map(list, zip(*rows))) if is_transposed else rows

    def _of_the_right_width(self, rows: list[Row], extra: int) -> list[Row]:
        if rows and not self._space:
            self._set_space(len(rows[0]) - extra)
        if rows and len(rows[0]) != (width := self._width(extra)):
            cause = f"needs rows of {width} entries under this amb_space, and has {len(rows[0])}"
            raise ValueError(f"{self._item} {cause}")
        return rows


def _is_a_goal(word: str) -> bool:
    """Goals and variants, such as HilbertBasis, differ from the input types by their capitals."""
    is_capitalised = word[0].isupper() and word.isascii() and word.isalnum()
    return is_capitalised and word.lower() not in (*_READ, "constraints")


def _axes(signs: Sequence[Number]) -> Iterator[Row]:
    """Yields each unit vector times its sign, unless that is 0."""
    return ([x * (j == i) for j in range(len(signs))] for i, x in enumerate(signs) if x)
