"""The public functions that count or list regions."""

from collections.abc import Iterator
from typing import Any, Literal, SupportsIndex, overload

from .._arrangements import CharacteristicPolynomial, RegionCount, RegionOrbits, Regions
from .._arrangements import walls as region_walls
from .._bridge import styles
from .._geometry import Arrangement, Region
from .._polyhedra import Polyhedron, confinement
from .._runs import OutputOptions, RunOptions
from .arguments import hyperplanes

_COUNTED = OutputOptions(as_list=False)


def count_regions(
    arrangement: Arrangement,
    bounded: bool = False,
    symmetry: bool = False,
    *,
    orbits: bool = False,
    group: Any = None,
    box: Any = None,
    within: Arrangement | Polyhedron | None = None,
    jobs: SupportsIndex | None = None,
    essential: bool = False,
    ignore_linearity: bool = False,
) -> int:
    """Counts the regions: the connected pieces into which the hyperplanes cut the space.

    Parameters
    ----------
    arrangement : Arrangement
        The hyperplanes, in a space of dimension d.
    bounded : bool, default False
        Keeps only the bounded regions. The sides of `box` and `within` do not bound a region.
    symmetry : bool, default False
        Uses the arrangement's symmetries, which often gives the same answer far sooner. It needs
        the extra "symmetry", and does not work with `box` or `within`.
    orbits : bool, default False
        Takes only one region from each orbit of the arrangement's symmetries, which here include
        y ↦ −y. It needs the extra "symmetry", and does not work with `box` or `within`.
    group : list of lists of int, or path, optional
        The group for `symmetry` or `orbits`, in place of the one that zerove finds. Each generator
        lists the images of rows 1 to n, negative for a change of sign. This needs no extra.
    box : (low, high), or one such pair for each axis, optional
        Keeps only the regions that meet this open box.
    within : Polyhedron or Arrangement, optional
        Keeps only the regions that meet the relative interior of this polyhedron. If it is flat,
        the search is restricted to its affine hull. The rows of an arrangement stand for the
        polyhedron b + A·y ≥ 0.
    jobs : int, optional
        The number of threads. By default there is one for each core.
    essential : bool, default False
        If the normals have a rank below d, no region is bounded. This option then restricts the
        arrangement to the span of its normals, where regions can be bounded.
    ignore_linearity : bool, default False
        By default, the search is restricted to the flat where all equations in the arrangement's
        `linearity` hold. This option treats those equations as ordinary rows instead.

    Returns
    -------
    int
        The number of regions.

    Examples
    --------
    >>> import zerove
    >>> triangle = zerove.Arrangement([[0, 1, 0], [0, 0, 1], [1, -1, -1]])
    >>> zerove.count_regions(triangle), zerove.count_regions(triangle, bounded=True)
    (7, 1)
    """
    arrangement = hyperplanes(arrangement, "count_regions")
    kind = RegionOrbits if orbits else RegionCount
    question = kind(arrangement, essential, ignore_linearity, box, confinement(within), bounded)
    return question.choose(RunOptions(jobs=jobs, symmetry=symmetry, group=group), _COUNTED).count()


def characteristic_polynomial(
    arrangement: Arrangement,
    symmetry: bool = False,
    *,
    group: Any = None,
    jobs: SupportsIndex | None = None,
    essential: bool = False,
    ignore_linearity: bool = False,
) -> tuple[int, ...]:
    """Computes the characteristic polynomial of the arrangement.

    Parameters
    ----------
    arrangement : Arrangement
        The hyperplanes, in a space of dimension d.
    symmetry, group, jobs : optional
        They mean what they do for `count_regions`.
    essential : bool, default False
        Restricts the arrangement to the span of its normals, whose rank takes the place of d.
    ignore_linearity : bool, default False
        By default, the search is restricted to the flat where all equations in the arrangement's
        `linearity` hold. This option treats those equations as ordinary rows instead.

    Returns
    -------
    tuple of int
        The coefficients, from the highest power down. The degree is d, or the dimension of the flat
        of the `linearity`.

    Examples
    --------
    >>> import zerove
    >>> triangle = zerove.Arrangement([[0, 1, 0], [0, 0, 1], [1, -1, -1]])
    >>> zerove.characteristic_polynomial(triangle)
    (1, -3, 3)
    """
    arrangement = hyperplanes(arrangement, "characteristic_polynomial")
    question = CharacteristicPolynomial(arrangement, essential, ignore_linearity)
    result = question.choose(RunOptions(jobs=jobs, symmetry=symmetry, group=group), _COUNTED)
    polynomial = result.description.answer.polynomial(result.sums().tally)
    result.warn_if_empty()
    return tuple(map(int, polynomial.coefficients))


