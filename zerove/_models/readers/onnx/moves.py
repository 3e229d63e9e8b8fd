"""The ONNX operators that only move values.

Each function takes arrays. For a constant they hold its values, and for data its places.
"""

from collections.abc import Callable
from math import prod

import numpy as np

from ...._support import InputError
from ..chain import Tensor
from .operation import Operand, Operation

RESHAPES = ("Flatten", "Reshape", "Squeeze", "Unsqueeze")
# With these ways to place and to round a coordinate, a nearest Resize repeats each value.
_REPEATING = {
    "asymmetric": ("floor",),
    "tf_half_pixel_for_nn": ("floor",),
    **dict.fromkeys(
        ("half_pixel", "half_pixel_symmetric", "pytorch_half_pixel"),
        ("round_prefer_floor", "round_prefer_ceil"),
    ),
}


def _flatten(op: Operation, x: np.ndarray) -> np.ndarray:
    axis = op.attributes.get("axis", 1)
    if op.has_fixed_batch and op.batch.axis == 0 and not x.shape[:axis]:
        raise op.across_the_batch()
    return x.reshape(prod(x.shape[:axis]), prod(x.shape[axis:]))


def _sizes_for_one_sample(op: Operation, sizes: list[int]) -> list[int]:
    """Takes the fixed size of the batch out of the shape that a Reshape or an Expand asks for."""
    axis = -1 if op.batch.axis == -1 else next((k for k, x in enumerate(sizes) if x != 1), 0)
    if not sizes or (sizes[axis] > 0 and sizes[axis] % op.batch.size):
        raise op.across_the_batch()
    if sizes[axis] > 0:
        sizes[axis] //= op.batch.size
    op.batch.axis = axis if axis <= 0 else None
    return sizes


def _reshape(op: Operation, x: np.ndarray) -> np.ndarray:
    given = op.integers(1, "shape") or []
    sizes = _sizes_for_one_sample(op, given.copy()) if op.has_fixed_batch else given
    try:
        if not op.attributes.get("allowzero"):
            sizes = [size or x.shape[k] for k, size in enumerate(sizes)]
        return x.reshape(sizes)
    except (ValueError, IndexError):
        raise InputError(f"{op.name} cannot give the shape {given} to {x.size} values") from None


def _squeeze(op: Operation, x: np.ndarray) -> np.ndarray:
    axes = op.integers(1, "axes")
    if not axes:
        kept = (op.batch.axis or 0) % x.ndim if op.has_fixed_batch else None
        axes = [k for k, size in enumerate(x.shape) if size == 1 and k != kept]
    return np.squeeze(x, tuple(axes))


def _unsqueeze(op: Operation, x: np.ndarray) -> np.ndarray:
    axes = op.integers(1, "axes") or []
    if op.has_fixed_batch and op.batch.axis == 0 and 0 in op.axes(axes, x.ndim + len(axes)):
        op.batch.axis = None
    return np.expand_dims(x, tuple(axes))


def _transpose(op: Operation, x: np.ndarray) -> np.ndarray:
    order = op.attributes.get("perm", range(x.ndim)[::-1])
    op.acts_along(k for k, axis in enumerate(order) if axis != k)
    return x.transpose(order)


def _concat(op: Operation, *parts: np.ndarray) -> np.ndarray:
    [axis] = op.axes([op.attributes.get("axis", 1)], parts[0].ndim)
    op.acts_along([axis])
    op.chain.spend(sum(part.size for part in parts))
    return np.concatenate(parts, axis)


