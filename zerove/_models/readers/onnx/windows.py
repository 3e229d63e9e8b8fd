"""The ONNX operators that slide a window over an image: convolutions and pooling."""

from dataclasses import dataclass, replace
from math import lcm, prod

import numpy as np

from ...._support import InputError
from ...layers import Shape
from ...matrices import ExactMatrix, starts_of
from ..chain import Tensor
from .operation import Operation


@dataclass(frozen=True)
class _Sliding:
    """How the window slides along one axis of an image."""

    length: int  # The image's length, without padding.
    kernel: int
    stride: int
    dilation: int
    before: int  # The padding at either end.
    after: int
    stops: int = 0  # The number of positions that the window takes.

    @property
    def reach(self) -> int:
        return (self.kernel - 1) * self.dilation + 1

    def padded_by(self, total: int, auto_pad: str) -> "_Sliding":
        """Splits some padding between the two ends. SAME_UPPER puts an odd one at the far end."""
        before = total // 2 if auto_pad == "SAME_UPPER" else total - total // 2
        return replace(self, before=before, after=total - before)

    def coordinates(self) -> np.ndarray:
        """Returns the coordinate that each stop gives to each cell of the kernel."""
        firsts = np.arange(self.stops) * self.stride - self.before
        return np.add.outer(firsts, np.arange(self.kernel) * self.dilation)


def _slidings(op: Operation, image: Shape, kernel: Shape) -> list[_Sliding]:
    """Reads the attributes that all these operators share."""
    given, rank = op.attributes, len(image)
    strides, dilations = (given.get(name) or [1] * rank for name in ("strides", "dilations"))
    auto_pad = given.get("auto_pad") or "NOTSET"
    if auto_pad not in ("NOTSET", "VALID", "SAME_UPPER", "SAME_LOWER"):
        raise op.unsupported(f"its auto_pad is {auto_pad}")
    pads = given.get("pads") or [0] * 2 * rank
    if auto_pad != "NOTSET" and any(pads):
        raise InputError(f"{op.name} has both pads and the auto_pad {auto_pad}")
    fits = rank == len(kernel) == len(strides) == len(dilations) == len(pads) / 2
    if not rank or not fits or min(*kernel, *strides, *dilations) < 1 or min(pads) < 0:
        raise InputError(
            f"{op.name} has the kernel {list(kernel)}, strides {strides}, dilations {dilations} and"
            f" pads {pads}, for an image of shape {image}"
        )
    op.acts_along(range(2, 2 + rank))
    return [_Sliding(*x) for x in zip(image, kernel, strides, dilations, pads[:rank], pads[rank:])]


