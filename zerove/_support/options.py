"""Checks the options that a caller gives. A message names an option by its keyword in backticks."""

import operator
from typing import Any

from .errors import InputError


def refuse_options(message: str, /, **options: Any) -> None:
    """Refuses the first of these options that is given, by raising InputError with `message`.

    The option's name replaces the {} in the message. An option counts as given unless it is None or
    False, so a limit of 0 counts.
    """
    for name, value in options.items():
        if value is not None and value is not False:
            raise InputError(message.format(f"`{name}`"))


def whole_number(name: str, value: Any, least: int | None = 1) -> int:
    """Returns the value of the option `name` as an int, or refuses it."""
    try:
        number = operator.index(value)
        if not isinstance(value, bool) and (least is None or number >= least):
            return number
    except TypeError:
        pass
    bound = "" if least is None else f" from {least}"
    raise InputError(f"`{name}` must be a whole number{bound}, not {value!r}")