def _split(op: Operation, x: np.ndarray) -> list[np.ndarray]:
    [axis] = op.axes([op.attributes.get("axis", 0)], x.ndim)
    op.acts_along([axis])
    length, parts, sizes = x.shape[axis], len(op.node.output), op.integers(1, "split")
    if not sizes:  # If the parts cannot be equal, the last one is smaller.
        size = -(-length // parts)
        sizes = [size] * (parts - 1) + [length - size * (parts - 1)]
    if sum(sizes) != length or len(sizes) != parts or min(sizes) < 0:
        raise InputError(f"{op.name} cannot split {length} values into {parts} parts of {sizes}")
    return np.split(x, np.cumsum(sizes[:-1], dtype=int), axis)


def _slice(op: Operation, x: np.ndarray) -> np.ndarray:
    starts, ends = op.integers(1, "starts") or [], op.integers(2, "ends") or []
    axes = op.axes(op.integers(3, "axes") or range(len(starts)), x.ndim)
    steps = op.integers(4, "steps") or [1] * len(starts)
    chosen = [slice(None)] * x.ndim
    for axis, start, end, step in zip(axes, starts, ends, steps, strict=True):
        if (start, step) != (0, 1) or end < op.length_in_the_batch(x, axis):
            op.acts_along([axis])
        # Going backwards from before the first value, ONNX takes that value and Python none.
        chosen[axis] = slice(max(start, -x.shape[axis]), end, step)
    return x[tuple(chosen)]


def _gather(op: Operation, x: np.ndarray) -> np.ndarray:
    [axis], indices = op.axes([op.attributes.get("axis", 0)], x.ndim), op.constant(1)
    op.acts_along([axis])
    op.chain.spend(x.size // max(x.shape[axis], 1) * indices.size)
    return np.asarray(x.take(indices, axis))


def _pad(op: Operation, x: np.ndarray, filler: np.ndarray) -> np.ndarray:
    pads = op.integers(1, "paddings" if op.opset == 1 else "pads") or []
    axes = op.axes(op.integers(3, "axes") or range(x.ndim), x.ndim)
    widths = [(0, 0)] * x.ndim
    for axis, before, after in zip(axes, pads[: len(axes)], pads[len(axes) :], strict=True):
        widths[axis] = before, after
    op.acts_along(axis for axis in axes if any(widths[axis]))
    # A negative width removes values, and does so before any are added.
    x = x[tuple(slice(-min(a, 0), max(n + min(b, 0), 0)) for n, (a, b) in zip(x.shape, widths))]
    widths = [(max(before, 0), max(after, 0)) for before, after in widths]
    op.chain.spend(prod(size + sum(width) for size, width in zip(x.shape, widths)))
    mode = op.attributes.get("mode", "constant")
    if mode == "constant":
        return np.pad(x, widths, constant_values=filler.item())
    if mode not in ("edge", "reflect", "wrap"):
        raise op.unsupported(f"it has the mode {mode}")
    padded: np.ndarray = np.pad(x, widths, mode)
    return padded


def _tile(op: Operation, x: np.ndarray) -> np.ndarray:
    repeats = op.integers(1, "repeats") or []
    if len(repeats) != x.ndim or op.has(2):  # Only opset 1 has a third input.
        raise op.unsupported("it does not give one count for each axis")
    op.acts_along(axis for axis, count in enumerate(repeats) if count != 1)
    op.chain.spend(x.size * prod(repeats))
    return np.tile(x, repeats)


def _expand(op: Operation, x: np.ndarray) -> np.ndarray:
    sizes = op.integers(1, "shape") or []
    if op.has_fixed_batch and len(sizes) >= x.ndim:
        if len(sizes) > x.ndim or op.batch.axis != 0:
            raise op.across_the_batch()
        if sizes[0] != 1:
            sizes = _sizes_for_one_sample(op, sizes)
    shape = np.broadcast_shapes(x.shape, sizes)
    op.chain.spend(prod(shape))
    return np.broadcast_to(x, shape)


def _where(op: Operation, chosen: np.ndarray, other: np.ndarray) -> np.ndarray:
    condition = op.constant(0)
    if op.has_fixed_batch:
        condition = op.spread(condition, np.broadcast_shapes(chosen.shape, other.shape))
    op.chain.spend(prod(np.broadcast_shapes(condition.shape, chosen.shape, other.shape)))
    return np.where(condition, chosen, other)


def _resize(op: Operation, x: np.ndarray) -> np.ndarray:
    """Reads an Upsample, or a Resize that repeats each value a whole number of times."""
    given = op.attributes
    is_old = op.type == "Upsample" or op.opset < 11
    axes = op.axes(given.get("axes", range(x.ndim)), x.ndim)
    if op.has(3) and (sizes := op.integers(3, "sizes")):
        scales = [n / op.length_in_the_batch(x, k) for k, n in zip(axes, sizes)]
    else:
        index = 1 if is_old else 2
        scales = op.constant(index).tolist() if op.has(index) else given.get("scales", [])
    roundings = _REPEATING.get(given.get("coordinate_transformation_mode", "half_pixel"), ())
    if (
        given.get("mode", "nearest") != "nearest"
        or not (is_old or given.get("nearest_mode", "round_prefer_floor") in roundings)
        or given.get("keep_aspect_ratio_policy", "stretch") != "stretch"
        or len(scales) != len(axes)
        or any(scale < 1 or scale % 1 for scale in scales)
    ):
        raise op.unsupported("it does more than repeat each value a whole number of times")
    op.acts_along(axis for axis, scale in zip(axes, scales) if scale != 1)
    op.chain.spend(x.size * prod(map(int, scales)))
    for axis, scale in zip(axes, scales):
        x = x.repeat(int(scale), axis)
    return x


def _depth_to_space(op: Operation, x: np.ndarray) -> np.ndarray:
    op.acts_along([1])
    (n, channels, height, width), size = x.shape, op.attributes["blocksize"]
    if op.attributes.get("mode", "DCR") == "DCR":
        x = x.reshape(n, size, size, -1, height, width).transpose(0, 3, 4, 1, 5, 2)
    else:
        x = x.reshape(n, -1, size, size, height, width).transpose(0, 1, 4, 2, 5, 3)
    return x.reshape(n, channels // size**2, height * size, width * size)


def _space_to_depth(op: Operation, x: np.ndarray) -> np.ndarray:
    op.acts_along([1])
    (n, channels, height, width), size = x.shape, op.attributes["blocksize"]
    x = x.reshape(n, channels, height // size, size, width // size, size)
    is_by_depth = op.attributes.get("mode", "DCR") == "DCR"
    x = x.transpose((0, 3, 5, 1, 2, 4) if is_by_depth else (0, 1, 3, 5, 2, 4))
    return x.reshape(n, -1, height // size, width // size)


MOVES: dict[str, Callable[..., np.ndarray | list[np.ndarray]]] = {
    "Concat": _concat,
    "DepthToSpace": _depth_to_space,
    "Expand": _expand,
    "Flatten": _flatten,
    "Gather": _gather,
    "Identity": lambda op, x: x,
    "Pad": _pad,
    "Reshape": _reshape,
    "Resize": _resize,
    "Slice": _slice,
    "SpaceToDepth": _space_to_depth,
    "Split": _split,
    "Squeeze": _squeeze,
    "Tile": _tile,
    "Transpose": _transpose,
    "Unsqueeze": _unsqueeze,
    "Upsample": _resize,
    "Where": _where,
}


def _what_is_moved(op: Operation) -> list[Operand]:
    if op.type == "Concat":
        parts = [op.operand(k) for k in range(len(op.operands))]
        shape = next((x.shape for x in parts if isinstance(x, Tensor)), ())
        return [x if isinstance(x, Tensor) else op.for_one_sample(x, shape) for x in parts]
    if op.type == "Where":
        branches = [op.operand(1), op.operand(2)]
        return op.broadcast(branches) if op.is_data(1) or op.is_data(2) else branches
    if op.type == "Pad":
        filler = op.constant(2) if op.has(2) else np.array(op.attributes.get("value", 0.0))
        return [op.operand(0), filler]
    return [op.operand(0)]


def move(op: Operation) -> list[Operand]:
    """Returns the outputs of a node of MOVES."""

    def moved(arrays: list[np.ndarray]) -> list[np.ndarray]:
        result = MOVES[op.type](op, *arrays)
        return result if isinstance(result, list) else [np.asarray(result)]

    operands = _what_is_moved(op)
    constants = [x for x in operands if isinstance(x, np.ndarray)]
    if len(constants) == len(operands):
        return [*moved(constants)]
    tensors = op.chain.joined([op.tensor(x) for x in operands])
    return [tensors[0].at(places) for places in moved([x.places for x in tensors])]