@overload
def regions(
    arrangement: Arrangement,
    bounded: bool = False,
    *,
    orbits: Literal[False] = False,
    box: Any = None,
    within: Arrangement | Polyhedron | None = None,
    jobs: SupportsIndex | None = None,
    essential: bool = False,
    ignore_linearity: bool = False,
) -> Iterator[Region]: ...


@overload
def regions(
    arrangement: Arrangement,
    bounded: bool = False,
    *,
    orbits: Literal[True],
    group: Any = None,
    jobs: SupportsIndex | None = None,
    essential: bool = False,
    ignore_linearity: bool = False,
) -> Iterator[tuple[Region, int]]: ...


def regions(
    arrangement: Arrangement,
    bounded: bool = False,
    *,
    orbits: bool = False,
    group: Any = None,
    box: Any = None,
    within: Arrangement | Polyhedron | None = None,
    jobs: SupportsIndex | None = None,
    essential: bool = False,
    ignore_linearity: bool = False,
) -> Iterator[Region] | Iterator[tuple[Region, int]]:
    """Lists each region once, with its signs and a point inside it.

    Parameters
    ----------
    arrangement : Arrangement
        The hyperplanes, in a space of dimension d.
    bounded, orbits, group, box, within, jobs, essential, ignore_linearity : optional
        They mean what they do for `count_regions`.

    Returns
    -------
    iterator of Region
        The regions, found as they are read. With `orbits`, each is paired with its orbit's size.

    Examples
    --------
    >>> import zerove
    >>> two_points = zerove.Arrangement([[0, 1], [1, -1]])
    >>> sorted(region.signs for region in zerove.regions(two_points))
    [(-1, 1), (1, -1), (1, 1)]
    >>> sorted((size, region.bounded) for region, size in zerove.regions(two_points, orbits=True))
    [(1, True), (2, False)]
    """
    arrangement = hyperplanes(arrangement, "regions")
    kind = RegionOrbits if orbits else Regions
    question = kind(arrangement, essential, ignore_linearity, box, confinement(within), bounded)
    question.require_rational("regions()")
    result = question.choose(RunOptions(jobs=jobs, group=group))
    if orbits:
        return styles.read_region_orbits(result.all_batches(styles.REGION_ORBITS))
    return result.regions()


def walls(
    arrangement: Arrangement, signs: Any, *, ignore_linearity: bool = False
) -> tuple[int, ...]:
    """Finds the walls of one region, which are the rows whose hyperplanes contain its facets.

    Changing the sign of a wall, and of all rows that are the same hyperplane, gives the signs of
    the neighbouring region behind that wall.

    Parameters
    ----------
    arrangement : Arrangement
        The hyperplanes, in a space of dimension d.
    signs : sequence of int, or str
        The region's sign in each row, as in `region.signs`, or as a text such as "+-0+".
    ignore_linearity : bool, default False
        By default, the search is restricted to the flat where all equations in the arrangement's
        `linearity` hold. This option treats those equations as ordinary rows instead.

    Returns
    -------
    tuple of int
        The rows, numbered from 1, in ascending order. Repeated rows are walls together.

    Raises
    ------
    InputError
        If no region has these signs. The message names rows that cannot have them.

    Examples
    --------
    >>> import zerove
    >>> three_points = zerove.Arrangement([[0, 1], [-1, 1], [-2, 1]])
    >>> zerove.walls(three_points, (1, -1, -1)), zerove.walls(three_points, "+++")
    ((1, 2), (3,))
    """
    question = Regions(hyperplanes(arrangement, "walls"), ignore_linearity=ignore_linearity)
    question.require_rational("walls()")
    return region_walls.of_region(question, signs)
