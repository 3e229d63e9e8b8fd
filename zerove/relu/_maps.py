"""Finds the corners, the affine map and the volume of each of a network's linear regions."""

from collections.abc import Iterator
from functools import cached_property, partial
from math import gcd
from typing import Any, NamedTuple

from .._bridge import MapSetting, MapStyle, maps
from .._geometry import Row, dot, identity, independent, inverse
from .._models import Boundary
from .._output import map_fields
from .._runs import Description, OutputOptions, Result, RunOptions, TreeEngine
from ._domain import Domain
from ._input_space import InputSpace
from ._questions import NetworkQuestion


class LinearRegion(NamedTuple):
    """One linear region of a network, as `relu.regions` gives it.

    The numbers are the nearest doubles, or Fractions under `exact=True`.

    Attributes
    ----------
    signs : tuple of int
        The sign of each hidden neuron: 1 if it is active, -1 if it is negative, and 0 if it is zero
        on the whole region. Under `outputs`, the signs of the outputs follow. Two classes have just
        one sign, that of the second minus the first. With more, the winner has 1 and the rest -1.
    corners : tuple of points
        The region's vertices. With two free inputs, they run anticlockwise. A region that contains
        a whole line has none.
    weight : tuple of rows
        One row for each output. In the region, the outputs at y are weight·y + bias.
    bias : tuple of numbers
        One number for each output.
    volume : number
        The region's length, area or volume in the free inputs, or `math.inf` if it is unbounded.
    rays : tuple of directions
        The directions of the unbounded edges. The largest coordinate of each is 1 or -1.
    winner : int or None
        Under `outputs`, the class that a final Softmax or ArgMax picks in the region, from 0.

    Examples
    --------
    >>> from zerove import relu
    >>> next(relu.regions([([[2]], [-1]), ([[3]], [0])]))  # doctest: +NORMALIZE_WHITESPACE
    LinearRegion(signs=(1,), corners=((0.5,),), weight=((6.0,),), bias=(-3.0,), volume=inf,
                 rays=((1.0,),), winner=None)
    """

    signs: tuple[int, ...]
    corners: tuple[tuple[Any, ...], ...]
    weight: tuple[tuple[Any, ...], ...]
    bias: tuple[Any, ...]
    volume: Any
    rays: tuple[tuple[Any, ...], ...]
    winner: int | None


class RegionMaps(NetworkQuestion):
    """Asks for each linear region, with its corners, its map and its volume."""

    @cached_property
    def space_with_outputs(self) -> InputSpace:
        return self.space.with_outputs(self.network.layers[-1], self.domain)

    def fingerprint(self) -> str:
        return self.digest_of(self.space_with_outputs) + "_maps"

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        """A file gets the fields after each region's signs and point. `values` needs no point."""
        space, d = self.space_with_outputs, self.network.dimension
        for_python = maps.styles_for_python(exact=not output.floats)[1]
        style = map_fields.style(output) if output.path else for_python
        search = space.subdivision().map_search(
            map_setting(space, self.domain, style), with_points=bool(output.path)
        )
        engine = TreeEngine(search, run)
        columns = map_fields.columns(d, self.network.widths[-1]) if output.path else ()
        description = Description("region", d, part=engine.part, more_fields=columns)
        return Result(
            description, engine, run, output, fingerprint=self.fingerprint, why_empty=self.why_empty
        )

    def values(self, run: RunOptions, exact: bool) -> Iterator[LinearRegion]:
        result = self.choose(run, OutputOptions(floats=not exact))
        rows = maps.read_maps(result.all_batches(maps.styles_for_python(exact)[0]))
        # Each row begins with the signs, and ends with a None in the place of the winner.
        classes = self.network.widths[-1]
        if self.space.by_classes:
            rows = ((*row[:-1], row[0][-classes:].index(1)) for row in rows)
        elif self.outputs and self.network.boundary() is Boundary.TIES:
            rows = ((*row[:-1], int(row[0][-1] > 0)) for row in rows)
        return map(partial(tuple.__new__, LinearRegion), rows)


def map_setting(space: InputSpace, domain: Domain, style: MapStyle) -> MapSetting:
    """Says how a form of the space's axes becomes a form of all inputs.

    The two forms agree on the domain. Of all such forms it takes the one whose gradient lies along
    the domain, so that the gradient's length is the slope there.
    """
    section = space.domain
    gradients = [domain.point((0, *vector))[1:] for vector in _gradients_in_axes(space, domain)]
    # Each of these forms is zero at the section's origin, and has one row of `slopes` in its axes.
    restricted = [section.restricted((0, *gradient)) for gradient in gradients]
    slopes, scale = [row[1:] for row in restricted], section.origin[0]
    forms = [(-row[0], *[scale * x for x in each]) for row, each in zip(restricted, gradients)]
    mixtures = inverse(slopes) if slopes else []
    denominator = dot(mixtures[0], [row[0] for row in slopes]) if slopes else 1
    rows = [
        (denominator * (i == 0), *[dot(each, [form[i] for form in forms]) for each in mixtures])
        for i in range(domain.dimension + 1)
    ]
    common = gcd(*[x for row in rows for x in row])
    coefficients = [tuple([x // common for x in row]) for row in rows]
    return MapSetting(coefficients, denominator // common, space.has_vertices, style)


def _gradients_in_axes(space: InputSpace, domain: Domain) -> list[Row]:
    """Returns a basis of the directions that a gradient can have, as steps along the axes."""
    if len(space.axes) == len(domain.axes):
        return identity(len(domain.axes))
    # The search has left out the directions that neither the sides nor the first layer depend on.
    rows = [domain.restricted(row)[1:] for row in (*domain.within, *space.network.layers[0].rows)]
    basis = [rows[i] for i in independent(rows, len(domain.axes))]
    if not domain.followers:
        return basis
    # The axes of a tilted flat are not orthogonal, so the slopes along them are not such steps.
    _, *steps = zip(*domain.outputs())
    metric = inverse([tuple([dot(a, b) for b in steps]) for a in steps])
    return [tuple([dot(row, slopes) for row in metric]) for slopes in basis]
