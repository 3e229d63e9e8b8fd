"""Runs counts and writes their answers. With a file, it keeps checkpoints and writes parts."""

from collections.abc import Iterable, Sequence
from contextlib import closing, nullcontext
from functools import partial
from typing import NamedTuple

from .._bridge import COUNT, START, Position, tallies
from .._files import File, opened, suffixes
from .._runs import Result
from .._stored import Checkpoints, count_parts
from .._support import report


class Count(NamedTuple):
    """The count for one input file."""

    result: Result
    file: str = ""  # The name that its line shows, if there are several files.


def write(counts: Sequence[Count]) -> None:
    """Runs the counts, and writes a line for each. They may differ only in their input.

    In a checkpoint, the place starts with the number of the count that it belongs to.
    """
    first = counts[0].result
    path, writes_a_part = first.output.path, bool(first.run.shard and first.output.path)
    formats = ("json",) if writes_a_part else first.description.answer.formats
    suffixes.require(path, _for_several(formats) if counts[0].file else formats)
    with opened(path, first.run.resume) as output:
        files = [output] if isinstance(output, File) else []
        with Checkpoints(files, partial(_identity, counts)) if files else nullcontext() as saver:
            done, since = 0, START
            if saver and (stored := saver.restore()) and stored.place:
                done, since = stored.place[0], stored._replace(place=stored.place[1:])
            elif files:
                files[0].cut_to(0)
            for number, count in enumerate(counts[done:], done):
                _search(count.result, since if number == done else START, saver, number)
                text = count_parts.text(count.result) if writes_a_part else _answer(count)
                output.write(f"{text}\n".encode())
        output.commit()


def _for_several(formats: Iterable[str]) -> list[str]:
    """Keeps the formats that can hold several lines with the names of their files."""
    return [name for name in formats if name not in ("json", "csv")]


def _search(result: Result, since: Position, saver: Checkpoints | None, number: int) -> None:
    with (
        report.progress(result.progress, unit=result.unit),
        closing(result.batches(COUNT, since)) as batches,
    ):
        for batch in batches:
            if saver and batch.is_checkpoint and result.keeps_checkpoints:
                reached = result.reached
                saver.record(reached._replace(place=[number, *(reached.place or ())]))
    result.warn_if_empty()


def _answer(count: Count) -> str:
    """Returns the line to print. A shard's share of the answer may be a fraction."""
    result, reached = count.result, count.result.reached
    tally = reached.tally if result.run.shard else tallies.as_integers(reached.tally)
    return result.description.answer.text(reached.found, tally, count.file)


def _identity(counts: Sequence[Count]) -> dict[str, object]:
    """Returns all that the answers depend on. A run can resume only a checkpoint that agrees."""
    descriptions = [count.result.description for count in counts]
    return {
        "input": [[result.fingerprint(), f"\t{file}" if file else ""] for result, file in counts],
        "options": [
            [each.answer.quantity, each.answer.degree, list(each.part) if each.part else None]
            for each in descriptions
        ],
        "symmetries": [each.group.name if each.group else None for each in descriptions],
        "tree": min([each.tree for each in descriptions if each.tree], default=None),
        "--json": descriptions[0].answer.json_key or None,
    }
