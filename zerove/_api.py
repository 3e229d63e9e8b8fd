"""The public functions."""

from __future__ import annotations

import io
import os
from collections.abc import Iterator, Mapping
from math import comb
from typing import TYPE_CHECKING, Any, BinaryIO, NamedTuple, TypedDict, Unpack

from zerove_formats import ine

from . import _regions
from ._geometry import Arrangement, Query, Selection, exact, fractions, integral
from ._regions import Region as Region
from ._search import Enumeration, Method, choose
from ._support import InputError, Reporter
from .backends._batches import BINARY, Style, as_fractions, read_fractions

if TYPE_CHECKING:
    from fractions import Fraction

    import numpy as np
    from numpy.typing import NDArray


class _PolyhedronOptions(TypedDict, total=False):
    algo: str | None
    jobs: int | None
    box: Any
    ignore_linearity: bool


class _Options(_PolyhedronOptions, total=False):
    feasible: bool
    essential: bool
    directions: bool


class _CountOptions(_Options, total=False):
    symmetry: bool


class _FlatOptions(TypedDict, total=False):
    jobs: int | None
    essential: bool
    ignore_linearity: bool


class _OrbitOptions(_FlatOptions, total=False):
    directions: bool


class _RegionOptions(_FlatOptions, total=False):
    box: Any


def _require_arrangement(caller: str, arrangement: Arrangement) -> None:
    if not isinstance(arrangement, Arrangement):
        raise TypeError(f"{caller}() needs a zerove.Arrangement, not {type(arrangement).__name__}")


def _posed(
    caller: str,
    arrangement: Arrangement,
    options: Mapping[str, Any],
    known: type,
    incidence: bool = False,
    **fixed: bool,
) -> tuple[Query, Method]:
    _require_arrangement(caller, arrangement)
    for name in options:
        if name not in known.__annotations__:
            raise TypeError(
                f"{caller}() got an unexpected keyword argument {name!r};"
                f" it takes {', '.join(known.__annotations__)}"
            )
    flags = {**options, **fixed}
    method = Method(
        flags.pop("algo", None), flags.pop("jobs", None), symmetry=flags.pop("symmetry", False)
    )
    selection = Selection(exact.box(flags.pop("box", None), arrangement.dimension), **flags)
    return Query(arrangement, selection, incidence), method


def _enumeration(
    caller: str,
    arrangement: Arrangement,
    options: Mapping[str, Any],
    known: type = _Options,
    **fixed: bool,
) -> Enumeration:
    return choose(*_posed(caller, arrangement, options, known, **fixed))


def vertices(
    arrangement: Arrangement, **options: Unpack[_Options]
) -> Iterator[tuple[Fraction, ...]]:
    """Each vertex once, lazily. Dropping the iterator stops its threads.

    The options `algo`, `jobs`, `box`, `feasible`, `essential`, `ignore_linearity` and `directions`
    mean what the command's do. `box` is (low, high), or one such pair for each axis.

    >>> list(vertices(Arrangement([[-1, 2, 0], [-1, 0, 3]])))
    [(Fraction(1, 2), Fraction(1, 3))]
    """
    return _enumeration("vertices", arrangement, options).fractions()


def count(arrangement: Arrangement, **options: Unpack[_CountOptions]) -> int:
    """The number of vertices. The options are those of `vertices`, and `symmetry`.

    >>> count(Arrangement([[0, 1], [-1, 1], [-2, 1]]), box=(0, 1))
    2
    """
    return _enumeration("count", arrangement, options, _CountOptions).count()


