"""The question for the vertices, rays and lines of a polyhedron that is given by inequalities."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from math import comb
from typing import NamedTuple

from ... import _rounding
from ..._arrangements import BackendEngine, Vertices, edges
from ..._bridge import Edge, Graph, PolyhedronCutter, Style, TreeSearch, threads
from ..._geometry import Inequalities
from ..._runs import (
    Advised,
    Engine,
    ListedRays,
    OutputOptions,
    Part,
    RationalCoordinates,
    Rays,
    Result,
    RunOptions,
    TreeEngine,
    estimates_during_a_run,
)
from ..._support import duration, report
from ..symmetry import choice
from ..symmetry.search import OrbitEngine, OrbitSearch
from . import methods, rays
from .engines import CddEngine, CutterEngine, LexEngine
from .formulation import PolyhedronFormulation

_WORTH_THE_CUTTER = 30  # If a walk of the arrangement takes more seconds, we suggest the default.
_FEW_BASES = 10**7  # One kernel thread visits this many bases too quickly for any advice to help.
_PYTHON_SPEED = 1 / 5000  # A backend in Python has about this speed, if one kernel thread has 1.


class _Method(NamedTuple):
    """How the vertices are found, and then the rays. The other fields are those of Description."""

    engine: Engine
    find_rays: Callable[[], Rays]
    part: Part | None = None
    tree: str | None = None


class PolyhedronVertices(Vertices):
    """Asks for the polyhedron b + A·y ≥ 0. In a box or in `within`, it has no rays."""

    option = "feasible"
    feasible = True

    @cached_property
    def formulation(self) -> PolyhedronFormulation:
        self.require_rational("`feasible`")
        return PolyhedronFormulation(self)

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        if uses_symmetry := run.symmetry or self.orbits:
            self.refuse_symmetry_if_confined(run)
            choice.refuse_other_options(run, output, self.orbits)
        streams = methods.must_stream(run, output)
        cuts = run.algo in (None, "cut") and not streams
        cutter = None
        if cuts or output.adjacency:  # Only the cutter finds edges, whichever engine lists rows.
            cutter = PolyhedronCutter(self.formulation.for_the_cutter, run.jobs)
            if output.adjacency:
                cutter.compiled.keep_edges()
        self._refuse_rounded(cutter, output.incidence)

        search = None
        if uses_symmetry:
            search = choice.orbit_search(self.inequalities, run, output, self.orbits, cutter)
        if search:
            method = self._by_orbits(search)
        elif streams:
            method = self._by_reverse_search(run, output)
        elif cutter and cuts:
            method = self._by_the_cutter(cutter, run, output)
        else:
            method = self._by_another_algorithm(run, output)
        description = self._description(output)._replace(part=method.part, tree=method.tree)
        if uses_symmetry:
            description = choice.described(description, search, self.orbits)
        result = self._result(method.engine, description, run, output)
        result.find_graph = partial(self._graph_of, cutter) if cutter else None
        if not self.is_confined:
            result.find_rays = method.find_rays
        return result

    @staticmethod
    def _by_orbits(search: OrbitSearch) -> _Method:
        render = RationalCoordinates().render
        engine = OrbitEngine(search, lambda corner: corner.homogeneous[0] > 0, render)
        return _Method(
            engine, lambda: ListedRays([x for x in search.corners if not x.homogeneous[0]])
        )

    def _by_reverse_search(self, run: RunOptions, output: OutputOptions) -> _Method:
        lex = LexEngine(self.formulation.lex_search, run)
        advised = methods.adviser(partial(self._forecast, output.as_list), run, output)
        find_rays = partial(
            rays.by_reverse_search, self.formulation, run, output.incidence, advised
        )
        return _Method(advised(lex), find_rays, lex.part, "lex")

    def _by_the_cutter(
        self, cutter: PolyhedronCutter, run: RunOptions, output: OutputOptions
    ) -> _Method:
        """Unless `algo` or `adjacency` needs the cutter, it may give way to reverse search."""
        formulation, problem = self.formulation, self.formulation.for_the_cutter
        if run.algo == "cut" or output.adjacency or not problem:
            return _Method(CutterEngine(cutter), lambda: ListedRays(cutter.rays(output.incidence)))
        engine = methods.DefaultEngine(
            cutter,
            CutterEngine(cutter),
            lambda: LexEngine(formulation.lex_search, run),
            partial(self._forecast, output.as_list),
            entries=len(problem.hyperplanes) * problem.dimension,
        )

        def find_rays() -> Rays:
            if engine.cuts:
                return ListedRays(cutter.rays(output.incidence))
            return rays.by_reverse_search(formulation, run, output.incidence)

        return _Method(engine, find_rays, tree="lex")

    def _by_another_algorithm(self, run: RunOptions, output: OutputOptions) -> _Method:
        formulation, incidence = self.formulation, output.incidence
        if run.algo == "zero":
            tree = TreeEngine(formulation.search, run, self._plan(run, output))
            find_rays = partial(rays.on_the_zero_tree, formulation, run, incidence)
            return _Method(self._advised(tree, run, threads(run.jobs)), find_rays, tree.part)
        if run.algo == "cdd":
            cdd = CddEngine(formulation, incidence)
            return _Method(cdd, lambda: ListedRays(cdd.rays()))
        backend = BackendEngine(str(run.algo), formulation, incidence)
        find_rays = partial(rays.by_a_backend, formulation, backend, incidence)
        return _Method(self._advised(backend, run, _PYTHON_SPEED), find_rays)

    def _forecast(self, as_list: bool) -> methods.Forecast:
        """Covers the rays too if a list has them. They are all the work if this is a cone."""
        formulation, search = self.formulation, self.formulation.lex_search
        if self.is_confined:  # Both methods meet the vertices that the guards then leave out.
            return methods.Forecast.of(replace(search, problem=search.problem._replace(guards=[])))
        return methods.Forecast.of(search, *[formulation.lex_search_for_rays] if as_list else [])

    @property
    def search(self) -> TreeSearch:
        return self.formulation.lex_search

    def can_be_sampled(self) -> bool:
        """Samples of a degenerate polyhedron seldom meet a vertex, and cannot time the cutter."""
        return self._forecast(as_list=True).favours_reverse_search

    @property
    def inequalities(self) -> Inequalities:
        given = Inequalities(self.arrangement)
        return given.without_linearity() if self.ignore_linearity else given

    def _refuse_rounded(self, cutter: PolyhedronCutter | None, incidence: bool) -> None:
        _rounding.check_vertices(
            self.inequalities, box=self.box, within=self.within, incidence=incidence, cutter=cutter
        )

    def _advised(self, engine: Engine, run: RunOptions, speed: float) -> Engine:
        """Has an engine that walks the whole arrangement warn if that will take long."""
        search = self.formulation.search
        bases = comb(len(search.problem.hyperplanes), search.problem.dimension)
        if not run.gives_advice or bases < _FEW_BASES * min(speed, 1):
            return engine
        return Advised(engine, partial(_warn_of_a_long_walk, search, speed))

    def _why_empty(self, run: RunOptions) -> str | None:
        formulation = self.formulation
        if formulation.for_the_cutter is None or (formulation.within and not formulation.problem):
            return formulation.why_no_vertex()
        if run.shard:
            return None
        if self.within:
            return "the polyhedron has no vertex in that of `within`"
        return f"the polyhedron {'has no vertex in the box' if self.box else 'is empty'}"

    def _graph_of(self, cutter: PolyhedronCutter, result: Result) -> tuple[Graph, int]:
        with report.progress(cutter.progress, unit=result.unit):
            cutter.advance()
        # A result without a vertex is empty, and so has no rays either.
        listed = cutter.listed_rays() if cutter.vertex_count and not self.is_confined else []
        return edges.in_output_order(cutter.graph(bool(listed)), result, cutter.batches, listed)

    def edges(self, run: RunOptions) -> Iterator[Edge]:
        """Returns each pair of neighbouring vertices once. It holds the whole polyhedron."""
        return _pairs(self.choose(run, OutputOptions(adjacency=True)))


class PolyhedronOrbits(PolyhedronVertices):
    """Asks for one vertex and one ray from each orbit of the polyhedron's symmetries."""

    option = "orbits"
    orbits = True

    def __post_init__(self) -> None:
        super().__post_init__()
        self.refuse_if_confined("orbits")


def _pairs(result: Result) -> Iterator[Edge]:
    vertices = list(result.fractions())
    assert result.find_graph
    graph, found = result.find_graph(result)
    first = len(result.lines(found))  # The graph numbers the lines first, and the rays last.
    for i, vertex in enumerate(vertices):
        later = sorted(j - first for j in graph.neighbours(first + i))
        yield from [(vertex, vertices[j]) for j in later if i < j < found]


def _warn_of_a_long_walk(search: TreeSearch, speed: float, style: Style) -> None:
    for _, seconds in estimates_during_a_run(search, style):
        if seconds / speed > _WORTH_THE_CUTTER:
            report.warn(
                "this run walks the whole arrangement, for an estimated"
                f" {duration(seconds / speed)}; it would probably find the polyhedron far faster"
                " without `algo`"
            )
            return
