"""Reads the keywords, titles and options that stand before `begin` and after `end`."""

import re
from collections.abc import Sequence
from itertools import dropwhile

from . import limits, selections
from .errors import NOT_UTF_8, UNDECODED, NoBegin, quoted
from .numbers import Number
from .objectives import SENSES, Objectives
from .selections import Selection
from .words import UNKNOWN_COUNT, Words, count_of, is_count, is_numeric

_REPRESENTATIONS = {"h-representation": "H", "a-representation": "H", "v-representation": "V"}
_LINEARITY = ("linearity", "equality", "partial_enum")
_KEYWORDS = (*_REPRESENTATIONS, *_LINEARITY, "nonnegative", "begin")
_BEFORE_NUMBERS = frozenset(["begin", *_LINEARITY])
# These options are recognised before `begin`. Any other line there is a title.
_SKIPPED_BEFORE_BEGIN = ("digits", "debug", "verbose", "maxdepth", "maxoutput")
# `cddexec --repall` prints these sections after its answer. Each has an `end` of its own.
_CDD_APPENDICES = (
    *(f"{row} {table}" for row in ("vertex", "facet") for table in ("incidence", "adjacency")),
    *(f"{suffix}_file:" for suffix in ("ecd", "icd", "ead", "iad")),
    "the first (input) representation",
)
_SELECTIONS = (*selections.OF_ROWS, *selections.OF_COLUMNS)
# These words in a title suggest points. lrs takes "hull" to mean them, and cdd does not.
_SUGGESTS_POINTS = re.compile(r"(?<!\S)hull(?!\S)|\bv[\W_]*repr\w*")
_ZONOTOPE = (
    "this line makes the rows the segments of a zonotope, which zerove does not read. If it is only"
    " a title, put 'H-representation' or 'V-representation' below it"
)
_STRICT = (
    "a polyhedron is closed, so zerove has no strict inequalities; to include their boundaries,"
    " delete this line"
)
_LATE_NONNEGATIVE = (
    "lrs skips 'nonnegative' after 'end'. To add the rows y >= 0, move it before 'begin';"
    " otherwise delete it"
)
_INFEASIBLE = "no feasible solution"
# The options of lrs and cdd that ask for a job which zerove has a command for.
_COMMAND_FOR = {
    **dict.fromkeys((*selections.OF_ROWS, "testlin", "minrep"), "redund"),
    **dict.fromkeys(("facet_listing", "vertex_listing"), "redund"),
    **dict.fromkeys(selections.OF_COLUMNS, "project"),
    "volume": "volume",
    **dict.fromkeys((*SENSES, "lponly"), "optimize"),
    "incidence": "enumerate --feasible --incidence",
}
_COMMAND_FOR_POINTS = _COMMAND_FOR | {"incidence": "facets --incidence"}


def note_on_skipped(skipped: Sequence[str], is_ext: bool, running: str = "") -> str:
    """Names the skipped options, and our commands for them. It is empty if there is no option.

    An option that asks for the `running` command is left out.
    """
    command_for = _COMMAND_FOR_POINTS if is_ext else _COMMAND_FOR
    options = [option for option in skipped if command_for.get(option) != running]
    hints = [f"; for {x}, run zerove {command_for[x]}" for x in options if x in command_for]
    return f"skipped the options {', '.join(options)}{''.join(hints)}" if options else ""


def with_nonnegativity(rows: list[tuple[Number, ...]], d: int) -> list[tuple[Number, ...]]:
    """Adds the d rows y_i ≥ 0, for the option `nonnegative`."""
    return rows + [tuple(int(j == i) for j in range(d + 1)) for i in range(1, d + 1)]


def _is_keyword_at(line: list[str], i: int) -> bool:
    """Says whether line[i] is meant as a keyword, unlike the first word of "Begin with a cube"."""
    word = line[i].lower().removesuffix(":")
    if word in _REPRESENTATIONS:
        return True
    rest = line[i + 1 : i + (3 if word == "begin" else 2)]
    return word in _KEYWORDS and all(
        is_numeric(x) or x == UNKNOWN_COUNT or x.lower() in _KEYWORDS for x in rest
    )


def _first_keyword(line: list[str]) -> int | None:
    """Returns the position of the first keyword in a line, or None if it has none.

    In the middle of a line, a word counts as a keyword only if its numbers follow it.
    """
    if _is_keyword_at(line, 0):
        return 0
    if _BEFORE_NUMBERS.isdisjoint(map(str.lower, line)):  # This passes a long title quickly.
        return None
    for word, *rest in zip(line, line[1:], line[2:]):
        if word.lower() in _BEFORE_NUMBERS and all(map(is_count, rest)):
            return next(i for i in range(len(line)) if _is_keyword_at(line, i))
    return None


