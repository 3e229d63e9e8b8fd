"""The f-vectors of polytopes, against Normaliz."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations, product

import polytope_inputs as made
from inputs import write
from measure import medians, peer
from tables import agree, ratio, row, table

_LIMIT = 4  # Normaliz may take this many seconds.
_job = partial(peer, script="polyhedron_peers.py")


def _polytopes() -> Iterator[tuple[str, str]]:
    cube = [[1, *(sign * (i == j) for j in range(12))] for i in range(12) for sign in (1, -1)]
    yield "Simple: cube, d = 12", write("rows.ine", cube)
    yield "Simple: integers, n = 40, d = 8", write("rows.ine", made.integers(40, 8))
    yield "Simple: permutahedron, n = 7", write("rows.ine", made.permutahedron(7))
    for name, rows in (
        ("Simplicial: cyclic, n = 24, d = 8", made.cyclic(24, 8)),
        ("Simplicial: integers, n = 200, d = 6", made.integers(200, 6)),
    ):
        yield name, write("points.ext", [[1, *a] for _, *a in rows])
    yield "Degenerate: Birkhoff, n = 5", write("rows.ine", made.birkhoff(5))
    yield "Degenerate: metric polytope, n = 5", write("rows.ine", made.metric(5))
    yield "Degenerate: Bell's polytope, 2 × 4", write("points.ext", made.correlations(2, 4))
    subsets = combinations(range(12), 4)
    hypersimplex = [[1, *(int(i in subset) for i in range(11))] for subset in subsets]
    yield "Degenerate: hypersimplex, 4 of 12", write("points.ext", hypersimplex)
    yield (
        "Degenerate: cube's corners, d = 10",
        write("points.ext", [[1, *x] for x in product((0, 1), repeat=10)]),
    )


def f_vectors() -> None:
    """Normaliz can walk the face lattice of the polytope or of its dual, and the faster counts."""
    table("polytope", "faces", "zerove", "Normaliz", "against Normaliz")
    for name, file in _polytopes():
        jobs = [
            _job("f_vector_normaliz", file, goal, limit=_LIMIT)
            for goal in ("FVector", "DualFVector")
        ]
        ours, *others = medians([_job("f_vector_zerove", file), *jobs], 3, seconds=1)
        agree(ours.printed, *others)
        best = min(others, key=lambda run: run.seconds)
        faces = sum(map(int, ours.printed.split(",")))
        row(name, f"{faces:,}", ours, best, ratio(best, ours, 1))
