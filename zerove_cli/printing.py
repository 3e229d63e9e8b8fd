"""Prints a command's answer on standard output, or saves it in the file of -o."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction

import click

from zerove._files import opened, suffixes
from zerove._support import InputError
from zerove_formats import numbers


@contextmanager
def printer(path: str | None, is_json: bool) -> Iterator[Callable[[str], None]]:
    """Opens the output, and gives a function that prints one line or more."""
    if path in (None, "-"):
        yield click.echo
        return
    suffixes.require(path, ["json" if is_json else "txt"], "" if is_json else ", or give --json")
    with opened(path) as output:
        yield lambda text: output.write(f"{click.unstyle(text)}\n".encode())
        output.commit()


def printed_number(
    value: Fraction, as_double: bool, name: str = "a number of the answer"
) -> str | float:
    """Returns the text of a fraction, or for --float its nearest double.

    It refuses a number that a double cannot hold in full precision, and calls it `name`.
    """
    if not as_double:
        return numbers.show(value)
    if value and not sys.float_info.min <= abs(value) <= sys.float_info.max:
        size = "large" if abs(value) > 1 else "small"
        raise InputError(f"{name} is too {size} for a double; leave out --float")
    return float(value)
