"""Parses a line such as `2(x - 1) <= y/3`, or a number such as `(1+sqrt(5))/2`.

The method is recursive descent. Nothing is evaluated as code.
"""

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from typing import Any

from . import algebraic, limits, numbers
from .algebraic import Entry, Expression
from .budgets import ImpliedDigits
from .errors import NOT_UTF_8, UNDECODED, quoted

# A linear form maps each variable to its coefficient, an Entry. Its constant stands under "".
Form = dict[str, Any]

RELATIONS = {"=": "=", "==": "=", "<=": "<=", "=<": "<=", ">=": ">=", "=>": ">="}
_SIGNS = str.maketrans(
    {"≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "·": "*", "⋅": "*", "×": "*"}
    | dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789"))
)
_TOKEN = re.compile(
    r"(?P<number>[0-9.]++(?P<exponent>[eE][-+]?[0-9]++)?)"
    r"|(?P<name>[^\W\d]\w*+(?:\[[0-9]++\])?)"
    r"|[<>=!]++|\*\*|\S"
)
FUNCTIONS = ("sqrt", *algebraic.TRIGONOMETRIC)
_FUNCTIONS_ARE = "the only functions are sqrt, cos, sin and tan"
_PI = ("pi", "π")
_PI_ALONE = "pi is not algebraic, and may stand only in the angle of cos, sin or tan"
_NOT_FINITE = ("nan", "inf", "infinity")
# These names are a function and its argument without the brackets, as in sqrt2 and cos30.
_RUN_TOGETHER = re.compile(
    r"(?:sqrt|cbrt).*|(?:cos|sin|tan|log|ln)_?(?:[0-9]*(?:pi|π)[_0-9]*|[0-9]+|\[.*)", re.IGNORECASE
)
_ALGEBRAIC = re.compile(r"(?:sqrt|cos|sin|tan)\(|[\d)](?:\^|\*\*)|(?<![^\W\d])(?:pi|π)(?!\w)")
_SURELY_LONG = 3_000  # No search takes an irrational number of more digits: see limits.PRIME_BITS.
_ADVICE = {
    UNDECODED: NOT_UTF_8,
    "<": "a polyhedron is closed, so write '<='",
    ">": "a polyhedron is closed, so write '>='",
    "√": "write a root as in sqrt(5)",
    ",": "write decimals with a point, and one equation to a line",
}


def _is_constant(form: Form) -> bool:
    return form.keys() <= {""}


class Parser:
    """Parses one line. Its methods raise ValueError with the cause if the line is malformed."""

    _OPERAND = "a number or a variable"

    def __init__(self, line: str, implied: ImpliedDigits) -> None:
        self._implied = implied
        self._characters = 0  # The length of all tokens so far.
        self._is_in_an_angle = False
        self.with_exponent = ""  # The last number such as 2e1, which could also be 2 times e1.
        self._tokens = _TOKEN.finditer(line.translate(_SIGNS).strip().rstrip(",;"))
        if len(line) > limits.TOKENS and next(
            islice(_TOKEN.finditer(line), limits.TOKENS, None), None
        ):
            raise ValueError(f"more than the limit of {limits.TOKENS:,} numbers, names and signs")
        self._text = self._kind = ""
        self._take()

    def _take(self) -> str:
        """Moves to the next token, and returns the one that was current."""
        taken, token = self._text, next(self._tokens, None)
        self._text, self._kind = (token[0], token.lastgroup or "") if token else ("", "")
        self._characters += len(self._text)
        if token and token["exponent"]:
            self.with_exponent = token[0]
        return taken

    def _unexpected(self, wanted: str) -> ValueError:
        if self._text in _ADVICE:
            return ValueError(f"cannot read {quoted(self._text)}: {_ADVICE[self._text]}")
        found = quoted(self._text) if self._text else "the end of the line"
        return ValueError(f"expected {wanted}, not {found}")

    def rows(self) -> Iterator[tuple[Form, bool]]:
        """Yields each relation as a form f, and whether it says f = 0. If not, it says f ≥ 0."""
        left = self._sum()
        while True:
            if self._text not in RELATIONS:
                raise self._unexpected("an operator, '=', '<=' or '>='")
            relation, right = RELATIONS[self._take()], self._sum()
            larger, smaller = (left, right) if relation == ">=" else (right, left)
            yield self._add(dict(larger), smaller, -1), relation == "="
            if not self._text:
                return
            left = right

    def _sum(self) -> Form:
        total = self._term()
        while self._text in ("+", "-"):
            sign = -1 if self._take() == "-" else 1
            self._add(total, self._term(), sign)
        return total

    def _term(self) -> Form:
        form, has_divided = self._factor(), False
        while True:
            if self._text in ("*", "/"):
                has_divided = self._take() == "/"
                form = (self._quotient if has_divided else self._product)(form, self._factor())
            elif self._text == "(" or self._kind == "name":
                form = self._product(form, self._implied_factor(form, has_divided))
            else:
                return form

    def _implied_factor(self, before: Form, has_divided: bool) -> Form:
        """Parses a factor with no `*` before it, and refuses one that may mean another thing."""
        start = self._text
        factor = self._factor()
        if start == "(" and _is_constant(factor):  # This keeps exp(2) from passing for a product.
            if _is_constant(before):
                raise ValueError("for a product, put '*' before '('")
            raise ValueError(f"{_FUNCTIONS_ARE}; for a product, put '*' before '('")
        if has_divided and (_is_constant(factor) or start in _PI):
            raise ValueError(f"{quoted(start)} after a division is ambiguous: use '*' or brackets")
        return factor

    def _factor(self) -> Form:
        if self._text in ("+", "-"):
            sign = -1 if self._take() == "-" else 1
            return self._scaled(self._factor(), sign)
        base = self._atom()
        if self._text not in ("^", "**"):
            return base
        operator, start, exponent = self._take(), self._text, self._factor()
        if start == "1" and self._text == "/":
            raise ValueError(f"'{operator}1/' is ambiguous: for a root, write {operator}(1/n)")
        if not (_is_constant(base) and _is_constant(exponent)):
            raise ValueError(f"cannot read {quoted(operator)}: powers are not linear")
        if isinstance(exponent[""], Expression):
            raise ValueError("an exponent must be rational")
        power = self._checked(algebraic.power(base[""], exponent[""]))
        if isinstance(power, Expression) and abs(exponent[""]) > 1:
            # Its true length is counted when it is evaluated, but that is after the whole file.
            digits = algebraic.estimated_digits(power)
            if digits > _SURELY_LONG:
                self._implied.add(int(min(digits, limits.DIGITS)))
        return {"": power}

    def _atom(self) -> Form:
        if self._kind == "number":
            return {"": numbers.parse(self._take(), implied=self._implied)}
        if self._kind != "name":
            return self._bracketed()
        name = self._take()
        if name in FUNCTIONS and self._text == "(":
            return {"": self._call(name)}
        if self._is_in_an_angle and name.lower() in _PI:
            return {"pi": 1}
        return {self._variable(name): 1}

    def _bracketed(self) -> Form:
        if self._text != "(":
            raise self._unexpected(self._OPERAND)
        self._take()
        form = self._sum()
        if self._text != ")":
            raise self._unexpected("')'")
        self._take()
        return form

    def _call(self, function: str) -> Entry:
        """Parses a function's argument. An angle is read as a linear form in the variable pi."""
        was_in_an_angle, self._is_in_an_angle = self._is_in_an_angle, function != "sqrt"
        argument = self._bracketed()
        self._is_in_an_angle = was_in_an_angle
        if variables := argument.keys() - {"", "pi"}:
            raise ValueError(f"{function} of {quoted(max(variables))} is not linear")
        if function == "sqrt":
            return algebraic.power(argument[""], Fraction(1, 2))
        multiple = argument.get("pi", 0)
        if argument.get("", 0) != 0 or isinstance(multiple, Expression):
            raise ValueError(f"{function} needs a rational multiple of pi, such as 2*pi/5")
        return algebraic.trigonometric(function, multiple)

    def _variable(self, name: str) -> str:
        if name.lower() in _PI:
            raise ValueError(f"{_PI_ALONE}; if it is a variable, rename it")
        if name.lower() in _NOT_FINITE:
            raise ValueError(
                f"{quoted(name)} is no rational number; if it is a variable, rename it"
            )
        if _RUN_TOGETHER.fullmatch(name):
            cause = "looks like a number: write one as in sqrt(2) or cos(pi/6)"
            raise ValueError(f"{quoted(name)} {cause}; if it is a variable, rename it")
        if not name.partition("[")[0].isidentifier():  # It is something like x² or ½x.
            cause = "is no variable: write fractions with '/', and no powers"
            raise ValueError(f"{quoted(name)} {cause}")
        return name

    # The methods below compute with forms.

    def _checked(self, entry: Entry) -> Entry:
        """Returns a result, unless it is too long."""
        length = len(entry.text) if isinstance(entry, Expression) else numbers.length(entry)
        if length > limits.FREE_DIGITS:
            if not isinstance(entry, Expression):
                numbers.checked(entry)
            # What was typed is not implied, and a decimal doubles when it becomes a fraction.
            self._implied.add(length - 2 * self._characters)
        return entry

    def _scaled(self, form: Form, factor: Entry) -> Form:
        return {name: self._checked(factor * x) for name, x in form.items()}

    def _add(self, total: Form, form: Form, sign: int) -> Form:
        for name, x in form.items():
            total[name] = self._checked(total.get(name, 0) + sign * x)
        if excess := limits.excess(0, len(total)):
            raise ValueError(excess)
        return total

    def _product(self, left: Form, right: Form) -> Form:
        if _is_constant(left):
            return self._scaled(right, left[""])
        if _is_constant(right):
            return self._scaled(left, right[""])
        raise ValueError(f"{quoted(max(left))} times {quoted(max(right))} is not linear")

    def _quotient(self, left: Form, right: Form) -> Form:
        if not _is_constant(right):
            raise ValueError(f"division by {quoted(max(right))} is not linear")
        return self._scaled(left, algebraic.power(right[""], -1))


class _EntryParser(Parser):
    """Parses one number, and so refuses every variable."""

    _OPERAND = "a number"

    def entry(self) -> Entry:
        form = self._sum()
        if self._text:
            raise self._unexpected("an operator")
        value: Entry = form[""]
        return value if isinstance(value, Expression) else numbers.simplest(value)

    def _unexpected(self, wanted: str) -> ValueError:
        if self._text == "√":
            return super()._unexpected(wanted)
        found = quoted(self._text) if self._text else "the end; in an .ine, an entry has no spaces"
        return ValueError(f"expected {wanted}, not {found}")

    def _variable(self, name: str) -> str:
        if name.lower() in _PI:
            raise ValueError(_PI_ALONE)
        if name in ("i", "I", "j", "J"):
            raise ValueError("complex numbers are not supported")
        if name.lower() in _NOT_FINITE:
            raise ValueError("coefficients must be finite")
        if name in FUNCTIONS:
            raise ValueError(f"{name} needs its argument in brackets, with no space before them")
        raise ValueError(f"{quoted(name)} is unknown; {_FUNCTIONS_ARE}")


def looks_algebraic(word: str) -> bool:
    """Says whether a word has a function, a power or pi, and so is read as an expression in a row.

    Other arithmetic, as in 2024-01-05 or (3), may be a mistake or mean something else.
    """
    return bool(_ALGEBRAIC.search(word))


def entry(word: str, implied: ImpliedDigits | None = None) -> Entry:
    """Returns the number that an expression spells, or raises ValueError with the cause."""
    value, digits = _parsed(word)
    if implied and digits:
        implied.add(digits)
    return value


@lru_cache(maxsize=4096)  # A file has the same few expressions again and again.
def _parsed(word: str) -> tuple[Entry, int]:
    """Returns the number, and how many digits it implies."""
    implied = ImpliedDigits()
    try:
        if word.rstrip().endswith((",", ";")):
            raise ValueError("separate numbers with spaces")
        algebraic.check_nesting(word)
        return _EntryParser(word.replace("\N{MINUS SIGN}", "-"), implied).entry(), implied.total
    except ValueError as error:
        raise ValueError(f"{quoted(word)}: {error}") from None
    except RecursionError:
        raise ValueError(f"{quoted(word)}: signs or powers nest too deeply") from None
