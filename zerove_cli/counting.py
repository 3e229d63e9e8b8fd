"""The work of `zerove count`, which needs no click when there are no options."""

import sys
from collections.abc import Sequence
from typing import Any

from zerove._support import InputError
from zerove_formats.errors import FormatError

from . import inputs
from .messages import plain, say
from .terminal import Terminal


def count(files: Sequence[str], quiet: bool = False, **choices: Any) -> None:
    failed = False
    for file in files:
        terminal = Terminal(quiet)
        try:
            enumeration = inputs.enumeration(file, terminal, **choices)
        except (InputError, FormatError) as error:
            say(f"error: {error}")
            failed = True
            continue
        if warning := enumeration.forewarning():
            terminal.warn(warning)
        with terminal.progress(enumeration.progress):
            vertices = enumeration.count()
        inputs.warn_if_empty(enumeration, file, vertices, terminal)
        print(f"{vertices}\t{plain(file)}" if len(files) > 1 else vertices, flush=True)
    if failed:
        sys.exit(2)
