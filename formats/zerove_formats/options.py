"""Reads the keywords, titles and options that stand before `begin` and after `end`."""

import re
from collections.abc import Sequence
from itertools import dropwhile

from .errors import NoBegin, quoted
from .words import UNKNOWN_COUNT, Words, count_of, is_count

_REPRESENTATIONS = {"h-representation": "H", "a-representation": "H", "v-representation": "V"}
_LINEARITY = ("linearity", "equality", "partial_enum")
_KEYWORDS = (*_REPRESENTATIONS, *_LINEARITY, "nonnegative", "begin")
# These options are recognised before `begin`. Any other line there is a title.
_SKIPPED_BEFORE_BEGIN = ("digits", "debug", "verbose", "maxdepth", "maxoutput")
# `cddexec --repall` prints these sections after its answer. Each has an `end` of its own.
_CDD_APPENDICES = (
    *(f"{row} {table}" for row in ("vertex", "facet") for table in ("incidence", "adjacency")),
    *(f"{suffix}_file:" for suffix in ("ecd", "icd", "ead", "iad")),
    "the first (input) representation",
)
_INFEASIBLE = "no feasible solution"
# The options of lrs and cdd that ask for a job which zerove has a command for.
_COMMAND_FOR = {
    **dict.fromkeys(("redund", "redund_list", "testlin", "minrep"), "redund"),
    **dict.fromkeys(("facet_listing", "vertex_listing"), "redund"),
    **dict.fromkeys(("project", "eliminate", "preprojection", "projection"), "project"),
    "volume": "volume",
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


def _is_numeric(word: str) -> bool:
    return word.lstrip("+-.\N{MINUS SIGN}")[:1].isdigit()


def _is_keyword_at(line: list[str], i: int) -> bool:
    """Says whether line[i] is meant as a keyword, unlike the first word of "Begin with a cube"."""
    word = line[i].lower().removesuffix(":")
    if word in _REPRESENTATIONS:
        return True
    rest = line[i + 1 : i + (3 if word == "begin" else 2)]
    return word in _KEYWORDS and all(
        _is_numeric(x) or x == UNKNOWN_COUNT or x.lower() in _KEYWORDS for x in rest
    )


def _first_keyword(line: list[str]) -> int | None:
    """Returns the position of the first keyword in a line, or None if it has none.

    In the middle of a line, a word counts as a keyword only if its numbers follow it.
    """
    if _is_keyword_at(line, 0):
        return 0
    for word, *rest in zip(line, line[1:], line[2:]):
        if word.lower() in ("begin", *_LINEARITY) and all(map(is_count, rest)):
            return next(i for i in range(len(line)) if _is_keyword_at(line, i))
    return None


class Options:
    """What a file says besides its rows. `skipped` names the options that zerove does not use."""

    def __init__(self, words: Words) -> None:
        self._words = words
        self.representation = "H"
        self.representation_line = 1
        self._declared = False  # Whether a line of its own gave the representation.
        self.linearity: dict[int, int] = {}  # Each row's number, and the line that names it.
        self.nonnegative = False
        self.skipped: dict[str, None] = {}
        self.warnings: dict[str, int] = {}  # Each warning, and the line that it is about.
        self._hull_in_title = 0  # The line of a title that holds the word "hull", if any.

    def read_up_to_begin(self) -> None:
        words = self._words
        # Rows of numbers before `begin` are *bare*. If no `begin` comes, the refusal needs the
        # first of them, its line, and how many there are.
        bare: list[str] = []
        bare_line = bare_rows = 0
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
            elif len(line) > 1 and _is_numeric(line[0]) and _is_numeric(line[1]):
                bare, bare_line, bare_rows = bare or line, bare_line or words.line, bare_rows + 1
            else:
                self._read_title(" ".join(line).lower())
        if not words.has_text:
            raise words.refusal("the file is empty")
        if answer := words.remarks.answer_to_a_linear_program:
            remedy = "run lrs without 'lponly', 'maximize' and 'minimize'"
            raise words.refusal(f"this is the answer to a linear program; {remedy}", answer)
        if words.remarks.by_lrs and not bare:
            raise words.refusal("no 'begin' line: lrs or redund stopped before it wrote any rows")
        raise NoBegin(words.refusal(f"no 'begin' line{_lines_to_add(bare, bare_rows)}", bare_line))

    def _begin(self) -> None:
        remarks = self._words.remarks
        remarks.begin()
        if line := remarks.options.get("*Voronoi"):  # lrs then omits "V-representation".
            self.representation, self.representation_line = "V", line
        if self._hull_in_title and self.representation == "H":
            warning = (
                "lrs takes 'hull' in this title to mean points, but zerove and cdd read the rows as"
                " hyperplanes. If that is meant, put 'H-representation' below the title"
            )
            self.warnings[warning] = self._hull_in_title
        if cut := remarks.cut_by:
            option, line = cut
            self.warnings[f"lrs ran with '{option}', so it may have left rows out"] = line

    def warn_if_incomplete(self) -> None:
        """Warns if lrs said after `end` that it may not have found every row."""
        if line := self._words.remarks.admits_gaps:
            self.warnings["lrs says that it may have left rows out"] = line

    def _read_keyword(self, keyword: str) -> None:
        if keyword == "nonnegative":
            self.nonnegative = True
        elif keyword in _LINEARITY:
            self._read_linearity()
        else:
            self.representation, self._declared = _REPRESENTATIONS[keyword], True
            self.representation_line, self._hull_in_title = self._words.line, 0

    def _read_title(self, title: str) -> None:
        """Skips a title, unless lrs or cdd would find a meaning in it that changes the answer."""
        self._refuse_misspelt_linearity(title)
        words = self._words
        # lrs and cdd find the word V-representation even within a title. Its old name is `hull`.
        if title == "hull" or (not self._declared and "v-representation" in title.split()):
            self.representation, self.representation_line = "V", words.line
        elif "hull" in title.split():
            self._hull_in_title = words.line
        elif title == _INFEASIBLE and words.remarks.by_lrs:
            raise words.refusal("lrs or redund found no feasible point, and so wrote no rows")

    def _refuse_misspelt_linearity(self, text: str) -> None:
        if text.startswith(_LINEARITY) and re.fullmatch(r"[a-z_]+\W*\d[\W\d]*", text):
            raise self._words.refusal("write this as 'linearity k i1 ... ik', with only spaces")

    def read_after_end(self) -> list[str]:
        """Reads to the end of the file. If another problem starts there, returns its first line."""
        words = self._words
        takes_numbers = False  # Whether the last line was an option, whose numbers may run on.
        while line := words.next_line():
            start = _first_keyword(line)
            keyword = "" if start is None else line[start].lower().removesuffix(":")
            if start != 0 and not _is_numeric(line[0]):
                self._read_option(" ".join(line).lower())
                takes_numbers = True
            elif start != 0 and not (takes_numbers or words.remarks.lists_rows):
                raise words.refusal("numbers follow 'end'; do they belong before it?")
            if start is None:
                continue
            if keyword not in (*_LINEARITY, "nonnegative"):
                return line
            words.put_back(line[start + 1 :])
            if keyword == "nonnegative":
                warning = "'nonnegative' is skipped, as lrs skips it: it must come before 'begin'"
                self.warnings[warning] = words.line
            else:
                self._read_linearity()
            takes_numbers = False
        return []

    def _read_option(self, text: str) -> None:
        """Reads a line after `end` that starts with no keyword."""
        words = self._words
        self._refuse_misspelt_linearity(text)
        if text.startswith("hull"):  # This is cdd's old way to say V-representation.
            self.representation, self.representation_line = "V", words.line
        elif text == _INFEASIBLE:
            words.remarks.finish()
        elif text.startswith(_CDD_APPENDICES):
            while words.next_line() not in (["end"], []):
                pass
        else:
            self._skip(text.split()[0])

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
        for found in range(count_of(count)):
            row = words.next_word()
            if _is_numeric(row) and not is_count(row):
                raise words.refusal(f"linearity row {quoted(row)} is out of range")
            if not is_count(row):
                raise words.refusal(
                    f"linearity promises {count_of(count)} rows and lists {found}", line
                )
            self.linearity[count_of(row)] = words.line
        rest = words.rest_of_line()
        if rest and _is_numeric(rest[0]):
            raise words.refusal(f"linearity promises {count_of(count)} rows and lists more")
        words.put_back(rest)


def _lines_to_add(first_row: list[str], rows: int) -> str:
    """Phrases the advice for a file of bare rows: which lines would make it an .ine."""
    if not first_row:
        return ""
    if len(first_row) == 3 and not _is_numeric(first_row[2]):
        return ": add it above this size line"
    return (
        f": add the lines 'begin' and '{rows} {len(first_row)} rational' above these rows,"
        " and 'end' below them"
    )
