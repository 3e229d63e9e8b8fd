"""Checks the arguments that several public functions take, and makes questions of them."""

from typing import Any

from .._geometry import Arrangement, Inequalities, algebraic
from .._polyhedra import Polyhedron, confinement, in_its_own_description, vertex_question
from .._runs import Question
from .._support import refuse_options

Source = Arrangement | Polyhedron


def _wrong_type(caller: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{caller} needs {wanted}, not {type(value).__name__}")


def hyperplanes(arrangement: Arrangement, caller: str) -> Arrangement:
    """Returns the argument, or raises a TypeError that names the function that was called."""
    if isinstance(arrangement, Polyhedron):
        raise TypeError(
            f"{caller}() needs a zerove.Arrangement, and has no answer for a Polyhedron;"
            " for the hyperplanes of its rows, give Arrangement(P.rows, linearity=P.linearity)"
        )
    if not isinstance(arrangement, Arrangement):
        raise _wrong_type(f"{caller}()", "a zerove.Arrangement", arrangement)
    return arrangement


def source(value: Source, caller: str) -> Source:
    """Does the same for a function that takes either type."""
    if not isinstance(value, Source):
        raise _wrong_type(caller, "a zerove.Arrangement or a zerove.Polyhedron", value)
    return value


def as_polyhedron(value: Source, caller: str) -> Polyhedron:
    """Reads the rows of an arrangement as inequalities, and takes a polyhedron as it is."""
    value = source(value, f"{caller}()")
    if isinstance(value, Polyhedron):
        return value
    algebraic.require_rational(value, f"{caller}()")
    return Polyhedron(Inequalities(value))


def ask_for_vertices(value: Source, caller: str, **options: Any) -> Question:
    """Returns the question for the vertices of an arrangement or of a polyhedron."""
    value, options["within"] = source(value, f"{caller}()"), confinement(options["within"])
    if isinstance(value, Arrangement):
        return vertex_question(value, **options)
    refuse_options("{} does not work with a polyhedron", directions=bool(options.pop("directions")))
    del options["feasible"], options["essential"]  # A polyhedron's vertices are like that anyway.
    return in_its_own_description(value, **options)
