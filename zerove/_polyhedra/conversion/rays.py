"""Finds a polyhedron's rays after its vertices, in the way that suits each engine.

Unless the cutter has them already, they are the vertices of a section of the recession cone.
"""

from collections.abc import Callable
from itertools import chain

from ..._arrangements import BackendEngine
from ..._bridge import Batch, Style, styles, vertex_search
from ..._geometry import Point
from ..._runs import Engine, ListedRays, RationalCoordinates, Rays, RunOptions, SearchedRays
from .engines import CornerEngine
from .formulation import PolyhedronFormulation


def by_reverse_search(
    formulation: PolyhedronFormulation,
    run: RunOptions,
    incidence: bool,
    advised: Callable[[Engine], Engine] = lambda engine: engine,
) -> Rays:
    """A shard finds only its share of the rays. `advised` wraps the engine that finds them."""
    search = formulation.lex_search_for_rays
    if not search.tree.has_root:
        return ListedRays([])
    return SearchedRays(advised(CornerEngine(search, run, _render)), styles.for_points(incidence))


def _render(style: Style, points: list[Point]) -> Batch:
    rays = [Point((0, *row[1:]), incidence) for row, incidence, _ in points]
    return RationalCoordinates().render(style, rays)


def on_the_zero_tree(formulation: PolyhedronFormulation, run: RunOptions, incidence: bool) -> Rays:
    """A shard finds only its share of the rays."""
    if not (section := formulation.recession_section):
        return ListedRays([])
    section = section.without_repeats()
    ranges = run.shard.plan_for_vertices(section).ranges if run.shard else None
    vertices = vertex_search(section).points(ranges, run.jobs)
    return ListedRays(formulation.rays_through(vertices, incidence))


def by_a_backend(
    formulation: PolyhedronFormulation, backend: BackendEngine, incidence: bool
) -> Rays:
    section = formulation.recession_section
    vertices = chain.from_iterable(backend.solve(section)) if section else ()
    return ListedRays(formulation.rays_through(vertices, incidence))
