"""The ONNX operators that are affine maps of the data, apart from windows and reductions."""

from fractions import Fraction
from functools import reduce
from math import prod

import numpy as np

from ...._support import InputError
from ...layers import batch_norm, exactly
from ...matrices import ExactMatrix
from ..chain import MINUS_ONE, Tensor
from .operation import Operand, Operation
from .protos import FLOATS

PRODUCTS = ("Gemm", "MatMul")


def weight_of(op: Operation) -> tuple[np.ndarray, bool, bool]:
    """Returns a product's weight as out × in, whether it is W·x, and whether x is a column."""
    if not (op.is_data(0) or op.is_data(1)):
        raise op.unsupported("it takes the data as its bias")
    on_right = not op.is_data(0)
    flips = bool(op.attributes.get("transA")), bool(op.attributes.get("transB"))
    weight_is_flipped, data_is_flipped = flips if on_right else flips[::-1]
    matrix = op.constant(0 if on_right else 1)
    if not matrix.ndim or not matrix.size:
        raise InputError(f"{op.name} has a weight of shape {matrix.shape}")
    if matrix.ndim == 1:
        matrix = matrix[None, :] if on_right else matrix[:, None]
    # In W·x the matrix is out × in and x is a column. In x·W both are the other way round, and a
    # transposition turns its own operand round once more.
    weight = matrix if on_right != weight_is_flipped else matrix.swapaxes(-1, -2)
    return weight, on_right, on_right != data_is_flipped


