"""Reads a live PyTorch module. Importing this imports torch and onnx.

A copy of the module is run, and `tracing` records what it does to its input. `operators` says
that in ONNX's terms, and `values` writes it as an ONNX graph, which the reader of files then takes.
"""

import copy
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from math import prod
from typing import Any

import numpy as np
import torch

from ...._support import InputError, whole_number
from ...layers import Model, Shape
from ..onnx import from_onnx
from .tracing import ForwardFailed, traced
from .values import as_model

_MOST_INPUTS = 2**24


def from_module(module: Any, input_shape: Any) -> Model:
    """Reads the function that the module computes in evaluation mode.

    `input_shape` is that of one input, without the batch axis. None leaves it to be inferred.
    """
    if any(map(torch.nn.parameter.is_lazy, module.parameters())):
        raise InputError("the module has lazy layers without weights; run it once first")
    shape = None if input_shape is None else _shape(input_shape)
    with _copy_for_evaluation(module) as twin:
        shape = _inferred_shape(twin) if shape is None else shape
        try:
            return from_onnx(_graph(twin, shape))
        except ForwardFailed as failure:
            raise InputError(
                f"the module fails on a batch of one input of the shape {shape} ({failure});"
                " it must take one tensor, and `input_shape` leaves out the batch axis"
            ) from failure.__cause__


def _shape(input_shape: Any) -> Shape:
    sizes = input_shape if isinstance(input_shape, Iterable) else [input_shape]
    shape = tuple([whole_number("input_shape", size) for size in sizes])
    if prod(shape) > _MOST_INPUTS:
        raise InputError(f"`input_shape` gives more than {_MOST_INPUTS:,} inputs")
    return shape


@contextmanager
def _copy_for_evaluation(module: Any) -> Iterator[Any]:
    # A tensor that autograd has computed cannot be copied as it is. Pruned layers hold such ones.
    attributes = chain.from_iterable(vars(part).values() for part in module.modules())
    tensors = filter(torch.is_tensor, torch.utils._pytree.tree_leaves(list(attributes)))
    twin = copy.deepcopy(module, {id(x): x.detach().clone() for x in tensors if not x.is_leaf})
    twin.eval()
    # A lambda in the copy still calls the original's layers, which must not train meanwhile.
    in_training = [part for part in module.modules() if part.training]
    try:
        for part in in_training:
            part.training = False
        yield twin
    finally:
        for part in in_training:
            part.training = True


def _graph(module: Any, shape: Shape) -> Any:
    """Returns the module as an ONNX model.

    A value that leaves PyTorch unseen comes back as a constant. So the module is traced for two
    inputs, and both must give the same graph.
    """
    examples = np.zeros(shape), np.random.default_rng(0).normal(size=shape)
    first, second = (as_model(traced(module, example)) for example in examples)
    if first.SerializeToString() != second.SerializeToString():
        raise InputError(
            "the module does other things for another input: it keeps a state, or draws random"
            " numbers or takes values out of tensors in a way that zerove cannot follow"
        )
    return first


def _inferred_shape(module: Any) -> Shape:
    """Finds out whether the module takes vectors as long as the input of one of its linear layers.

    That length counts only if the module fails on a longer vector, since it is otherwise in doubt.
    """

    def takes(length: int) -> bool:
        with suppress(ForwardFailed):
            traced(module, np.zeros(length))
            return True
        return False

    lengths = [x.in_features for x in module.modules() if isinstance(x, torch.nn.Linear)]
    length = next(filter(takes, dict.fromkeys(lengths)), None)
    if length is None or takes(length + 1):
        raise InputError(
            "the module does not tell the shape of its input; give `input_shape` without the batch"
            " axis, such as (1, 28, 28) for grey images"
        )
    return (length,)
