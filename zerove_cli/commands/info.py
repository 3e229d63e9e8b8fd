"""The command `zerove info`."""

import json
from math import floor, log10
from typing import Any

import click

from zerove._arrangements import info
from zerove._bridge import Numbers
from zerove._geometry import Generators
from zerove._output import layouts
from zerove._polyhedra import Facets, PolyhedronVertices, orbits, reading, vertex_question
from zerove._runs import RunOptions
from zerove._support import InputError, counted, duration, plural, size

from .. import inputs, options
from ..parameters import INPUT
from ..printing import printer

_UNKNOWN = "unknown: not found within a second"


def _rough(number: int, error: int | None = None) -> str:
    """Rounds an estimate to two digits, or to the first digit of its error if that is finer."""
    digits = 2
    if number and error is not None:
        digits = min(max(floor(log10(number)) - floor(log10(max(error, 1))) + 1, digits), 12)
    text = f"{number:.{digits}g}"
    return f"{float(text):,.0f}" if number < 10**12 else text


def _lines(facts: dict[str, Any], is_selective: bool, unit: str) -> dict[str, str]:
    lines = {
        key.replace("_", " "): f"{facts[key]:,}"
        for key in (
            "rows",
            "dimension",
            "rank",
            "hyperplanes",
            "repeats",
            "zero_normals",
            "linearity",
        )
    }
    lines["arithmetic"] = f"{facts['arithmetic']} (numbers stay below 2^{facts['bits']})"
    if facts["arithmetic"] == "modular":
        lines["arithmetic"] = f"modulo a prime of {facts['bits']:,} bits"
    if "field_degree" in facts:
        lines["field degree"] = str(facts["field_degree"])
    if "group_order" in facts:
        lines["group order"] = f"{facts['group_order']:,}"
        if (orbits := facts["orbits"]) is not None:
            lines["orbits"] = f"about {_rough(orbits)}" if facts["estimated"] else f"{orbits:,}"
    threads = counted(facts["jobs"], "thread")
    if not facts["estimated"]:
        lines[unit] = f"{facts['vertices']:,} (exact)"
        lines["time"] = f"{duration(facts['seconds'])} on {threads} (measured)"
        lines["output size"] = size(facts["output_bytes"])
    elif None in (facts["vertices"], facts["seconds"], facts["output_bytes"]):
        lines[unit] = _UNKNOWN if is_selective else "too many to estimate"
    else:
        error = facts["standard_error"]
        trust = "may be far off" if error is None else f"standard error {_rough(error)}"
        lines[unit] = f"about {_rough(facts['vertices'], error)} (estimate, {trust})"
        lines["time"] = (
            f"about {duration(facts['seconds'])} on {threads} (estimate, without the disk)"
        )
        lines["output size"] = f"about {size(facts['output_bytes'])} (estimate)"
    return lines


@options.command(
    "info",
    "zerove generate random -d 4 -n 100 -o arr.ine",
    "zerove info arr.ine",
)
@click.argument("file", type=INPUT)
@options.output
@options.json
@options.selection
@options.directions
@options.flag(
    "--symmetry",
    help="Find the symmetries, and describe the search for one vertex of each orbit. It does not"
    " work with --box or --within.",
)
@options.group
@options.as_written
@options.jobs
@options.quiet
def command(file: str, path: str | None, symmetry: bool, jobs: int | None, **choices: Any) -> None:
    """Estimate how large an enumeration would be.

    The command describes the input, and gives the number of vertices, the time and the size of the
    output. It searches for a moment, and if that does not finish, it samples the search and labels
    the figures as estimates. That usually takes about a second. If the search would take over a
    minute, it then looks for symmetries, for up to ten seconds more.

    There is no estimate for a polyhedron that suits the cutter, nor for algebraic numbers with
    --box or --within: the answer is given if it comes within a second, and is otherwise unknown.
    With --symmetry, the command adds the order of the group and the number of orbits, and the time
    and the size are those of listing the orbits. With --json too, it adds the group's generators,
    and --group reads that output as it is. With --feasible, or for an .ext, --symmetry gives the
    polyhedron's group, and its numbers of orbits and of vertices or facets.
    """
    as_json = choices.pop("json")
    run = RunOptions(jobs=jobs, group=choices.pop("group"))
    if run.group and not symmetry:
        raise InputError("--group needs --symmetry")
    if not symmetry:
        question = inputs.question(vertex_question, file, **choices)
    else:
        inputs.refuse(choices, ("box", "within"), "does not work with --symmetry")
        as_written = choices.pop("as_written")
        with inputs.reading(file) as stream:
            given, _ = reading.read(stream, file, as_written, jobs, takes_expressions=True)
        if isinstance(given, Generators):
            of_an_ine = ("directions", "essential", "ignore_linearity")
            inputs.refuse(choices, of_an_ine, "does not work with an .ext")
            _show_a_polyhedron(Facets(given, orbits=True), run, path, as_json)
            return
        question = vertex_question(given.hyperplanes, orbits=True, **choices)
        if isinstance(question, PolyhedronVertices):
            _show_a_polyhedron(question, run, path, as_json)
            return
    kind = "direction" if question.directions else "vertex"
    with printer(path, as_json) as show:
        facts = info.describe(question, run, layouts.lrs_style(Numbers.EXACT, kind), as_json)
        is_selective = question.feasible or not question.can_be_sampled()
        lines = _lines(facts, is_selective, plural(kind))
        text = "\n".join(f"{name:<13}{value}" for name, value in lines.items())
        show(json.dumps(facts) if as_json else text)
    info.advise(question, facts["seconds"])


def _show_a_polyhedron(
    question: Facets | PolyhedronVertices, run: RunOptions, path: str | None, as_json: bool
) -> None:
    with printer(path, as_json) as show:
        facts = orbits.describe(question, run)
        lines = [
            f"{name.replace('_', ' '):<13}{_UNKNOWN if value is None else f'{value:,}'}"
            for name, value in facts.items()
            if name != "generators"
        ]
        show(json.dumps(facts) if as_json else "\n".join(lines))
