"""The ONNX operators that make neurons, and the reductions, some of which do."""

from functools import reduce
from math import inf, prod

import numpy as np

from ...._geometry import exact
from ...._support import InputError
from ...layers import exactly
from ..chain import MINUS_ONE, Tensor
from .operation import Operation
from .windows import means


def relu(op: Operation) -> Tensor:
    return op.chain.rectified(op.data())


def leaky_relu(op: Operation) -> Tensor:
    slope = exact.number(op.attributes.get("alpha", np.float32(0.01)), op.name)
    return op.chain.rectified(op.data(), slope)


def absolute(op: Operation) -> Tensor:
    return op.chain.rectified(op.data(), -1)


def prelu(op: Operation) -> Tensor:
    x, slopes = op.data(), op.constant(1)
    # Before opset 7 there is no broadcasting, and a vector has one slope for each channel.
    is_by_channel = op.opset < 7 and slopes.shape == x.shape[1:2]
    slopes = op.spread(slopes, x.shape, axis=1 if is_by_channel else None)
    shape = np.broadcast_shapes(x.shape, slopes.shape)
    op.chain.spend(prod(shape))
    each = np.broadcast_to(exactly(slopes, f"the constant of {op.name}"), shape)
    return op.chain.rectified(x.broadcast(shape), tuple(each.ravel()))


def _bound(op: Operation, index: int, attribute: str, absent: float) -> float:
    """Returns a bound of a Clip, which is an input from opset 11 on, and an attribute before."""
    if op.has(index):
        bound = op.constant(index)
    else:
        bound = np.array(op.attributes.get(attribute, absent), dtype=np.float32)
    if bound.size != 1:
        raise InputError(f"{op.name} has a {attribute} of shape {bound.shape}")
    # ONNX defines an absent bound as the type's extreme number, and some exporters write that.
    if bound.dtype.kind == "f" and bound.item() == np.sign(absent) * np.finfo(bound.dtype).max:
        return absent
    value: float = bound.item()
    return value


def _clipped(op: Operation, x: Tensor, low: float, high: float) -> Tensor:
    if low > high:  # ONNX then gives the upper bound.
        low = high
    lower = None if low == -inf else op.tensor(np.array(low))
    return op.chain.clipped(x, lower, None if high == inf else op.tensor(np.array(high)))


def clip(op: Operation) -> Tensor:
    return _clipped(op, op.data(), _bound(op, 1, "min", -inf), _bound(op, 2, "max", inf))


def hard_sigmoid(op: Operation) -> Tensor:
    alpha, beta = op.attributes.get("alpha", np.float32(0.2)), op.attributes.get("beta", 0.5)
    return _clipped(op, op.chain.sum(op.scaled(op.data(), alpha), op.tensor(np.array(beta))), 0, 1)


def _extremes(op: Operation, runs: Tensor) -> Tensor:
    """Returns the greatest value along the last axis or, for a minimum, minus that of −values."""
    counts = np.full(prod(runs.shape[:-1]), runs.shape[-1])
    if not op.type.endswith("Min"):
        return op.chain.maxima(runs, counts, op.name).reshape(runs.shape[:-1])
    greatest = op.chain.maxima(op.scaled(runs, MINUS_ONE), counts, op.name)
    return op.scaled(greatest, MINUS_ONE).reshape(runs.shape[:-1])


def extreme(op: Operation) -> Tensor:
    """Reads a Max or a Min. Its constants come last, as one bound."""
    operands = op.broadcast([op.operand(k) for k in range(len(op.operands))])
    tensors = op.chain.joined([x for x in operands if isinstance(x, Tensor)])
    op.chain.spend(len(tensors) * prod(np.broadcast_shapes(*[x.shape for x in tensors])))
    places = np.stack(np.broadcast_arrays(*[x.places for x in tensors]), axis=-1)
    result = _extremes(op, tensors[0].at(places))
    if not (constants := [x for x in operands if isinstance(x, np.ndarray)]):
        return result
    is_max = op.type == "Max"
    bound = np.asarray(reduce(np.maximum if is_max else np.minimum, constants))
    if (bound == (-inf if is_max else inf)).all():
        return result.broadcast(np.broadcast_shapes(result.shape, bound.shape))
    if is_max:
        return op.chain.clipped(result, op.tensor(bound), None)
    return op.chain.clipped(result, None, op.tensor(bound))


def reduction(op: Operation) -> Tensor:
    """Reads the Reduce operators, and global pooling, which reduces all axes of an image."""
    x = absolute(op) if op.type == "ReduceL1" else op.data()
    if op.type.startswith("Global"):
        axes = list(range(2, x.ndim))
    else:
        axes = sorted(set(op.axes(op.integers(1, "axes") or [], x.ndim)))
        if not axes and not op.attributes.get("noop_with_empty_axes"):
            axes = list(range(x.ndim))
    op.acts_along(axes)
    if not x.size:
        raise InputError(f"{op.name} is given no values")
    kept = [axis for axis in range(x.ndim) if axis not in axes]
    length = prod(x.shape[axis] for axis in axes)
    runs = x.at(x.places.transpose(*kept, *axes).reshape(-1, length))
    if op.type in ("GlobalMaxPool", "ReduceMax", "ReduceMin"):
        result = _extremes(op, runs)
    else:
        counts = np.full(runs.shape[0], length)
        is_mean = op.type in ("GlobalAveragePool", "ReduceMean")
        result = means(op, runs, counts, counts if is_mean else np.ones_like(counts))
    if op.attributes.get("keepdims", 1):
        return result.reshape(tuple(1 if k in axes else size for k, size in enumerate(x.shape)))
    return result.reshape(tuple(x.shape[axis] for axis in kept))
