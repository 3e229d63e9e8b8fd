"""Picks the type of question for the options that ask for vertices."""

from typing import Any

from .. import _rounding
from .._arrangements import Directions, Orbits, VertexQuestion, Vertices, checked_box
from .._geometry import Arrangement, Generators, Inequalities, integral
from .._runs import Question
from .._support import InputError
from .conversion.vertices import PolyhedronOrbits, PolyhedronVertices
from .hull_vertices import HullVertices
from .polyhedron import Polyhedron


def vertex_question(arrangement: Arrangement, **options: Any) -> VertexQuestion:
    """Returns the question for these options, or refuses two that do not go together."""
    kinds = {name: bool(options.pop(name, False)) for name in ("orbits", "directions", "feasible")}
    if kinds["directions"] and kinds["feasible"]:
        raise InputError("`directions` does not work with `feasible`")
    if kinds["orbits"] and kinds["feasible"]:
        return PolyhedronOrbits.of(arrangement, **options)
    for kind in (Orbits, Directions, PolyhedronVertices):
        if kinds.pop(kind.option):
            return kind.of(arrangement, **options, **kinds)
    return Vertices.of(arrangement, **options)


def description_of(given: Polyhedron, ignore_linearity: bool) -> Inequalities | Generators:
    """Returns a polyhedron's own description, or its inequalities with no equation among them."""
    return given._inequalities.without_linearity() if ignore_linearity else given._description


def in_its_own_description(polyhedron: Polyhedron, **options: Any) -> Question:
    """Asks for a polyhedron's vertices. A hull needs no facets for that, unless an option does."""
    others = [options[name] for name in options.keys() - {"box", "within"}]
    if not isinstance(polyhedron._description, Generators) or any(others):
        return by_its_inequalities(polyhedron, **options)
    return HullVertices(polyhedron, _box(polyhedron, options), options["within"])


def by_its_inequalities(polyhedron: Polyhedron, **options: Any) -> PolyhedronVertices:
    options["box"] = _box(polyhedron, options)
    return PolyhedronVertices.of(polyhedron._inequalities.hyperplanes, **options)


def _box(polyhedron: Polyhedron, options: dict[str, Any]) -> Any:
    """Reads the box's floats as those of the polyhedron were read, since its facets are exact.

    The result of an operation is exact too. So it is refused here if the rounding of its sources
    decides whether a vertex is selected.
    """
    given, within = polyhedron._description, options["within"]
    box = checked_box(options["box"], within, given.dimension, given.origin)
    if polyhedron._inherited_tolerance and (box or within):
        vertices = [integral((1, *vertex)) for vertex in polyhedron.vertices]
        _rounding.check_selection(given, vertices, box, within, polyhedron._operand.tolerance)
    return box


def confinement(within: Arrangement | Polyhedron | None) -> Inequalities | None:
    """Converts the keyword `within`."""
    if isinstance(within, Polyhedron):
        return within._inequalities
    if isinstance(within, Arrangement):
        return Inequalities(within)
    if within is not None:
        wanted = "a zerove.Arrangement or a zerove.Polyhedron"
        raise TypeError(f"within= needs {wanted}, not {type(within).__name__}")
    return None
