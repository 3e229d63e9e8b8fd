"""Writes the answers of counts to a file, with checkpoints, or as a part."""

from collections.abc import Sequence
from functools import partial

from .._search import START, Position, Result, totals
from .._support import InputError, Reporter
from .checkpoints import Checkpoints, refuse_resume
from .files import File, Output, opened

Count = tuple[Result, str, str]  # with its input's name, and what follows its answer on the line


def write(
    counts: Sequence[Count],
    target: str | None,
    inputs: Sequence[str],
    resume: bool,
    reporter: Reporter,
) -> None:
    if len(inputs) > 1 and any(result.is_part for result, _, _ in counts):
        raise InputError("--shard with -o writes the part of one count, so give one FILE")
    obstacle = counts[0][0].no_checkpoints
    with opened(target, inputs, resume) as output:
        refuse_resume(resume, obstacle, output)
        if not isinstance(output, File):
            _run(counts, output, reporter, START._replace(place=[0]), None)
        else:
            with Checkpoints([output], partial(_identity, counts)) as checkpoints:
                if not (since := checkpoints.restore()):
                    output.cut_to(0)
                since = since or START._replace(place=[0])
                _run(counts, output, reporter, since, None if obstacle else checkpoints)
        output.commit()


def _run(
    counts: Sequence[Count],
    output: Output,
    reporter: Reporter,
    since: Position,
    checkpoints: Checkpoints | None,
) -> None:
    """Here a place begins with the number of its count."""
    first, *place = since.place or [0]
    for number, (result, name, label) in list(enumerate(counts))[first:]:

        def note(reached: Position, number: int = number) -> None:
            if checkpoints:
                checkpoints.note(reached._replace(place=[number, *(reached.place or ())]))

        start = since._replace(place=place) if number == first else START
        reached = totals.run(result, name, reporter, start, note)
        if result.is_part:
            from . import count_parts

            line = count_parts.text(result, reached)
        else:
            line = result.answer(reached) + label
        output.write(f"{line}\n".encode())


def _identity(counts: Sequence[Count]) -> dict[str, object]:
    return {
        "input": [[result.fingerprint, label] for result, _, label in counts],
        "options": [[*result.question, result.part and [*result.part]] for result, _, _ in counts],
        "symmetries": [result.group and result.group.name for result, _, _ in counts],
    }
