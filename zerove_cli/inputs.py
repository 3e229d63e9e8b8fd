"""Reads the command's input files, and sorts its options into those of a question and the rest."""

import logging
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from typing import Any, BinaryIO, TypeVar

from zerove._geometry import Arrangement, Generators, Inequalities, read_hyperplanes
from zerove._polyhedra import reading as polyhedra
from zerove._runs import OutputOptions, RunOptions
from zerove._stored import is_of_the_zero_tree
from zerove._support import InputError, refuse_options
from zerove_formats.matrix_file import MatrixFile

Q = TypeVar("Q")


@contextmanager
def as_input(name: str) -> Iterator[None]:
    """Reports a file that cannot be read as bad input, and not as a failure of the system."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror or error}") from None


@contextmanager
def reading(name: str) -> Iterator[BinaryIO]:
    """Opens an input file. The name "-" stands for standard input."""
    with as_input(name):
        if name != "-":
            with open(name, "rb") as stream:
                yield stream
        elif sys.stdin:
            yield sys.stdin.buffer
        else:
            raise InputError("standard input is closed")


def load(name: str, as_written: bool, advice_on_points: str = "") -> Arrangement:
    with reading(name) as stream:
        return read_hyperplanes(stream, name, as_written, advice_on_points)


def description(
    name: str, as_written: bool, jobs: int | None, job: str = "", takes_expressions: bool = False
) -> tuple[Inequalities | Generators, MatrixFile]:
    """Reads an .ine or an .ext for the command `job`. It also returns all else in the file."""
    with reading(name) as stream:
        return polyhedra.read(
            stream, name, as_written, jobs, job, takes_expressions=takes_expressions
        )


def shared_options(choices: dict[str, Any], **more: Any) -> tuple[RunOptions, OutputOptions]:
    """Takes the options of the run and of the output out of what click gives a command."""

    def taken(kind: Any) -> dict[str, Any]:
        return {each.name: choices.pop(each.name) for each in fields(kind) if each.name in choices}

    run = RunOptions(**taken(RunOptions))
    output = OutputOptions(**taken(OutputOptions), **more)
    # Either tree may have written a polyhedron's checkpoint, and only that one can go on from it.
    follows_the_checkpoint = run.resume and not run.algo and choices.get("feasible")
    if follows_the_checkpoint and output.path and is_of_the_zero_tree(output.path):
        run = replace(run, algo="zero", gives_advice=False)
    if run.scheduler:  # Dask logs each failure at length, and would bury our one line about it.
        logging.disable(logging.CRITICAL)
        warnings.filterwarnings("ignore", module="distributed")
    return run, output


def refuse(choices: dict[str, Any], names: Iterable[str], why: str) -> None:
    """Refuses the first of these options that is given. `why` follows its flag in the message."""
    refuse_options(f"{{}} {why}", **{name: choices[name] for name in names})


def confinement(name: str | None, as_written: bool) -> Inequalities | None:
    """Reads the polyhedron of --within."""
    return Inequalities(load(name, as_written)) if name else None


def question(
    make: Callable[..., Q], name: str, as_written: bool, advice_on_points: str = "", **options: Any
) -> Q:
    """Reads the .ine file `name`, and has `make` ask about it with the options that select."""
    if within := options.get("within"):
        options["within"] = confinement(within, as_written)
    return make(load(name, as_written, advice_on_points), **options)


def title(name: str) -> str:
    """Returns what an input file is called in the title of a picture."""
    return "standard input" if name == "-" else os.path.basename(name)
