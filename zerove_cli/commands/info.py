"""The command `zerove info`."""

import json
from typing import Any

import click

from zerove._arrangements import info
from zerove._bridge import Numbers
from zerove._geometry import Generators
from zerove._output import layouts
from zerove._polyhedra import Facets, PolyhedronVertices, orbits, vertex_question
from zerove._runs import RunOptions
from zerove._support import InputError, plural

from .. import info_tables, inputs, options
from ..parameters import INPUT
from ..printing import printer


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
        given, _ = inputs.description(file, as_written, jobs, takes_expressions=True)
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
        text = info_tables.of_a_search(facts, is_selective, plural(kind))
        show(json.dumps(facts) if as_json else text)
    info.advise(question, facts["seconds"])


def _show_a_polyhedron(
    question: Facets | PolyhedronVertices, run: RunOptions, path: str | None, as_json: bool
) -> None:
    with printer(path, as_json) as show:
        facts = orbits.describe(question, run)
        show(json.dumps(facts) if as_json else info_tables.of_a_polyhedrons_orbits(facts))
