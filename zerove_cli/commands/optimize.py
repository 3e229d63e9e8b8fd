"""The command `zerove optimize`."""

import json
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import click

from zerove._geometry import Inequalities
from zerove._polyhedra import Polyhedron, optimum
from zerove._support import InputError, report
from zerove_formats.objectives import Objective
from zerove_formats.origins import Origin

from .. import inputs, options
from ..parameters import INPUT, items_of
from ..printing import printed_number, printer


@options.command(
    "optimize",
    "zerove generate cut-cube -d 3 -o p.ine",
    "zerove optimize p.ine --maximize 3,2,1",
    "zerove optimize p.ine --minimize 1,-1/2,0 --json",
)
@click.argument("file", type=INPUT)
@click.option("--maximize", metavar="C1,...,CD", help="Find the greatest value of c.y.")
@click.option("--minimize", metavar="C1,...,CD", help="Find the least value of c.y.")
@options.output
@options.json
@options.flag("--float", "floats", help="Print the nearest doubles instead of fractions.")
@options.as_written
@options.jobs
@options.quiet
def command(
    file: str,
    maximize: str | None,
    minimize: str | None,
    path: str | None,
    jobs: int | None,
    **choices: bool,
) -> None:
    """Solve a linear program over a polyhedron, exactly.

    FILE is an .ine of inequalities b + a.y >= 0, or an .ext of points, rays and lines. Without an
    option, the objective is the file's line 'maximize c0 c1 ... cd' or 'minimize c0 c1 ... cd'.

    It prints the best value and a point with that value, or 'unbounded' and a ray on which the
    value improves, or 'empty'. All three exit with 0. The JSON has the status, value, point, ray
    and multipliers of Python's Optimum, but no multipliers for an .ext.
    """
    if maximize and minimize:
        raise InputError("give only one of --maximize and --minimize")
    as_written = choices["as_written"]
    description, content = inputs.description(file, as_written, jobs, job="optimize")
    polyhedron = Polyhedron(description)
    objective: Objective | None
    if text := maximize or minimize:
        flag = "--maximize" if maximize else "--minimize"
        linear, origin = polyhedron._vector(items_of(text), flag)
        objective = Objective((0, *linear), bool(maximize), origin)
        if {"maximize", "minimize"}.intersection(content.skipped):
            report.note(f"{file}: {flag} replaces the file's own objective")
    elif not (objective := content.objective()):
        raise InputError(f"give --maximize or --minimize, since {file} has neither after 'end'")
    if as_written:
        objective = objective._replace(origin=Origin.AS_WRITTEN)

    def vector(entries: Sequence[Fraction] | None) -> list[str | float] | None:
        return None if entries is None else [printed_number(x, choices["floats"]) for x in entries]

    with printer(path, choices["json"]) as show:
        best = optimum.of(polyhedron, objective)
        value = None if best.value is None else printed_number(best.value, choices["floats"])
        if choices["json"]:
            proof = best.multipliers if isinstance(description, Inequalities) else None
            answer: dict[str, Any] = {"status": best.status, "value": value}
            answer |= {"point": vector(best.point), "ray": vector(best.ray)}
            show(json.dumps(answer | {"multipliers": vector(proof)}))
        else:
            coordinates = " ".join(map(str, vector(best.ray or best.point) or ()))
            show(f"{best.status if value is None else value}\n{coordinates}".strip())
