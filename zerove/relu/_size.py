"""Refuses a network whose subdivision nobody could wait for."""

from __future__ import annotations

from math import comb, log10
from typing import TYPE_CHECKING

import numpy as np

from zerove_formats import limits

from .._support import InputError
from ._network import Layer

if TYPE_CHECKING:
    from .._geometry import exact

_MOST = 10**8


def _switching(layers: list[Layer], box: exact.Box) -> int:
    """How many neurons may change sign in the box, by interval arithmetic in doubles."""
    low, high = np.array(box, dtype=float).T
    total = 0
    for layer in layers:
        weight = layer.weight.astype(float)
        centre = weight @ (low + high) / 2 + layer.bias.astype(float)
        radius = abs(weight) @ (high - low) / 2
        total += int(np.sum(~(abs(centre) >= radius)))
        ends = np.array(
            [centre - radius, centre + radius, np.clip(0, centre - radius, centre + radius)]
        )
        images = np.where(ends > 0, ends, ends * np.array(layer.slopes, dtype=float))
        low, high = images.min(axis=0), images.max(axis=0)
    return total


def check_size(layers: list[Layer], box: exact.Box | None) -> None:
    """The estimate takes the neurons for hyperplanes in general position."""
    neurons = sum(len(layer.weight) for layer in layers)
    if box:
        dimension = sum(low < high for low, high in box)
        try:
            with np.errstate(all="ignore"):
                neurons = _switching(layers, box)
        except (OverflowError, ValueError, TypeError):
            pass  # not doubles: every neuron counts
    else:
        dimension = min(layers[0].weight.shape)
    regions = sum(comb(neurons, k) for k in range(min(dimension, neurons, 1000) + 1))
    corners = 2**dimension if box else 0
    inputs = dimension if box else layers[0].weight.shape[1]
    if max(regions, corners) > _MOST or inputs > limits.DIMENSION:
        what = "regions" if regions > corners else "vertices"
        raise InputError(
            f"the network is far too large: {inputs} inputs and {neurons} neurons that can switch"
            f" give an estimated 10^{log10(max(regions, corners)):.0f} {what}, and the limits are"
            f" {limits.DIMENSION} inputs and 10^{log10(_MOST):.0f}; take a smaller --box,"
            " or fix inputs with LO equal to HI"
        )