def vertex_array(arrangement: Arrangement, **options: Unpack[_Options]) -> NDArray[np.float64]:
    """The vertices as correctly rounded doubles, of shape (v, d), in the order of `vertices`.

    Raises OverflowError for a coordinate beyond the range of a double.

    >>> vertex_array(Arrangement([[-1, 2, 0], [-1, 0, 4]])).tolist()
    [[0.5, 0.25]]
    """
    import numpy as np

    enumeration = _enumeration("vertex_array", arrangement, options)
    d = arrangement.dimension
    # Room that is never written costs nothing, so start at the bound unless that is absurd.
    most = comb(len(arrangement.rows), d - enumeration.query.selection.directions)
    array = np.empty((min(most, (1 << 25) // d), d))
    filled = 0
    for batch in enumeration.batches(Style(BINARY)):
        end = filled + batch.vertices
        if end > len(array):
            array.resize((end + end // 4, d), refcheck=False)
        array[filled:end] = np.frombuffer(batch.data).reshape(-1, d)
        filled = end
    array.resize((filled, d), refcheck=False)
    return array


def incidences(
    arrangement: Arrangement, **options: Unpack[_Options]
) -> Iterator[tuple[tuple[Fraction, ...], tuple[int, ...]]]:
    """Each vertex with all rows through it, numbered from 1. Otherwise as `vertices`.

    >>> list(incidences(Arrangement([[0, 1], [-1, 2], [0, -3]])))
    [((Fraction(1, 2),), (2,)), ((Fraction(0, 1),), (1, 3))]
    """
    return _enumeration("incidences", arrangement, options, incidence=True).fractions()


def orbits(
    arrangement: Arrangement, **options: Unpack[_OrbitOptions]
) -> Iterator[tuple[tuple[Fraction, ...], int]]:
    """One vertex of each orbit of the arrangement's symmetries, with the orbit's size, lazily.

    The options are `directions`, `jobs`, `essential` and `ignore_linearity`.

    >>> list(orbits(Arrangement([[1, 1], [0, 1], [-1, 1]])))
    [((Fraction(0, 1),), 1), ((Fraction(1, 1),), 2)]
    """
    enumeration = _enumeration("orbits", arrangement, options, _OrbitOptions, orbits=True)
    style = as_fractions(False)._replace(before_size=" ")
    return ((row[:-1], int(row[-1])) for row in read_fractions(enumeration.batches(style)))


def count_regions(
    arrangement: Arrangement,
    bounded: bool = False,
    symmetry: bool = False,
    **options: Unpack[_RegionOptions],
) -> int:
    """How many connected parts the hyperplanes leave, or how many bounded ones.

    The options `box`, `jobs`, `essential` and `ignore_linearity` mean what the command's do.

    >>> triangle = Arrangement([[0, 1, 0], [0, 0, 1], [1, -1, -1]])
    >>> count_regions(triangle), count_regions(triangle, bounded=True)
    (7, 1)
    """
    query, method = _posed("count_regions", arrangement, options, _RegionOptions, symmetry=symmetry)
    return _regions.counting(query, "bounded" if bounded else "regions", method, Reporter()).count()


def characteristic_polynomial(
    arrangement: Arrangement, symmetry: bool = False, **options: Unpack[_FlatOptions]
) -> tuple[int, ...]:
    """Its coefficients, from t^d down. The options are those of `count_regions`, without `box`.

    >>> characteristic_polynomial(Arrangement([[0, 1, 0], [0, 0, 1], [1, -1, -1]]))
    (1, -3, 3)
    """
    caller = "characteristic_polynomial"
    query, method = _posed(caller, arrangement, options, _FlatOptions, symmetry=symmetry)
    result = _regions.counting(query, "polynomial", method, Reporter())
    return tuple(map(int, result.question.polynomial(result.totals()[1]).coefficients))


def regions(
    arrangement: Arrangement, bounded: bool = False, **options: Unpack[_RegionOptions]
) -> Iterator[Region]:
    """Each region once, or each bounded one, lazily. The options are those of `count_regions`.

    >>> list(regions(Arrangement([[0, 1], [1, -1]]), bounded=True))
    [Region(signs=(1, 1), bounded=True, point=(Fraction(1, 2),))]
    """
    query, method = _posed("regions", arrangement, options, _RegionOptions)
    return _regions.listing(query, bounded, method, Reporter()).regions()


class Polyhedron(NamedTuple):
    """The hull of `vertices`, plus the cone of `rays`, plus the span of `lines`.

    `incidence` has the rows through each vertex, numbered from 1. An empty one has no directions.
    """

    vertices: tuple[tuple[Fraction, ...], ...]
    rays: tuple[tuple[Fraction, ...], ...]
    lines: tuple[tuple[Fraction, ...], ...]
    incidence: tuple[tuple[int, ...], ...]


def polyhedron(arrangement: Arrangement, **options: Unpack[_PolyhedronOptions]) -> Polyhedron:
    """The polyhedron b + A·y ≥ 0, as `zerove enumerate --feasible` lists it.

    The options are `algo`, `jobs`, `box` and `ignore_linearity`.

    >>> quadrant = polyhedron(Arrangement([[0, 1, 0], [0, 0, 1]]))
    >>> quadrant.incidence, [tuple(map(int, ray)) for ray in quadrant.rays]
    (((1, 2),), [(0, 1), (1, 0)])
    """
    enumeration = _enumeration(
        "polyhedron", arrangement, options, _PolyhedronOptions, incidence=True, feasible=True
    )
    points, incidence = tuple(zip(*enumeration.fractions())) or ((), ())
    lines, rays = (
        tuple([fractions(direction.homogeneous) for direction in directions])
        for directions in enumeration.directions(len(points))
    )
    return Polyhedron(points, rays, lines, incidence)


def facets(points: Any, rays: Any = (), lines: Any = ()) -> Arrangement:
    """The irredundant rows whose feasible side is the hull of the points, rays and lines.

    A flat hull has `linearity`. Directions without a point stand at the origin.

    >>> facets([[0, 0], [2, 0], [1, 0]], rays=[[0, 1]]).rows
    ((0, 0, 1), (0, 1, 0), (2, -1, 0))
    """
    from ._search import hull

    given = {"points": points, "rays": rays, "lines": lines}
    rows = {name: exact.matrix(values, f"the {name}") for name, values in given.items()}
    widths = {name: exact.width(rows[name], given[name]) for name in given}
    if len(dimensions := {d for d in widths.values() if d is not None}) > 1:
        shown = ", ".join(f"{name} {d}" for name, d in widths.items() if d is not None)
        raise InputError(f"the dimensions differ: {shown}")
    if not (dimension := max(dimensions, default=0)):
        raise InputError("facets needs a point or a direction with at least one coordinate")
    generators = [(1, *p) for p in rows["points"]] + [(0, *ray) for ray in rows["rays"]]
    return hull.facets(
        dimension, map(integral, generators), [integral((0, *line)) for line in rows["lines"]]
    )


def write(arrangement: Arrangement, path: str | os.PathLike[str] | BinaryIO) -> None:
    """Writes an .ine that `read`, lrs and cdd take, to a path or a binary stream.

    A file appears whole or not at all.

    >>> import io
    >>> write(Arrangement([["1/2", -1]], linearity=[1]), stream := io.BytesIO())
    >>> stream.getvalue().decode().splitlines()
    ['H-representation', 'linearity 1 1', 'begin', '1 2 rational', '1/2 -1', 'end']
    """
    from ._output import files

    _require_arrangement("write", arrangement)
    text = ine.lines(arrangement.rows, arrangement.dimension, linearity=arrangement.linearity)
    if isinstance(path, str | os.PathLike):
        # To `read`, and so here, "-" is a file like any other.
        files.save(os.path.join(".", path) if str(path) == "-" else os.fspath(path), text)
    elif isinstance(path, io.TextIOBase):
        raise TypeError("write needs a path or a binary stream; open the file with 'wb'")
    else:
        path.writelines(text)
