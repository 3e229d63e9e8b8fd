"""Says in ONNX's terms what each of PyTorch's basic operators computes."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import torch
from torch.utils._pytree import tree_leaves, tree_map_only

from ..onnx import onnx
from .values import Node, Value, gathered, integers, reshaped

# The values of these do not depend on those of their operands.
_CONSTANT = {"zeros_like", "ones_like", "full_like", "zero", "new_zeros", "new_ones", "new_full"}
# These only copy entries of their operands, or constants. Each is run once more on the entries'
# numbers, which shows what it puts where.
_REARRANGING = {"cat", "stack", "flip", "roll", "repeat", "index", "index_select", "gather"}
_REARRANGING |= {"fill", "copy", "index_put", "pixel_shuffle", "pixel_unshuffle"}
_REARRANGING |= {"channel_shuffle", "constant_pad_nd"}
_REARRANGING |= {
    f"{kind}{d}d"
    for kind in ("reflection_pad", "replication_pad", "upsample_nearest")
    for d in "12"
}
_PLAIN = {"relu": "Relu", "abs": "Abs", "neg": "Neg", "tanh": "Tanh", "sigmoid": "Sigmoid"}
_PLAIN |= {"mul": "Mul", "maximum": "Max", "minimum": "Min", "_prelu_kernel": "PRelu"}
_PLAIN |= {"mm": "MatMul", "mv": "MatMul", "bmm": "MatMul", "dot": "MatMul"}
_COMPARISONS = {"gt": "Greater", "ge": "GreaterOrEqual", "lt": "Less", "le": "LessOrEqual"}
_REDUCTIONS = {"sum": "ReduceSum", "mean": "ReduceMean", "amax": "ReduceMax", "amin": "ReduceMin"}
_REDUCTIONS |= {"max": "ReduceMax", "min": "ReduceMin"}
_BATCH_NORMS = {"native_batch_norm", "cudnn_batch_norm", "_native_batch_norm_legit_no_training"}


def constant(tensor: Any) -> np.ndarray:
    return np.asarray(tensor.detach().to("cpu", torch.float64, copy=True).numpy())


class Call:
    """One call of an operator. `call[name]` is an argument, in which each tensor is its value."""

    def __init__(
        self,
        operator: Any,
        args: Sequence[Any],
        kwargs: Mapping[str, Any],
        read: Callable[[Any], Value],
    ) -> None:
        self.operator, self.name = operator, operator.overloadpacket.__name__.removesuffix("_")
        declared = operator._schema.arguments
        self.given = dict(zip([x.name for x in declared], args)) | dict(kwargs)
        defaults = {x.name: x.default_value for x in declared}
        self._values = defaults | tree_map_only(torch.Tensor, read, self.given)
        tensors = filter(torch.is_tensor, tree_leaves(self.given))
        self.first = next(tensors)
        self.dtype = self.first.dtype  # The precision in which the call computes.

    def __getitem__(self, name: str) -> Any:
        return self._values.get(name)

    def operand(self, name: str) -> Any:
        value = self[name]
        return value if value is None or isinstance(value, Node) else self.rounded(value)

    def rounded(self, numbers: Any) -> np.ndarray:
        """Rounds as PyTorch does: to doubles in a call on doubles, and else to single precision."""
        precision = np.float64 if self.dtype == torch.float64 else np.float32
        return np.asarray(numbers, precision).astype(np.float64)

    def operands(self) -> list[Value]:
        return [self.operand(name) for name in self.given if name != "out"]


def _unknown(call: Call) -> Node:
    return Node("Unknown", name=f"torch.{call.name.lstrip('_')}")


def second_value_of(call: Call) -> Node:
    """Returns the value of each result of a call after its first."""
    if call.name == "max":
        return Node("ArgMax", call["self"], axis=call["dim"], keepdims=int(call["keepdim"]))
    return _unknown(call)


def value_of(call: Call, result: Any) -> Value:
    """Returns the value of a call's first result."""
    name = call.name
    x: Value = call["self"]
    if name in _CONSTANT:
        return constant(result)
    if name == "argmax" and call["dim"] is not None:
        return Node("ArgMax", x, axis=call["dim"], keepdims=int(call["keepdim"]))
    if name in _COMPARISONS:
        call.dtype = torch.result_type(call.given["self"], call.given["other"])
        return _truths(_COMPARISONS[name], x, call.operand("other"))
    if name in ("logical_not", "bitwise_not") and call.first.dtype == torch.bool:
        return Node("Sub", np.array(1.0), x)
    is_lossless = result.is_floating_point() or call.first.dtype == torch.bool
    if name in ("clone", "_to_copy") and is_lossless:
        return x
    if not result.is_floating_point():
        return _unknown(call)
    call.dtype = result.dtype
    if choice := _choice(call):
        return choice
    if name in _PLAIN:
        return Node(_PLAIN[name], *call.operands())
    for names, translate in (
        (_REARRANGING, _rearranged),
        (_REDUCTIONS, _reduced),
        (_BATCH_NORMS, _batch_norm),
        ({"convolution"}, _convolution),
        ({"avg_pool2d", "max_pool2d_with_indices"}, _pooled),
        ({"_adaptive_avg_pool2d", "adaptive_max_pool2d"}, _pooled_adaptively),
    ):
        if name in names:
            return translate(call, result) or _unknown(call)
    return _by_a_formula(call) or _unknown(call)


