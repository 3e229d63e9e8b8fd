"""Reads typed linear equations and inequalities, one to a line."""

import re

from . import algebraic, limits, whole_lines
from .errors import quoted, refusal
from .expressions import Form, Parser
from .text import Source

# A list marks its items with "2. ", "(2)" or "- ". These could also be a coefficient or a minus.
_ITEM_NUMBER = re.compile(r'[\s"]*+(?:[0-9]++\.\s|\(\s*+[0-9]++\s*+\))')
_BULLET = re.compile(r'[\s"]*+-\s')


def has_relation(line: str) -> bool:
    return any(sign in line for sign in "=<>≤≥⩽⩾")


def _natural(name: str) -> tuple[list[str | tuple[int, str]], str]:
    """Returns a key that sorts names by the numbers in them, so that x2 comes before x10."""
    parts = re.split(r"(?<![0-9])0*+([0-9]*+)(?<=[0-9])", name.casefold())
    return [(len(part), part) if i % 2 else part for i, part in enumerate(parts)], name


class Equations:
    """The rows of a file of equations, as an .ine would have them.

    If the file also has inequalities, its equations become the `linearity`. A file of equations
    alone describes an arrangement, and has none.
    """

    def __init__(self, source: Source) -> None:
        self._name, self._source = source.name, source
        self._forms: list[Form] = []
        self._equations: list[int] = []
        # The line where each variable first occurs. "" stands for the constant.
        self._first_lines = {"": 0}
        # The line and the text of the first number with an exponent, such as 2e1.
        self._exponent: tuple[int, str] | None = None
        numbered: list[int] = []
        bulleted: list[int] = []
        lines = 0
        for number, line in whole_lines.uncommented(source):
            lines += 1
            if _BULLET.match(line):
                bulleted.append(number)
            if _ITEM_NUMBER.match(line):
                numbered.append(number)
            try:
                self._read(number, line)
            except ValueError as error:
                raise refusal(self._name, number, str(error)) from None
            except RecursionError:
                raise refusal(self._name, number, "brackets or signs nest too deeply") from None
        self.variables = sorted(filter(None, self._first_lines), key=_natural)
        self._check_variables()
        self._refuse_a_list(numbered, bulleted, lines)
        self.rows = [[form.get(x, 0) for x in ("", *self.variables)] for form in self._forms]
        self.linearity = self._equations if len(self._equations) < len(self.rows) else []

    def _read(self, number: int, line: str) -> None:
        if not has_relation(line):
            raise ValueError("this line has no '=', '<=' or '>='; start a comment with '#'")
        # A spreadsheet may have quoted the line.
        parser = Parser(line.strip().strip('"'), self._source.implied)
        for form, is_equation in parser.rows():
            for name, x in form.items():
                if isinstance(x, algebraic.Expression):
                    algebraic.check_nesting(x.text)
                    form[name] = algebraic.located(x, f"{self._name}:{number}")
            self._forms.append(form)
            self._source.skipped.numbers += len(form)
            if is_equation:
                self._equations.append(len(self._forms))
            for name in form:
                self._first_lines.setdefault(name, number)
            if excess := limits.excess(len(self._forms), len(self._first_lines)):
                raise ValueError(excess)
        if parser.with_exponent and not self._exponent:
            self._exponent = number, parser.with_exponent

    def _refuse_a_list(self, numbered: list[int], bulleted: list[int], lines: int) -> None:
        """Refuses the marks of a numbered or bulleted list, which would change the equations.

        The two lists hold the numbers of the lines that start with such a mark, among all `lines`.
        """
        if len(numbered) > 1:
            raise refusal(
                self._name,
                numbered[0],
                "the numbers that start the lines may be item numbers; if so, delete them."
                " If they belong to the equations, write them without a point or brackets",
            )
        if len(bulleted) == lines > 1:
            raise refusal(
                self._name,
                bulleted[0],
                "the '-' that starts each line may be a bullet; if so, delete it."
                " If it is a minus, delete the space after it",
            )

    def _check_variables(self) -> None:
        """Refuses names that are ambiguous beside others, such as xy beside x and y."""
        if not self.variables:
            raise refusal(self._name, 1, "the equations have no variable")
        for name in self.variables:
            if self._exponent and re.fullmatch(r"[eE][0-9]*", name):
                line, word = self._exponent
                cause = f"is ambiguous beside the variable {quoted(name)}: use '*', or rename that"
                raise refusal(self._name, line, f"{quoted(word)} {cause}")
            for left in self.variables:
                if name != left and name.startswith(left) and name[len(left) :] in self.variables:
                    cause = "looks like a product, which is not linear; rename it if it is not"
                    raise refusal(self._name, self._first_lines[name], f"{quoted(name)} {cause}")
