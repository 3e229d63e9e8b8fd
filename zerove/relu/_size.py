"""Refuses a network whose subdivision is so large that nobody could wait for it."""

import time
from itertools import takewhile
from math import comb, isfinite, log10

from .._bridge import COUNT
from .._geometry import negated, primitive, rank
from .._models import Perceptron
from .._runs import Estimate
from .._support import InputError
from ._domain import Domain
from ._input_space import InputSpace

_MOST_REGIONS = 10**12
_MOST_CORNERS = 10**8  # All corners of the box are held in memory.
_SLICE_DIMENSIONS = (6, 8, 10, 12)  # In more dimensions, a single sample may take minutes.
_SECONDS_FOR_A_SLICE = 0.2
_SECONDS_FOR_ALL = 1.0


def checked_space(network: Perceptron, domain: Domain, depth: int) -> InputSpace:
    """Returns the network's input space, or raises InputError if that is far too large.

    It samples slices, which have no more regions than the whole space and are far cheaper.
    If `depth` includes the last layer, that layer cuts along the decision boundary.
    """
    by_classes = depth > network.hidden and network.has_many_classes()
    if by_classes:
        depth = network.hidden
    elif depth > network.hidden:
        network = network.zero_on_the_boundary()
    free, ranges = len(domain.axes), _ranges(domain)
    if 2**ranges > _MOST_CORNERS:
        raise _refusal(f"a box of {ranges} free inputs alone has", 2**ranges, "vertices")
    neurons = sum(network.widths[1 : depth + 1])
    began = time.monotonic()
    for axes in sorted({min(axes, free) for axes in _SLICE_DIMENSIONS}):
        # Skip the sampling if even this many hyperplanes in general position have few regions.
        if sum(comb(neurons, k) for k in range(axes + 1)) <= _MOST_REGIONS:
            continue
        some = domain.fixed(
            [domain.axes[k * free // axes] for k in range(axes)], domain.interior_point
        )
        search = InputSpace.of(network, some, depth).subdivision().region_search()
        if (regions := Estimate(search, COUNT, _SECONDS_FOR_A_SLICE).rows) > _MOST_REGIONS:
            where = "it has" if axes == free else f"a slice of {axes} inputs alone has"
            raise _refusal(where, regions, "regions")
        if time.monotonic() > began + _SECONDS_FOR_ALL:
            break
    space = (
        InputSpace.of_classes(network, domain)
        if by_classes
        else InputSpace.of(network, domain, depth)
    )
    # Each direction that no side confines at least doubles the regions.
    sides = [row[1:] for row in space.domain.sides()]
    if (orthants := 2 ** (len(space.axes) - rank(sides, len(space.axes)))) > _MOST_REGIONS:
        where = (
            "its first cuts alone give"
            if network.layers[0].carried
            else "its first layer alone has"
        )
        raise _refusal(where, orthants, "regions")
    return space


def _ranges(domain: Domain) -> int:
    """Returns the number of axes that the first sides confine to a range, as those of a box do.

    The search cuts by the sides in their order, and so it holds all corners of that box.
    """
    if domain.box:
        return len(domain.axes)
    on_one_axis = takewhile(lambda row: sum(map(bool, row[1:])) <= 1, domain.sides())
    normals = {primitive(row[1:]) for row in on_one_axis}
    return len(normals.intersection(map(negated, normals))) // 2


def _refusal(where: str, size: float, what: str) -> InputError:
    power = log10(size) if isinstance(size, int) or isfinite(size) else 308
    smaller_box = " or a small `box`" if what == "regions" else ""
    return InputError(
        f"the network is far too large: {where} an estimated 10^{power:.0f} {what};"
        f" take a `slice`{smaller_box}, or fix some inputs by giving them equal ends in `box`"
    )