def _times_each_row(op: Operation, weight: np.ndarray, x: Tensor) -> Tensor:
    """Multiplies each vector along the last axis. A stack of weights is broadcast as in MatMul."""
    outputs, inputs = weight.shape[-2:]
    choices = np.arange(weight.size // (outputs * inputs)).reshape(weight.shape[:-2])
    if weight.ndim > 2:
        choices = op.spread(choices[..., None, None], x.shape)[..., 0]
    leading = np.broadcast_shapes(x.shape[:-1], choices.shape)
    vectors = prod(leading)
    op.chain.spend(vectors * outputs * inputs)

    def matrix() -> ExactMatrix:
        stack = ExactMatrix.of(weight.reshape(-1, inputs), f"the weight of {op.name}")
        if vectors == 1:
            return stack
        firsts = np.broadcast_to(choices, leading).ravel() * outputs
        blocks = stack.take(np.add.outer(firsts, np.arange(outputs)).ravel())
        columns = (blocks.columns + blocks.rows // outputs * inputs).astype(np.int32)
        width = vectors * inputs
        return ExactMatrix(width, blocks.starts, columns, blocks.values, blocks.denominator)

    x = x.broadcast((*leading, inputs))
    return op.chain.mapped(x, (*leading, outputs), matrix, op.name, is_dense=vectors == 1)


def product(op: Operation) -> Tensor:
    """Reads a Gemm or a MatMul."""
    weight, on_right, as_column = weight_of(op)
    x, inputs = op.tensor(op.operand(on_right)), weight.shape[-1]
    is_vector = x.ndim == 1
    if is_vector:
        x = x.reshape((1, -1))
    elif as_column:
        x = x.at(x.places.swapaxes(-1, -2))
    elif op.type == "Gemm" and x.ndim > 2 and x.shape[-1] != inputs:
        x = x.reshape((x.shape[0], -1))  # Early exporters relied on Gemm to flatten an image.
    if x.shape[-1] != inputs:
        if x.size == inputs:
            raise InputError(f"{op.name} multiplies across the batch")
        raise InputError(f"{op.name} takes {inputs} inputs, and is given {x.shape[-1]}")
    if op.has_fixed_batch and inputs == 1 and (is_vector or as_column != (op.batch.axis == -1)):
        raise op.across_the_batch()

    result = _times_each_row(op, weight, x)
    places = result.places
    if op.constant(not on_right).ndim == 1 and op.type == "MatMul":
        places = places[..., 0, 0] if is_vector else places[..., 0]
    elif is_vector:
        places = places[..., 0, :]
    elif on_right:
        places = places.swapaxes(-1, -2)
    if on_right != as_column:  # The data was transposed, and with it the batch's axis.
        op.batch.axis = -1 if on_right else 0
    result = _times_attribute(op, result.at(places), "alpha")
    if not op.has(2):
        return result
    bias = op.tensor(op.broadcast([result, op.operand(2)])[1])
    return op.chain.sum(result, _times_attribute(op, bias, "beta"))


def _times_attribute(op: Operation, x: Tensor, attribute: str) -> Tensor:
    factor = op.attributes.get(attribute, 1)
    return (
        x if factor == 1 else op.chain.scaled(x, np.array(factor), f"the {attribute} of {op.name}")
    )


def _two_operands(op: Operation) -> list[Operand]:
    left, right = op.operand(0), op.operand(1)
    if (axis := op.attributes.get("axis")) is not None:  # Only opsets before 7 have it.
        right = right.reshape(right.shape + (1,) * (left.ndim - axis - right.ndim))
    return op.broadcast([left, right])


def add(op: Operation) -> Tensor:
    return op.chain.sum(*map(op.tensor, _two_operands(op)))


def subtract(op: Operation) -> Tensor:
    return op.chain.difference(*map(op.tensor, _two_operands(op)))


def multiply(op: Operation) -> Tensor:
    left, right = _two_operands(op)
    if isinstance(left, Tensor) and isinstance(right, Tensor):
        raise op.unsupported("it multiplies the data by data, which is not affine")
    return op.scaled(left, right) if isinstance(left, Tensor) else op.scaled(op.tensor(right), left)


def divide(op: Operation) -> Tensor:
    left, right = _two_operands(op)
    if isinstance(right, Tensor):
        raise op.unsupported("it divides by the data, which is not affine")
    if right.dtype.kind in "iu":
        raise op.unsupported("it divides integers, which rounds")
    if not right.all():
        raise InputError(f"{op.name} divides by zero")
    return op.scaled(op.tensor(left), Fraction(1) / exactly(right, f"the constant of {op.name}"))


def negate(op: Operation) -> Tensor:
    return op.scaled(op.data(), MINUS_ONE)


def add_all(op: Operation) -> Tensor:
    """Reads a Sum or a Mean."""
    terms = op.broadcast([op.operand(k) for k in range(len(op.operands))])
    total = reduce(op.chain.sum, map(op.tensor, terms))
    return total if op.type == "Sum" else op.scaled(total, Fraction(1, len(terms)))


def scaler(op: Operation) -> Tensor:
    """Reads scikit-learn's scalers, which give (x − offset)·scale."""
    x = op.data()
    offsets = op.spread(np.array(op.attributes.get("offset") or [0.0]), x.shape)
    scales = op.spread(np.array(op.attributes.get("scale") or [1.0]), x.shape)
    return op.scaled(op.chain.difference(x, op.tensor(offsets)), scales)


def _refuse_training(op: Operation, is_training: bool) -> None:
    """Before opset 7, a node is also in training mode unless its attribute `is_test` is set."""
    if is_training or (op.opset < 7 and not op.attributes.get("is_test")):
        raise op.unsupported("it is in training mode; export the model after model.eval()")


def normalize(op: Operation) -> Tensor:
    # From opset 7 to 13, only the further outputs mark training.
    _refuse_training(op, op.attributes.get("training_mode") or any(op.node.output[1:]))
    x, arrays = op.data(), [op.constant(k) for k in range(1, 5)]
    scaling, op.has_rounded = batch_norm(
        op.name, arrays, op.attributes.get("epsilon", np.float32(1e-5))
    )
    factors, shifts = (op.spread(a.reshape(arrays[0].shape), x.shape, axis=1) for a in scaling)
    return op.chain.sum(op.scaled(x, factors), op.tensor(shifts))


def dropout(op: Operation) -> Tensor:
    _refuse_training(op, op.has(2) and bool(op.constant(2).any()))
    return op.data()


def cast_data(op: Operation) -> Tensor:
    if op.attributes["to"] not in FLOATS:
        raise op.unsupported("it casts to a type that is not a float")
    return op.data()
