"""The exit code and the one line of every failure that we foresee."""

from collections.abc import Callable

from zerove._support import CheckFailed, InputError, MissingExtra, lacks_memory
from zerove_formats.errors import FormatError

from .messages import say


def exit_code(action: Callable[[], object]) -> int:
    """Runs `action`. Only a failed check gives 1, whatever click or a plugin exits with."""
    try:
        action()
    except SystemExit as done:
        if done.code not in (None, 0, 2):
            raise
        return int(done.code or 0)
    except Exception as error:
        if lacks_memory(error):
            raise MemoryError from None
        return _reported(error)
    return 0


def _reported(error: Exception) -> int:
    match error:
        case BrokenPipeError():
            return 0
        case CheckFailed():
            for line in error.args:
                say(line)
            return 1
        case InputError() | FormatError() | MissingExtra() | OverflowError():
            say(f"error: {error}", *getattr(error, "__notes__", ()))
            return 2
        case OSError():
            place = f"{error.filename}: " if error.filename else ""
            say(f"error: {place}{error.strerror or error}")
            return 3
    raise error
