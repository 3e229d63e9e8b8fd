"""What a file or a result says that the vertices are."""

from zerove_formats import numbers

from .._geometry import Row, fractions, primitive
from .._search import Held, generators

Claim = generators.Generators


def show(point: Row) -> str:
    coordinates = fractions(primitive(point))
    return f"({', '.join(map(numbers.show, coordinates))})"


def of_result(held: Held) -> Claim:
    lines, rays = held.directions(len(held.vertices), whole=not held.truncated)
    return Claim(
        generators.packed((point.homogeneous for point in held.vertices), held.dimension),
        generators.packed((ray.homogeneous for ray in rays), held.dimension),
        [line.homogeneous for line in lines],
    )