class Options:
    """What a file says besides its rows. `skipped` names the options that zerove does not use.

    `tested_rows` are the rows that the file lets `redund` remove, or None for all. `kept_columns`
    are the coordinates that it asks to project onto, or None. Both count from 1, and ascend.
    """

    def __init__(self, words: Words) -> None:
        self._words = words
        self.representation = "H"
        self.representation_line = 1
        self._declared = 0  # The line that gives the representation by its name, if any.
        self.linearity: dict[int, int] = {}  # Each row's number, and the line that names it.
        self.nonnegative = False
        self.skipped: dict[str, None] = {}
        self.tested_rows: list[int] | None = None
        self.kept_columns: list[int] | None = None
        self.objectives = Objectives(words)
        self._selections: list[Selection] = []
        self._arguments: list[str] | None = None  # Those of a selection, while more may follow.
        # The lines whose meaning depends on the rest of the file.
        self._zonotope = self._late_nonnegative = self._hull = 0
        self._suggests_points: tuple[str, int] | None = None

    def read_up_to_begin(self) -> None:
        words = self._words
        # Rows of numbers before `begin` are *bare*. If no `begin` comes, the refusal needs the
        # first of them, and its line.
        bare: list[str] = []
        bare_line = 0
        while line := words.next_line():
            if line[0].lower() in _SKIPPED_BEFORE_BEGIN:
                self._skip(line[0])
                words.put_back(list(dropwhile(is_count, line[1:])))
            elif (start := _first_keyword(line)) is not None:
                keyword = line[start].lower().removesuffix(":")
                words.put_back(line[start + 1 :])
                if keyword == "begin":
                    return self._begin()
                self._read_keyword(keyword)
            elif len(line) > 1 and is_numeric(line[0]) and is_numeric(line[1]):
                bare, bare_line = bare or line, bare_line or words.line
            else:
                self._read_title(" ".join(line).lower())
        if not words.has_text:
            raise words.refusal("the file is empty")
        if answer := words.remarks.answer_to_a_linear_program:
            remedy = "run lrs without 'lponly', 'maximize' and 'minimize'"
            raise words.refusal(f"this is the answer to a linear program; {remedy}", answer)
        if words.remarks.by_lrs and not bare:
            raise words.refusal("no 'begin' line: lrs or redund stopped before it wrote any rows")
        # Only a size line shows that bare rows have their constant first, as those of an .ine do.
        is_size_line = len(bare) == 3 and not is_numeric(bare[2])
        advice = ": add it above this size line" if is_size_line else ""
        raise NoBegin(words.refusal(f"no 'begin' line{advice}", bare_line))

    def _begin(self) -> None:
        remarks = self._words.remarks
        remarks.begin()
        if line := remarks.options.get("*Voronoi"):  # lrs then omits "V-representation".
            self.representation, self.representation_line = "V", line
        if self._zonotope and not self._declared:
            raise self._words.refusal(_ZONOTOPE, self._zonotope)

    def finish(self, rows: int, dimension: int) -> None:
        """Checks the options against each other and the matrix, once the whole file is read."""
        words = self._words
        if self._hull:
            cause = f"makes this a V-representation for some programs, but line {self._declared}"
            raise words.refusal(f"'hull' {cause} says otherwise; delete one of them", self._hull)
        if self.representation == "H" and self._suggests_points:
            word, line = self._suggests_points
            raise words.refusal(
                f"{quoted(word)} may mean that the rows are points: say which they are, by a line"
                " 'V-representation' or 'H-representation' just above 'begin'",
                line,
            )
        if self.representation == "H" and self._late_nonnegative and not self.nonnegative:
            raise words.refusal(_LATE_NONNEGATIVE, self._late_nonnegative)
        for row, line in self.linearity.items():
            if not 1 <= row <= rows:
                cause = f"linearity row {row} is out of range: there are {rows} rows"
                raise words.refusal(cause, line)
        self.tested_rows = selections.tested_rows(self._selections, rows, words)
        self.kept_columns = selections.kept_columns(self._selections, dimension, words)

    def _read_keyword(self, keyword: str) -> None:
        if keyword == "nonnegative":
            self.nonnegative = True
        elif keyword in _LINEARITY:
            self._read_linearity()
        else:
            self.representation = _REPRESENTATIONS[keyword]
            self.representation_line = self._declared = self._words.line
            self._suggests_points, self._hull = None, 0

    def _read_hull(self) -> None:
        """Reads the option `hull`, which is the old name of V-representation."""
        if self._declared and self.representation == "H":
            self._hull = self._words.line
        self.representation, self.representation_line = "V", self._words.line

    def _read_title(self, title: str) -> None:
        """Skips a title, unless some program would find a meaning in it that changes the answer."""
        self._refuse_unreadable_option(title)
        words, (first, *rest) = self._words, title.split()
        if title == "hull":
            self._read_hull()
        elif not self._declared and "v-representation" in title.split():  # lrs and cdd find it.
            self.representation, self.representation_line = "V", words.line
        elif found := _SUGGESTS_POINTS.search(title):
            self._suggests_points = found[0], words.line
        elif title == "zonotope":  # This is how volesti marks a list of segments.
            self._zonotope = words.line
        elif title == _INFEASIBLE and words.remarks.by_lrs:
            raise words.refusal("lrs or redund found no feasible point, and so wrote no rows")
        elif first in _SELECTIONS and len(rest) > 1 and all(map(is_count, rest)):
            if words.remarks.by_lrs:  # lrs echoes here the job that it has already done.
                return
            self._selections.append(Selection(first, words.line, rest))
            self._skip(first)

    def _refuse_unreadable_option(self, text: str) -> None:
        if UNDECODED in text and (line := text.replace(UNDECODED, " ").split()):
            # The byte may be a no-break space, which would hide an option.
            is_option = line[0] in ("hull", "zonotope", *_SELECTIONS)
            if (is_option and all(map(is_count, line[1:]))) or _first_keyword(line) is not None:
                raise self._words.refusal(f"this line may be an option, but {NOT_UTF_8}")
        if re.search(r"(?<!\S)strict_ineq\w*(?:$|\W+\d)", text):
            raise self._words.refusal(_STRICT)
        if text.startswith(_LINEARITY) and re.fullmatch(r"[a-z_]+\W*\d[\W\d]*", text):
            raise self._words.refusal("write this as 'linearity k i1 ... ik', with only spaces")

    def read_after_end(self) -> list[str]:
        """Reads to the end of the file. If another problem starts there, returns its first line."""
        words = self._words
        takes_numbers = False  # Whether the last line was an option, whose numbers may run on.
        while line := words.next_line():
            start = _first_keyword(line)
            self.objectives.read(line if start is None else line[: start + 1])
            keyword = "" if start is None else line[start].lower().removesuffix(":")
            if start != 0 and not is_numeric(line[0]):
                self._read_option(" ".join(line[:start]).lower())
                takes_numbers = True
            elif start != 0 and self._arguments is not None:
                self._read_among_options(" ".join(line[:start]).lower())
            elif start != 0 and not (takes_numbers or words.remarks.lists_rows):
                raise words.refusal("numbers follow 'end'; do they belong before it?")
            if start is None:
                continue
            if keyword not in (*_LINEARITY, "nonnegative"):
                return line
            words.put_back(line[start + 1 :])
            if keyword == "nonnegative":
                self._late_nonnegative = words.line
            else:
                self._read_linearity()
            takes_numbers, self._arguments = False, None
        return []

    def _read_option(self, text: str) -> None:
        """Reads a line after `end` that starts with no keyword."""
        words = self._words
        self._refuse_unreadable_option(text)
        self._arguments = None
        if text.startswith("hull"):
            self._read_hull()
        elif text == _INFEASIBLE:
            words.remarks.finish()
        elif text.startswith(_CDD_APPENDICES):
            while words.next_line() not in (["end"], []):
                pass
        else:
            self._skip(text.split()[0])
            self._read_among_options(text)

    def _read_among_options(self, text: str) -> None:
        """Finds the words that matter in a line after `end`, which may hold several options."""
        line, found = self._words.line, text.replace(",", " ").split()
        for i, (word, following) in enumerate(zip(found, [*found[1:], ""])):
            if word in _SELECTIONS and (not i or is_numeric(following)):
                self._arguments = []
                self._selections.append(Selection(word, line, self._arguments))
                self._skip(word)
            elif self._arguments is not None and (is_numeric(word) or not self._arguments):
                self._arguments.append(word)
            else:
                self._arguments = None
                if word == "nonnegative" and not following:
                    self._late_nonnegative = line
                elif word == "hull" and not self._declared:  # cdd finds it anywhere after `end`.
                    self._suggests_points = word, line

    def _skip(self, option: str) -> None:
        if len(self.skipped) < 20:
            self.skipped[option.lower()[:40]] = None

    def _read_linearity(self) -> None:
        words = self._words
        line = words.line
        # cdd allows commas between the numbers.
        words.put_back(" ".join(words.rest_of_line()).replace(",", " ").split())
        count = words.next_word()
        if not is_count(count):
            raise words.refusal(f"linearity needs a count of rows, not {quoted(count)}")
        promised, found = count_of(count), 0
        while found < promised:
            rows = words.next_line() or [""]
            if len(rows) > promised - found:
                words.put_back(rows[promised - found :])
            for row in rows[: promised - found]:
                if is_numeric(row) and not is_count(row):
                    raise words.refusal(f"linearity row {quoted(row)} is out of range")
                if not is_count(row):
                    raise words.refusal(
                        f"linearity promises {promised} rows and lists {found}", line
                    )
                words.skipped.numbers += (number := count_of(row)) not in self.linearity
                self.linearity[number], found = words.line, found + 1
            if excess := limits.excess(found, 1):
                raise words.refusal(f"linearity lists {excess}")
        rest = words.rest_of_line()
        if rest and is_numeric(rest[0]):
            raise words.refusal(f"linearity promises {promised} rows and lists more")
        words.put_back(rest)
