"""The work of `zerove count`, which needs no click when there are no options."""

import sys
from collections.abc import Sequence
from typing import Any

from zerove._errors import InputError
from zerove_formats.errors import FormatError

from . import inputs
from .messages import plain, say
from .progress import search_bar


def count(files: Sequence[str], quiet: bool = False, **choices: Any) -> None:
    failed = False
    for file in files:
        try:
            enumeration = inputs.question(file, quiet=quiet, **choices)
        except (InputError, FormatError) as error:
            say(f"error: {error}")
            failed = True
            continue
        inputs.warn_if_hopeless(enumeration)
        with search_bar(enumeration, not quiet) as meter:
            vertices = enumeration.count(meter)
        inputs.warn_if_empty(enumeration, file, vertices)
        print(f"{vertices}\t{plain(file)}" if len(files) > 1 else vertices, flush=True)
    if failed:
        sys.exit(2)