def _with_stops(op: Operation, axis: _Sliding) -> _Sliding:
    auto_pad = op.attributes.get("auto_pad") or "NOTSET"
    if auto_pad.startswith("SAME"):
        stops = -(-axis.length // axis.stride)
        total = max((stops - 1) * axis.stride + axis.reach - axis.length, 0)
        return replace(axis.padded_by(total, auto_pad), stops=stops)
    room = axis.before + axis.length + axis.after - axis.reach
    stops = room // axis.stride + 1
    # One more window may hang over the padding's end, if it starts before the image's end.
    if op.attributes.get("ceil_mode"):
        stops = -(-room // axis.stride) + 1
        stops -= (stops - 1) * axis.stride >= axis.before + axis.length
        if auto_pad == "VALID" and (stops - 1) * axis.stride > room:
            raise op.unsupported("runtimes disagree about a ceil_mode with the auto_pad VALID")
    if stops < 1:
        raise InputError(f"{op.name} has a window of {axis.reach} for a length of {axis.length}")
    return replace(axis, stops=stops)


def _cells(axes: list[_Sliding]) -> np.ndarray:
    """Returns the pixel under each cell of the kernel at each stop, or −1 outside the image.

    The stops are the rows. Stops, cells and pixels are each numbered in row-major order.
    """
    pixels = np.zeros((1, 1), int)
    for axis in axes:
        earlier, own = pixels[:, None, :, None], axis.coordinates()[None, :, None, :]
        is_inside = (earlier >= 0) & (own >= 0) & (own < axis.length)
        pixels = np.where(is_inside, earlier * axis.length + own, -1)
        pixels = pixels.reshape(len(pixels) * axis.stops, -1)
    return pixels


def _kernels(op: Operation, x: Tensor) -> tuple[np.ndarray, int]:
    """Returns a convolution's weight and its number of groups, after checking their shapes."""
    weight, groups = op.constant(1), op.attributes.get("group", 1)
    fits = weight.ndim == x.ndim > 2 and weight.size and groups > 0 and len(weight) % groups == 0
    if (
        not fits
        or x.shape[1] != (weight.shape[1] * groups if op.type == "Conv" else len(weight))
        or tuple(op.attributes.get("kernel_shape") or weight.shape[2:]) != weight.shape[2:]
    ):
        raise InputError(
            f"{op.name} has a weight of shape {weight.shape} and the group {groups}, for data of"
            f" shape {x.shape}"
        )
    return weight, groups


def _convolved(
    op: Operation, x: Tensor, weight: np.ndarray, groups: int, axes: list[_Sliding]
) -> Tensor:
    """Applies a convolution or, for a ConvTranspose, the transpose of its matrix."""
    images, (filters, depth), cells = x.shape[0], weight.shape[:2], prod(weight.shape[2:])
    stops, pixels = prod(axis.stops for axis in axes), prod(axis.length for axis in axes)
    op.chain.spend(images * stops * weight.size)

    def matrix() -> ExactMatrix:
        kernels = ExactMatrix.of(weight.reshape(filters, -1), f"the weight of {op.name}")
        # The entries are indexed by image, filter, stop, channel within the group, and cell.
        image, filter, stop, channel, _ = np.indices(
            (images, filters, stops, depth, 1), sparse=True
        )
        values = kernels.dense_values().reshape(filters, 1, depth, cells)
        pixel = _cells(axes)[:, None, :]
        rows = (image * filters + filter) * stops + stop
        columns = ((image * groups + filter // (filters // groups)) * depth + channel) * pixels
        arrays = np.broadcast_arrays((pixel >= 0) & (values != 0), rows, columns + pixel, values)
        rows, columns, values = (array[arrays[0]] for array in arrays[1:])
        height, width = images * filters * stops, images * groups * depth * pixels
        if op.type == "ConvTranspose":
            height, width, rows, columns = width, height, columns, rows
        return ExactMatrix.of_entries((height, width), rows, columns, values, kernels.denominator)

    if op.type == "Conv":
        shape = (images, filters, *[axis.stops for axis in axes])
    else:
        shape = (images, groups * depth, *[axis.length for axis in axes])
    result = op.chain.mapped(x, shape, matrix, op.name)
    if not op.has(2):
        return result
    return op.chain.sum(result, op.tensor(op.spread(op.constant(2), shape, axis=1)))


def conv(op: Operation) -> Tensor:
    x = op.data()
    weight, groups = _kernels(op, x)
    axes = [_with_stops(op, axis) for axis in _slidings(op, x.shape[2:], weight.shape[2:])]
    return _convolved(op, x, weight, groups, axes)


def conv_transpose(op: Operation) -> Tensor:
    """Here the window slides over the result, and stops once for each pixel of the data."""
    x, given = op.data(), op.attributes
    weight, groups = _kernels(op, x)
    auto_pad, rank = given.get("auto_pad", ""), x.ndim - 2
    extras, wanted = given.get("output_padding") or [0] * rank, given.get("output_shape")
    axes = []
    for k, axis in enumerate(_slidings(op, x.shape[2:], weight.shape[2:])):
        full = (axis.length - 1) * axis.stride + axis.reach + extras[k]
        if wanted or auto_pad.startswith("SAME"):
            length = wanted[k - rank] if wanted else axis.length * axis.stride
            if length > full:  # The specification and the runtimes disagree about this case.
                raise op.unsupported("its result is longer than its windows reach")
            axis = axis.padded_by(full - length, auto_pad)
        if (length := full - axis.before - axis.after) < 1:
            raise InputError(f"{op.name} has pads that leave nothing of its result")
        axes.append(replace(axis, length=length, stops=axis.length))
    return _convolved(op, x, weight, groups, axes)


def means(op: Operation, x: Tensor, counts: np.ndarray, divisors: np.ndarray) -> Tensor:
    """Adds up each run of values, whose lengths are the `counts`, and divides it by its divisor."""

    def matrix() -> ExactMatrix:
        denominator = lcm(*np.unique(divisors).tolist())
        values = np.repeat(denominator // divisors.astype(object), counts)
        values = values.astype(np.int64) if denominator < 2**32 else values
        columns = np.arange(x.size, dtype=np.int32)
        return ExactMatrix(x.size, starts_of(counts), columns, values, denominator)

    return op.chain.mapped(x, counts.shape, matrix, op.name)


def pool(op: Operation) -> Tensor:
    """Reads an AveragePool or a MaxPool. Padding takes no part in a maximum."""
    x = op.data()
    kernel = tuple(op.attributes.get("kernel_shape", ()))
    axes = [_with_stops(op, axis) for axis in _slidings(op, x.shape[2:], kernel)]
    shape = (*x.shape[:2], *[axis.stops for axis in axes])
    op.chain.spend(prod(shape) * prod(kernel))
    cells, planes = _cells(axes), prod(x.shape[:2])
    counts = divisors = np.count_nonzero(cells >= 0, axis=1)
    if op.attributes.get("count_include_pad"):
        padded = [replace(a, length=a.before + a.length + a.after, before=0) for a in axes]
        divisors = np.count_nonzero(_cells(padded) >= 0, axis=1)
    if not divisors.all():
        raise InputError(f"{op.name} has a window that holds only padding")
    runs, counts = x.at(x.places.reshape(planes, -1)[:, cells[cells >= 0]]), np.tile(counts, planes)
    if op.type == "MaxPool":
        return op.chain.maxima(runs, counts, op.name).reshape(shape)
    return means(op, runs, counts, np.tile(divisors, planes)).reshape(shape)