def _truths(comparison: str, left: Value, right: Value) -> Node:
    """Returns a comparison's results as 0 and 1, since every value of the graph is a double."""
    return Node("Cast", Node(comparison, left, right), to=onnx.TensorProto.DOUBLE)


def _choice(call: Call) -> Node | None:
    """Translates the operators that choose between two values by a condition."""
    x = call.operand("self")
    match call.name:
        case "where":
            condition, chosen, other = call["condition"], x, call.operand("other")
        case "masked_fill":
            condition, chosen, other = call["mask"], call.operand("value"), x
        case "threshold":
            condition = _truths("Greater", x, call.operand("threshold"))
            chosen, other = x, call.operand("value")
        case "index_put" if _fills_a_mask(call):
            condition, chosen, other = call["indices"][0], call["values"], x
        case _:
            return None
    return Node("Where", Node("Cast", condition, to=onnx.TensorProto.BOOL), chosen, other)


def _fills_a_mask(call: Call) -> bool:
    """Says whether the call is x[mask] = number, with a mask in the shape of x."""
    mask, *others = call.given["indices"]
    is_a_mask = not others and mask.dtype == torch.bool and mask.shape == call.first.shape
    return is_a_mask and not call.given["values"].dim() and not call["accumulate"]


def _by_a_formula(call: Call) -> Node | None:
    def times(operand: str, factor: str) -> Any:
        value = call.operand(operand)
        return value if call[factor] == 1 else Node("Mul", value, call.operand(factor))

    x = call.operand("self")
    match call.name:
        case "add" | "sub":
            return Node(call.name.title(), x, times("other", "alpha"))
        case "rsub":
            return Node("Sub", call.operand("other"), times("self", "alpha"))
        case "div" if not call["rounding_mode"]:
            return Node("Div", x, call.operand("other"))
        case "addmm" if call["alpha"] == 1:
            return Node("Add", Node("MatMul", call["mat1"], call["mat2"]), times("self", "beta"))
        case "leaky_relu":
            return Node("PRelu", x, call.operand("negative_slope").reshape(1))
        case "rrelu_with_noise" if not call["training"]:
            return Node("PRelu", x, call.rounded([(call["lower"] + call["upper"]) / 2]))
        case "hardtanh":
            return Node("Clip", x, call.operand("min_val"), call.operand("max_val"))
        case "clamp" | "clamp_min" | "clamp_max":
            return _clamped(x, call.operand("min"), call.operand("max"))
        case "hardsigmoid":
            three, six = np.array(3.0), np.array(6.0)
            return Node("Div", Node("Clip", Node("Add", x, three), np.array(0.0), six), six)
        case "_softmax" | "_log_softmax":
            return Node("LogSoftmax" if "log" in call.name else "Softmax", x, axis=call["dim"])
    return None


def _clamped(x: Node, low: Any, high: Any) -> Node:
    if all(end is None or (isinstance(end, np.ndarray) and not end.ndim) for end in (low, high)):
        return Node("Clip", x, low, high)
    x = x if low is None else Node("Max", x, low)
    return x if high is None else Node("Min", x, high)


