"""Chooses the method that answers a query."""

from .._geometry import Query
from .._support import Reporter
from .by_tree import TreeEnumeration
from .enumeration import Enumeration
from .method import Method


def choose(query: Query, method: Method, reporter: Reporter | None = None) -> Enumeration:
    reporter = reporter or Reporter()
    if query.selection.orbits or method.symmetry:
        from .by_orbits import OrbitEnumeration

        return OrbitEnumeration(query, method, reporter)
    needs_places = method.shard or method.scheduler or method.resume
    if method.algo == "cut" or (
        method.algo is None and query.selection.feasible and not needs_places
    ):
        from . import by_cutting

        return (by_cutting.CutEnumeration if method.algo else by_cutting.FasterEnumeration)(
            query, method
        )
    if method.algo in (None, "zero"):
        return TreeEnumeration(query, method, reporter)

    from .by_backend import BackendEnumeration, CddPolyhedron

    if method.algo == "cdd" and query.selection.feasible:
        return CddPolyhedron(query, method)
    return BackendEnumeration(query, method)
