"""The exit code and the one line of every failure."""

import sys
from collections.abc import Callable

from zerove._support import CheckFailed, InputError, MissingExtra
from zerove_formats.errors import FormatError

from .messages import say


def guarded(action: Callable[[], object]) -> None:
    """Runs `action`, and exits with one line if it fails."""
    try:
        action()
    except BrokenPipeError:
        sys.exit(0)
    except CheckFailed as error:
        say(str(error))
        sys.exit(1)
    except (InputError, FormatError, MissingExtra, OverflowError) as error:
        say(f"error: {error}", *getattr(error, "__notes__", ()))
        sys.exit(2)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        say(f"error: {place}{error.strerror or error}")
        sys.exit(3)
