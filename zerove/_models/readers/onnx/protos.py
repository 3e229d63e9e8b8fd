"""The package onnx, and the values that its messages hold."""

from typing import Any

import numpy as np

from ...._support import InputError, MissingExtra, require
from ..tensors import from_bfloat16

onnx = require("onnx", "relu")
# pip enforces the extra's bound only if it installed onnx for that extra.
if tuple(map(int, onnx.__version__.split(".")[:2])) < (1, 16):
    raise MissingExtra(
        f"onnx {onnx.__version__} lets a model read files outside its folder:"
        " run pip install 'onnx>=1.16'"
    )

FLOATS = (1, 10, 11, 16)  # These are TensorProto's FLOAT, FLOAT16, DOUBLE and BFLOAT16.
STANDARD = ("", "ai.onnx")  # These are the two spellings of the default domain.


def attributes(node: Any) -> dict[str, Any]:
    values = {a.name: onnx.helper.get_attribute_value(a) for a in node.attribute}
    return {name: x.decode() if isinstance(x, bytes) else x for name, x in values.items()}


def named(node: Any) -> str:
    return f"{node.op_type} {node.name!r}" if node.name else str(node.op_type)


def unsupported(node: Any, cause: str = "") -> InputError:
    message = f"unsupported operator {named(node)}"
    return InputError(f"{message}: {cause}" if cause else message)


def array_of(tensor: Any) -> np.ndarray:
    """Returns a tensor's values.

    For a type that NumPy lacks, onnx 1.17 and 1.18 return the bit patterns as integers.
    """
    if tensor.data_type == onnx.TensorProto.BFLOAT16:
        bits = np.frombuffer(tensor.raw_data, "<u2") if tensor.raw_data else tensor.int32_data
        return from_bfloat16(np.asarray(bits)).reshape(tuple(tensor.dims))
    array: np.ndarray = onnx.numpy_helper.to_array(tensor)
    if array.dtype.names:  # Such an array of bits has the true type as the name of a field.
        raise _needs_newer_onnx(tensor.data_type)
    return array


def cast(array: np.ndarray, to: int) -> np.ndarray:
    dtype = onnx.helper.tensor_dtype_to_np_dtype(to)
    # ONNX numbers the types that NumPy lacks from BFLOAT16 upward. For those, an older onnx gives
    # one of NumPy's own types instead, and a cast to it would round differently.
    if to >= onnx.TensorProto.BFLOAT16 and dtype.type.__module__ == "numpy":
        raise _needs_newer_onnx(to)
    return array.astype(dtype)


def _needs_newer_onnx(data_type: int) -> InputError:
    name = onnx.TensorProto.DataType.Name(data_type)
    return InputError(
        f"reading this model's {name} needs onnx 1.19 or newer, not {onnx.__version__}"
    )
