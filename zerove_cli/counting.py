"""The work of `zerove count` and of counting regions, which need no click without options."""

import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from zerove._search import Result, totals
from zerove._support import InputError
from zerove_formats.errors import FormatError

from . import inputs
from .messages import plain, say
from .terminal import Terminal


def count(
    files: Sequence[str], quiet: bool = False, output: str | None = None, **choices: Any
) -> None:
    def pose(file: str, terminal: Terminal) -> Result:
        return inputs.enumeration(file, terminal, **choices)

    _answer(files, pose, Terminal(quiet), output, choices.get("resume", False))


def count_regions(
    file: str,
    quiet: bool = False,
    output: str | None = None,
    answer: str = "regions",
    **choices: Any,
) -> None:
    from zerove import _regions

    def pose(file: str, terminal: Terminal) -> Result:
        query, method = inputs.posed(file, terminal, **choices)
        return _regions.counting(query, answer, method, terminal)

    _answer([file], pose, Terminal(quiet), output, choices.get("resume", False))


def _answer(
    files: Sequence[str],
    pose: Callable[[str, Terminal], Result],
    terminal: Terminal,
    output: str | None,
    resume: bool,
) -> None:
    failed = False

    def posed() -> Iterator[tuple[Result, str, str]]:
        nonlocal failed
        for file in files:
            try:
                yield pose(file, terminal), file, f"\t{plain(file)}" * (len(files) > 1)
            except (InputError, FormatError) as error:
                say(f"error: {error}")
                failed = True

    inputs.draws_nothing()
    if output is None and not resume:
        for result, file, label in posed():
            print(result.answer(totals.run(result, file, terminal)) + label, flush=True)
    elif all_counts := list(posed()):
        from zerove._output import counts

        counts.write(all_counts, output, files, resume, terminal)
    if failed:
        sys.exit(2)
