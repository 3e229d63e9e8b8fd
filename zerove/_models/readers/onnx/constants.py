"""Computes the nodes of an ONNX graph that do not depend on the input's values.

Exporters leave such nodes to work out shapes, and to prepare weights. Each is computed in its own
type, as a runtime does it, so a prepared weight is the very float that the model uses.
"""

from collections.abc import Callable
from functools import reduce
from math import prod

import numpy as np

from ...._support import InputError
from .operation import Operation
from .protos import array_of, cast

_TERMS_FOR_A_WEIGHT = 64  # So many terms of a product take about as long as one weight of a layer.


def _divide(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    if left.dtype.kind not in "iu":
        return np.asarray(left / right)
    return np.asarray((left - np.fmod(left, right)) // right)  # ONNX rounds towards zero.


_UNARY: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "Abs": np.abs,
    "Ceil": np.ceil,
    "Floor": np.floor,
    "Neg": np.negative,
    "Not": np.logical_not,
    "Reciprocal": np.reciprocal,
    "Relu": lambda x: np.maximum(x, np.zeros_like(x)),
    "Sqrt": np.sqrt,
}
_BINARY: dict[str, Callable[[np.ndarray, np.ndarray], np.ndarray]] = {
    "Add": np.add,
    "And": np.logical_and,
    "Div": _divide,
    "Equal": np.equal,
    "Greater": np.greater,
    "GreaterOrEqual": np.greater_equal,
    "Less": np.less,
    "LessOrEqual": np.less_equal,
    "Max": np.maximum,
    "Min": np.minimum,
    "Mod": np.mod,
    "Mul": np.multiply,
    "Or": np.logical_or,
    "Sub": np.subtract,
    "Sum": np.add,
}


def _unary(op: Operation) -> np.ndarray:
    op.chain.spend(op.constant(0).size)
    return _UNARY[op.type](op.constant(0))


def _binary(op: Operation) -> np.ndarray:
    if "axis" in op.attributes:  # Before opset 7, this attribute changes the broadcasting.
        raise op.unsupported("it aligns two constants at an axis")
    arrays = [op.constant(k) for k in range(len(op.operands))]
    op.chain.spend(prod(np.broadcast_shapes(*[array.shape for array in arrays])))
    if op.type in ("Div", "Mod") and arrays[1].dtype.kind in "iu" and not arrays[1].all():
        raise InputError(f"{op.name} divides by zero")
    return reduce(np.fmod if op.attributes.get("fmod") else _BINARY[op.type], arrays)


def _matrix_product(op: Operation) -> np.ndarray:
    """Reads a Gemm or a MatMul.

    Runtimes add up the terms in different orders. This adds them in doubles from the first to the
    last, so that every machine gets the same weights.
    """
    given, dtype = op.attributes, op.constant(0).dtype
    wide = dtype if dtype.kind in "iu" else np.float64
    left, right = (op.constant(k).astype(wide) for k in range(2))
    left, right = left.T if given.get("transA") else left, right.T if given.get("transB") else right
    if not (left.ndim and right.ndim) or left.shape[-1] != right.shape[-min(right.ndim, 2)]:
        raise InputError(f"{op.name} multiplies the shapes {left.shape} and {right.shape}")
    rows, columns = np.atleast_2d(left), right if right.ndim > 1 else right[:, None]
    shape = np.broadcast_shapes(rows[..., :1].shape, columns[..., :1, :].shape)
    op.chain.spend(prod(shape) * (1 + left.shape[-1] // _TERMS_FOR_A_WEIGHT))
    total = np.zeros(shape, wide)
    for k in range(left.shape[-1]):
        total += rows[..., k, None] * columns[..., k, None, :]
    total = total.squeeze((-2,) * (left.ndim == 1) + (-1,) * (right.ndim == 1))
    bias = op.constant(2).astype(wide) * given.get("beta", 1) if op.has(2) else 0
    return np.asarray(total * given.get("alpha", 1) + bias).astype(dtype)


def _constant(op: Operation) -> np.ndarray:
    [(kind, value)] = op.attributes.items()
    if kind == "sparse_value":
        raise op.unsupported("it holds a sparse tensor")
    if kind == "value":
        return array_of(value)
    return np.array(value, np.float32 if kind.startswith("value_float") else None)


def _constant_of_shape(op: Operation) -> np.ndarray:
    value = array_of(op.attributes["value"]) if "value" in op.attributes else np.zeros(1, "f4")
    shape = op.integers(0, "shape") or []
    op.chain.spend(prod(shape))
    return np.broadcast_to(value.reshape(()), shape)


def _range(op: Operation) -> np.ndarray:
    start, limit, delta = (op.constant(k).reshape(()) for k in range(3))
    count = max(int(np.ceil((limit - start) / delta)), 0)
    op.chain.spend(count)
    return np.asarray(start + np.arange(count).astype(start.dtype) * delta)


def _reduce_prod(op: Operation) -> np.ndarray:
    array, axes = op.constant(0), op.integers(1, "axes")
    if not axes and op.attributes.get("noop_with_empty_axes"):
        return array
    keeps = bool(op.attributes.get("keepdims", 1))
    return np.asarray(array.prod(tuple(axes) if axes else None, array.dtype, keepdims=keeps))


def _dimensions(op: Operation) -> list[int]:
    """Returns the shape that the first operand has for the whole batch."""
    shape = list(op.operand(0).shape)
    if op.has_fixed_batch:
        if op.batch.axis is None:
            raise op.across_the_batch()
        shape[op.batch.axis] *= op.batch.size
    return shape


def _shape(op: Operation) -> np.ndarray:
    return np.array(_dimensions(op)[op.attributes.get("start") : op.attributes.get("end")], int)


ON_SHAPES = ("Shape", "Size")  # These also take data, whose values they do not read.
ON_CONSTANTS: dict[str, Callable[[Operation], np.ndarray]] = {
    **dict.fromkeys(_UNARY, _unary),
    **dict.fromkeys(_BINARY, _binary),
    **dict.fromkeys(("Gemm", "MatMul"), _matrix_product),
    "Cast": lambda op: cast(op.constant(0), op.attributes["to"]),
    "Constant": _constant,
    "ConstantOfShape": _constant_of_shape,
    "Range": _range,
    "ReduceProd": _reduce_prod,
    "Shape": _shape,
    "Size": lambda op: np.array(prod(_dimensions(op))),
}