def _rearranged(call: Call, result: Any) -> Node | None:
    if call["accumulate"] or "out" in call.given:
        return None
    # An upsampling works out its positions in single precision, unless it is given doubles.
    is_single = call.name.startswith("upsample") and call.dtype != torch.float64
    if is_single and call.first.numel() > 2**24:  # Such floats cannot number more entries.
        return None
    dtype = torch.float32 if is_single else torch.float64
    sources: list[Value] = []
    count = 0

    def numbered(tensor: Any, value: Value) -> Any:
        nonlocal count
        sources.append(value)
        count += tensor.numel()
        numbers = torch.arange(count - tensor.numel(), count).view(tensor.shape)
        # The layout is kept too, since PyTorch chooses its kernel by it.
        return torch.empty_like(tensor, dtype=dtype, device="cpu").copy_(numbers)

    arguments = dict(call.given)
    if call["value"] is not None and not torch.is_tensor(arguments.get("value")):
        arguments["value"] = numbered(torch.empty(()), call.operand("value")).item()
    for name, argument in call.given.items():
        parts, values = tree_leaves([argument]), tree_leaves([call[name]])
        for k, (part, value) in enumerate(zip(parts, values)):
            if not torch.is_tensor(part):
                continue
            if name not in ("index", "indices"):
                parts[k] = numbered(part, value)
            elif isinstance(value, Node):
                return None  # The input decides which entries are taken.
            else:
                parts[k] = part.cpu()
        if any(map(torch.is_tensor, parts)):
            arguments[name] = parts if isinstance(argument, list | tuple) else parts[0]
    return gathered(sources, call.operator(**arguments).long().numpy())


def _reduced(call: Call, result: Any) -> Node:
    axes = np.ravel(range(call.first.dim()) if call["dim"] in (None, []) else call["dim"])
    keeps = int(bool(call["keepdim"]))
    return Node(_REDUCTIONS[call.name], call["self"], integers(axes), keepdims=keeps)


def _batch_norm(call: Call, result: Any) -> Node | None:
    if call["training"]:  # It has no stored statistics, and takes those of the batch.
        return None
    mean, variance, epsilon = call["running_mean"], call["running_var"], call["eps"]
    epsilon = call["epsilon"] if epsilon is None else epsilon
    scale = np.ones_like(mean) if call["weight"] is None else call["weight"]
    bias = np.zeros_like(mean) if call["bias"] is None else call["bias"]
    if result.dtype == torch.float64:  # ONNX would round ε to single precision.
        variance, epsilon = variance + epsilon, 0.0
    return Node("BatchNormalization", call["input"], scale, bias, mean, variance, epsilon=epsilon)


def _for_each_axis(sizes: Sequence[int], axes: int) -> list[int]:
    """PyTorch lets one size stand for all axes."""
    return list(sizes) * (axes if len(sizes) == 1 else 1)


def _convolution(call: Call, result: Any) -> Node:
    strides, pads, dilations, added = (
        _for_each_axis(call[name], result.dim() - 2)
        for name in ("stride", "padding", "dilation", "output_padding")
    )
    operands = call["input"], call["weight"], call["bias"]
    attributes = {"strides": strides, "pads": pads * 2, "dilations": dilations}
    if call["transposed"]:
        attributes["output_padding"] = added
    operator = "ConvTranspose" if call["transposed"] else "Conv"
    return Node(operator, *operands, group=call["groups"], **attributes)


def _pooled(call: Call, result: Any) -> Value | None:
    if call["divisor_override"] is not None:
        return None
    window = _for_each_axis(call["kernel_size"], 2)
    attributes = {
        "kernel_shape": window,
        "strides": _for_each_axis(call["stride"] or window, 2),
        "pads": _for_each_axis(call["padding"], 2) * 2,
        "ceil_mode": int(call["ceil_mode"]),
    }
    # PyTorch also takes images without a batch axis.
    images = reshaped(call["self"], (1, -1, *call.first.shape[-2:]))
    if call.name == "avg_pool2d":
        counts_pads = int(call["count_include_pad"])
        pooled = Node("AveragePool", images, count_include_pad=counts_pads, **attributes)
    else:
        pooled = Node(
            "MaxPool", images, dilations=_for_each_axis(call["dilation"], 2), **attributes
        )
    return reshaped(pooled, result.shape)


def _pooled_adaptively(call: Call, result: Any) -> Node:
    """Pools along one axis at a time, in windows that may differ in size and overlap."""
    value, operator = call["self"], "ReduceMean" if "avg" in call.name else "ReduceMax"
    for axis in (-1, -2):
        old, new, windows = call.first.shape[axis], result.shape[axis], []
        for k in range(new):
            entries = integers(range(k * old // new, -(-(k + 1) * old // new)))
            window = Node("Gather", value, entries, axis=axis)
            windows.append(Node(operator, window, integers([axis]), keepdims=1))
        value = Node("Concat", *windows, axis=axis)
    assert isinstance(value, Node)
    return value
