"""Counts the faces of a polyhedron that is given by inequalities or by points."""

from typing import NamedTuple

from .. import _rounding
from .._bridge import ConeCutter, PolyhedronCutter
from .._geometry import Generators, Inequalities, algebraic
from .._runs import RunOptions
from .._support import about, refuse_options, report
from .conversion.hull import Hull
from .conversion.vertices import PolyhedronVertices


class _Cone(NamedTuple):
    """The cone over a polyhedron without its lines, or the dual cone, in a finished cutter."""

    cutter: ConeCutter
    is_dual: bool
    lines: int  # The dimension that the polyhedron's lines span.


class PolyhedronFaces:
    """The faces of a polyhedron. Each f-vector runs from dimension 0 to that of the polyhedron.

    Under `essential`, they are those of the section that is orthogonal to its lines.
    """

    def __init__(
        self, given: Inequalities | Generators, run: RunOptions, essential: bool = False
    ) -> None:
        message = "{} does not work with the faces of a polyhedron"
        refuse_options(message, symmetry=bool(run.symmetry), group=run.group)
        if isinstance(given, Inequalities):
            algebraic.require_rational(given.hyperplanes, "`feasible`")
            self._cone = _cone_over(given, run.jobs)
        else:
            self._cone = _dual_cone(given, run.jobs)
        self._name = given.name
        self._lines = self._cone.lines if self._cone and not essential else 0
        if not self._cone:
            report.warn(about(self._name, "the polyhedron is empty, so it has no face"))

    def f_vector(self, bounded: bool) -> tuple[int, ...]:
        """Counts all faces, or only the `bounded` ones."""
        if not self._cone:
            return ()
        if bounded and self._lines:
            cause = "no face is bounded, since the polyhedron has a line"
            report.warn(about(self._name, f"{cause}; `essential` takes a section without one"))
            return (0,) * (self._lines + self._cone.cutter.dimension)
        return (0,) * self._lines + self._cone.cutter.f_vector(self._cone.is_dual, bounded)

    def both_f_vectors(self) -> dict[str, tuple[int, ...]]:
        faces = self.f_vector(bounded=False)
        if self._lines:
            return {"faces": faces, "bounded": (0,) * len(faces)}
        # Without lines, the alternating sum is 1 for a polytope, and 0 for any other polyhedron.
        is_a_polytope = sum(faces[::2]) != sum(faces[1::2])
        return {"faces": faces, "bounded": faces if is_a_polytope else self.f_vector(bounded=True)}


def _cone_over(given: Inequalities, jobs: int | None) -> _Cone | None:
    formulation = PolyhedronVertices(given.hyperplanes).formulation
    cutter = PolyhedronCutter(formulation.for_the_cutter, jobs)
    cutter.compiled.keep_edges()
    _rounding.check_vertices(given, cutter=cutter)
    with report.progress(cutter.progress):
        cutter.advance()
    return _Cone(cutter, False, len(formulation.lines)) if cutter.has_vertex else None


def _dual_cone(given: Generators, jobs: int | None) -> _Cone | None:
    if not len(given.rows):
        return None
    hull = Hull(given, jobs)
    cutter = hull.cutter_with_edges()
    hull.refuse_rounded()
    return _Cone(cutter, True, given.dimension + 1 - len(hull.equations) - cutter.dimension)
