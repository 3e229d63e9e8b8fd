"""Refuses a network whose subdivision nobody could wait for."""

import time
from math import comb, isfinite, log10

from .._geometry import exact
from .._search import estimate
from .._support import InputError
from ..backends._batches import COUNT
from ..backends._subdivision import REGIONS
from ._network import Network
from ._subdivision import Space

_MOST_REGIONS = 10**12
_MOST_CORNERS = 10**8  # of the box, which is held in memory
_SLICES = (6, 8, 10, 12)  # dimensions. Beyond them, one sample may take minutes.
_SECONDS = 0.2  # for each


def checked_space(network: Network, box: exact.Box | None, depth: int) -> Space:
    """A slice has no more regions than the whole, and its cells are far cheaper to sample."""
    free = sum(low < high for low, high in box) if box else network.widths[0]
    if box and 2**free > _MOST_CORNERS:
        raise _refusal(f"a box of {free} free inputs alone has", 2**free, "vertices")
    neurons, began = sum(network.widths[1 : depth + 1]), time.monotonic()
    for most in sorted({min(most, free) for most in _SLICES}):
        if sum(comb(neurons, k) for k in range(most + 1)) <= _MOST_REGIONS:
            continue
        search = Space.of(network, box, depth, most).subdivision(depth).search(REGIONS)
        if (regions := estimate.Estimate(search, COUNT, _SECONDS).vertices) > _MOST_REGIONS:
            where = "it has" if most == free else f"a slice of {most} inputs alone has"
            raise _refusal(where, regions, "regions")
        if time.monotonic() > began + 5 * _SECONDS:
            break
    space = Space.of(network, box, depth)
    if 2 ** len(space.axes) > _MOST_REGIONS:
        raise _refusal("its first layer alone has", 2 ** len(space.axes), "regions")
    return space


def _refusal(where: str, size: float, what: str) -> InputError:
    power = log10(size) if isinstance(size, int) or isfinite(size) else 308
    return InputError(
        f"the network is far too large: {where} an estimated 10^{power:.0f} {what};"
        " take a small --box, or fix inputs with LO equal to HI"
    )
