"""The compiled search that splits cells and keeps both halves, for arrangements and networks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, Self

from .._geometry import IntegerLayer, Point, Problem, Region, Row
from . import styles
from .batches import Batch
from .maps import MapSetting
from .tasks import TreeSearch

# These say what a search lists, as in kernel/subdivision/pieces/listing.hpp.
_VERTICES, _REGIONS, _CORNERS, _SURFACE, _SIGNS = range(5)
_FIRST_GRAIN = 500  # The first tasks hold at most about this many rows.
# A region's time and its signs grow with the rows of the input. So the first tasks also hold at
# most about this many signs.
_FIRST_SIGNS = 100_000
_FIRST_ORBITS = 100  # An orbit of a large group costs far more than a region.


class SideGroup(NamedTuple):
    """A group that acts on regions. kernel/region_orbits/trees.hpp describes the fields."""

    hyperplanes: list[Row]
    sides: list[int]
    generators: Sequence[Sequence[int]]
    order: int
    form: list[Row]


class Subdivision(NamedTuple):
    """The regions into which some layers of rows cut a space. An arrangement is a single layer.

    The problem gives the space, by its guards and outputs; its hyperplanes are not used. The rows
    of the first layer are in the problem's coordinates.
    """

    problem: Problem
    layers: list[IntegerLayer]
    is_pointed: bool  # Whether the regions hold no line. If they do, none of them is bounded.
    by_programs: bool = False  # Whether linear programs find the regions of the single layer.
    with_walls: bool = False  # Whether a style that lists rows may be used, for the regions' walls.
    by_classes: bool = False  # Whether the greatest of the last layer's carried rows divides them.

    @classmethod
    def empty(cls, dimension: int) -> Self:
        """Makes a subdivision without any region, since its guard −1 is negative everywhere."""
        problem = Problem(0, [], [(-1,)], [(1,)] * (dimension + 1))
        return cls(problem, [IntegerLayer.of_integers([])], is_pointed=True)

    def _search(self, listed: int, only_bounded: bool = False, least_bits: int = 0) -> TreeSearch:
        listing = (listed, only_bounded, self.is_pointed, self.by_programs, self.with_walls)
        return TreeSearch(
            "subdivision_tree",
            self.problem._replace(hyperplanes=[]),
            (self.layers, *listing, self.by_classes, least_bits),
            "size" if only_bounded else "rows",
            self._grain_of_regions if listed == _REGIONS else _FIRST_GRAIN,
        )

    @property
    def _grain_of_regions(self) -> float:
        signs = sum(layer.neurons for layer in self.layers)
        return min(_FIRST_GRAIN, 1 + _FIRST_SIGNS / (1 + signs))

    def vertex_search(self, least_bits: int = 0) -> TreeSearch:
        """Finds each vertex. The tally has each layer's regions, and then its new vertices."""
        return self._search(_VERTICES, least_bits=least_bits)

    def region_search(self, only_bounded: bool = False, least_bits: int = 0) -> TreeSearch:
        """Finds the signs of each region, whether it is bounded, and a point inside it."""
        return self._search(_REGIONS, only_bounded, least_bits)

    def map_search(self, maps: MapSetting, with_points: bool) -> TreeSearch:
        """Finds each region's corners and volume, and the forms of the last carried rows."""
        listing = (_REGIONS if with_points else _SIGNS, self.is_pointed, self.by_classes)
        problem, grain = self.problem._replace(hyperplanes=[]), self._grain_of_regions
        return TreeSearch("map_tree", problem, (self.layers, *listing, maps), "rows", grain)

    def orbit_search(
        self, group: SideGroup, sifts: bool, only_bounded: bool = False, least_bits: int = 0
    ) -> TreeSearch:
        """Finds one region of each orbit. The tally is the sum of the orbits' sizes.

        With `sifts`, it tests each region of the plain search against every element of the group.
        """
        listing = (only_bounded, self.is_pointed, self.by_programs, self.with_walls)
        return TreeSearch(
            "region_orbit_tree",
            self.problem._replace(hyperplanes=group.hyperplanes),
            (self.layers, *listing, group, sifts, least_bits),
            "size",
            self._grain_of_regions if sifts else _FIRST_ORBITS,
        )

    def surface_search(self) -> TreeSearch:
        """Finds the polygons of the last row's zero set. The tally counts its zero regions."""
        return replace(self._search(_SURFACE), measure="time")

    def regions(self) -> Iterator[Region]:
        return styles.read_regions(self.region_search().batches(styles.REGIONS))

    def polytopes(self, incidence: bool = False) -> Iterator[list[Point]]:
        """Yields the vertices of each region, in the order of `regions`. This needs a box."""
        for batch in self._search(_CORNERS).batches(styles.for_points(incidence)):
            # An empty line ends each region's vertices.
            for text in bytes(batch.data).split(b"\n\n")[:-1]:
                yield list(styles.read_points([Batch(text, 0)]))


def empty_search(dimension: int) -> TreeSearch:
    """Returns a search that finds nothing, but that takes shards and checkpoints like any other."""
    return Subdivision.empty(dimension).region_search()
