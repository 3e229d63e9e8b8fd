"""Converts the argument `model`, which every public function about a network takes."""

import os
from typing import Any

from .._models import Network, read
from .._support import InputError


def network_of(model: Any, activation: str | None, input_shape: Any = None) -> Network:
    """Returns the network that a path, a PyTorch module, some layers or a Network stand for."""
    if input_shape is not None or not isinstance(model, str | os.PathLike | Network):
        return Network(model, activation=activation, input_shape=input_shape)
    if not isinstance(model, Network):
        return read(model, activation=activation)
    if activation is not None:
        raise InputError("a Network has its activations already, so leave out `activation`")
    return model
