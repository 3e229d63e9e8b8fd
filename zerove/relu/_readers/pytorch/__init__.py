"""Reads a live PyTorch module. Importing this imports torch and onnx.

A copy of the module is run once, and `tracing` records what it does to its input. `operators` says
that in ONNX's terms, and `values` writes it as an ONNX graph, which the reader of files then takes.
"""

import copy
from collections.abc import Iterable
from contextlib import suppress
from itertools import chain
from math import prod
from typing import Any

import torch

from ...._runs import positive_integer
from ...._support import InputError
from ..._layers import Model
from ..onnx import from_onnx
from .tracing import ForwardFailed, traced
from .values import Node, as_model

_MOST_INPUTS = 2**24


def from_module(module: Any, input_shape: Any) -> Model:
    """Reads the function that the module computes in evaluation mode.

    `input_shape` is that of one input, without the batch axis. None leaves it to be inferred.
    """
    if any(map(torch.nn.parameter.is_lazy, module.parameters())):
        raise InputError("the module has lazy layers without weights; run it once first")
    # A tensor that autograd has computed cannot be copied as it is. Pruned layers hold such ones.
    attributes = chain.from_iterable(vars(part).values() for part in module.modules())
    tensors = filter(torch.is_tensor, torch.utils._pytree.tree_leaves(list(attributes)))
    twin = copy.deepcopy(module, {id(x): x.detach().clone() for x in tensors if not x.is_leaf})
    twin.eval()
    if input_shape is None:
        return from_onnx(as_model(_with_inferred_shape(twin)))
    sizes = input_shape if isinstance(input_shape, Iterable) else [input_shape]
    shape = tuple([positive_integer("input_shape", size) for size in sizes])
    if prod(shape) > _MOST_INPUTS:
        raise InputError(f"`input_shape` gives more than {_MOST_INPUTS:,} inputs")
    try:
        return from_onnx(as_model(traced(twin, shape)))
    except ForwardFailed as failure:
        raise InputError(
            f"the module fails on a batch of one input of the shape {shape} ({failure});"
            " `input_shape` leaves out the batch axis"
        ) from failure.__cause__


def _with_inferred_shape(module: Any) -> Node:
    """Traces a module that takes vectors as long as the input of one of its linear layers.

    That length counts only if the module fails on a longer vector, since it is otherwise in doubt.
    """
    lengths = [x.in_features for x in module.modules() if isinstance(x, torch.nn.Linear)]
    for length in dict.fromkeys(lengths):
        with suppress(ForwardFailed):
            output = traced(module, (length,))
            try:
                traced(module, (length + 1,))
            except ForwardFailed:
                return output
            break
    raise InputError(
        "the module does not tell the shape of its input; give `input_shape` without the batch"
        " axis, such as (1, 28, 28) for grey images"
    )
