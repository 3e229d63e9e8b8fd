"""The questions whose answer is a list of an arrangement's vertices, or of their like."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial

from .._bridge import Edge, Graph, TreeSearch, orbit_search
from .._geometry import Problem, lazy_rows
from .._runs import Answer, Description, Engine, OutputOptions, Plan, Result, RunOptions
from .._support import InputError, plural
from . import edges
from .backend_engine import BackendEngine
from .choice import formulate, refuse_rounded_hyperplanes, tree_engine
from .formulation import Formulation
from .questions import ArrangementQuestion, ConfinedQuestion


class VertexQuestion(ArrangementQuestion):
    """The base of the questions that the search for vertices answers."""

    @cached_property
    def formulation(self) -> Formulation:
        return formulate(self)

    @property
    def search(self) -> TreeSearch:
        """The search whose samples estimate the size of the answer."""
        return self.formulation.search

    def can_be_sampled(self) -> bool:
        """Modulo a prime, samples do not tell which vertices are kept."""
        return not (self.is_algebraic and self.is_confined)

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        if run.algo in ("cut", "lex"):
            raise InputError(f'`algo="{run.algo}"` finds a polyhedron, and so needs `feasible`')
        refuse_rounded_hyperplanes(self)
        formulation = self.formulation
        if run.is_a_backend:
            if self.orbits:
                raise run.needs_the_zero_tree("orbits")
            self.require_rational(f'`algo="{run.algo}"`')
            backend = BackendEngine(str(run.algo), formulation, output.incidence)
            return self._result(backend, self._description(output), run, output)

        search = formulation.search
        with_group = partial(orbit_search, search.problem)
        plan = self._plan(run, output)
        engine, group, part = tree_engine(self, search, with_group, run, output, plan)
        description = self._description(output)._replace(group=group, part=part)
        if group and group.order > 1 and not self.orbits:
            description = description._replace(answer=description.answer._replace(quantity="total"))
        engine = formulation.with_coordinates(engine, output.incidence)
        return self._result(engine, description, run, output)

    def _plan(self, run: RunOptions, output: OutputOptions) -> Plan | None:
        """Plans a shard of plain vertices. The kernel deals out the shards of other searches."""
        if not run.shard or run.symmetry or self.orbits or self.directions:
            return None
        # In the format of parts, a run with `incidence` is cut up with its repeated rows.
        formulation = self.formulation
        problem = formulation.problem_with_repeats if output.incidence else formulation.problem
        return run.shard.plan_for_vertices(problem or Problem.whole(formulation.dimension, [], []))

    def _description(self, output: OutputOptions) -> Description:
        formulation, kind = self.formulation, "direction" if self.directions else "vertex"
        return Description(
            kind,
            formulation.dimension,
            Answer(json_key=plural("orbit" if self.orbits else kind) if output.json else ""),
            are_orbits=self.orbits,
            has_other_kinds=self.feasible or self.essential,
            is_a_selection=self.feasible and self.is_confined,
            lines=tuple(formulation.points(formulation.lines, output.incidence)),
            row_count=len(lazy_rows(self.arrangement)),
            at_infinity=output.incidence and formulation.has_constants,
        )

    def _result(
        self, engine: Engine, description: Description, run: RunOptions, output: OutputOptions
    ) -> Result:
        def why_empty() -> str | None:
            why = self._why_empty(run)
            return why and self.about(why)

        return Result(
            description,
            engine,
            run,
            output,
            coordinates=self.formulation.coordinates,
            fingerprint=self.formulation.fingerprint,
            why_empty=why_empty,
        )

    def _why_empty(self, run: RunOptions) -> str | None:
        return self.formulation.why_no_vertex()

    def _refuse_options_for_vertices(self, output: OutputOptions, reason: str) -> None:
        if output.adjacency:
            raise InputError(f"`adjacency` does not work with `{self.option}`: {reason}")
        if output.check:
            raise InputError(f"`check` does not work with `{self.option}`")


class Vertices(ConfinedQuestion, VertexQuestion):
    """Asks for the points where d independent hyperplanes meet."""

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        self.refuse_symmetry_if_confined(run)
        if output.adjacency:
            self.require_rational("`adjacency`")
        result = super()._choose(run, output)
        result.find_graph = self._graph
        return result

    def _graph(self, result: Result) -> tuple[Graph, int]:
        return edges.graph(self.formulation.search, result)

    def edges(self, run: RunOptions) -> Iterator[Edge]:
        """Returns each pair of neighbouring vertices once, and holds none of them."""
        result = self.choose(run, OutputOptions(adjacency=True))
        return edges.pairs(self.formulation.search.problem, result)


class Directions(VertexQuestion):
    """Asks for the directions that are orthogonal to d - 1 independent normals."""

    option = "directions"

    @property
    def directions(self) -> bool:
        return True

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        self._refuse_options_for_vertices(output, "only vertices have neighbours")
        return super()._choose(run, output)


@dataclass(frozen=True)
class Orbits(VertexQuestion):
    """Asks for one vertex or direction from each orbit of the arrangement's symmetries."""

    directions: bool = False

    option = "orbits"
    orbits = True

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        self._refuse_options_for_vertices(output, "an orbit's neighbours may not be listed")
        return super()._choose(run, output)
