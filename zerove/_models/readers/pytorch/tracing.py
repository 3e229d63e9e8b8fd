"""Runs a module, and records what it does to its input.

PyTorch breaks every layer down into a few basic operators, and a *dispatch mode* sees each call of
those. Tensors may share their memory, and an operator may overwrite it. So the record holds a value
for each block of memory, and a tensor is a choice of that value's entries. Views and operators
that work in place then need no rules of their own.
"""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

import numpy as np
import torch
from torch.overrides import TorchFunctionMode
from torch.utils._python_dispatch import TorchDispatchMode
from torch.utils._pytree import tree_leaves

from ...._support import InputError
from . import operators
from .values import Node, Value, gathered, reshaped

# These methods hand a tensor's numbers out of PyTorch without calling any operator.
_LEAKS = {"numpy", "tolist", "__array__", "__dlpack__", "__float__"}
# These do the same to the tensors in a list.
_CONSTRUCTORS = {"tensor", "as_tensor", "asarray", "new_tensor"}


class ForwardFailed(Exception):
    """The module itself raised an error, most likely because the input has the wrong shape."""


class _Memory:
    """The values in the blocks of memory that depend on the input."""

    def __init__(self) -> None:
        # For each block: a tensor that covers it and keeps it alive, and that tensor's value.
        self._blocks: dict[int, tuple[Any, Node]] = {}

    def holds(self, value: Any) -> bool:
        return torch.is_tensor(value) and value.numel() > 0 and _block(value) in self._blocks

    def read(self, tensor: Any) -> Value:
        if not self.holds(tensor):
            return operators.constant(tensor)
        whole, value = self._blocks[_block(tensor)]
        if not _covers_its_block(tensor):
            return gathered([value], _positions(tensor))
        return value if tensor.shape == whole.shape else reshaped(value, tensor.shape)

    def write(self, tensor: Any, value: Value) -> None:
        whole = tensor.as_strided(tensor.shape, tensor.stride())  # It keeps its shape for good.
        if not _covers_its_block(tensor):
            whole = tensor.as_strided([size := _size_of_its_block(tensor)], [1], 0)
            positions = np.arange(size)
            positions[written := _positions(tensor).ravel()] = size + np.arange(tensor.numel())
            if isinstance(rest := self.read(whole), np.ndarray):
                rest[written] = 0  # The example's values are there already, and are no constants.
            value = gathered([rest, value], positions)
        if isinstance(value, Node):
            self._blocks[_block(tensor)] = whole, value
        else:
            self._blocks.pop(_block(tensor), None)


def _block(tensor: Any) -> int:
    return int(tensor.untyped_storage().data_ptr())


def _size_of_its_block(tensor: Any) -> int:
    return int(tensor.untyped_storage().nbytes() // tensor.element_size())


def _covers_its_block(tensor: Any) -> bool:
    return bool(tensor.is_contiguous() and tensor.numel() == _size_of_its_block(tensor))


def _positions(tensor: Any) -> np.ndarray:
    """Returns the place of each entry in the tensor's block."""
    axes = np.indices(tensor.shape, sparse=True)
    return np.array(sum(map(np.multiply, axes, tensor.stride()), tensor.storage_offset()))


class _Recorder(TorchDispatchMode):  # type: ignore[misc]
    def __init__(self, memory: _Memory) -> None:
        super().__init__()
        self._memory = memory

    def __torch_dispatch__(
        self, operator: Any, types: Any, args: Sequence[Any] = (), kwargs: Any = None
    ) -> Any:
        memory, kwargs, name = self._memory, kwargs or {}, operator.overloadpacket.__name__
        # An RReLU has this tag even in evaluation mode, in which it draws nothing.
        if torch.Tag.nondeterministic_seeded in operator.tags and "rrelu" not in name:
            raise InputError(f"the module draws random numbers ({name}), even in evaluation mode")
        if operator is torch.ops.aten.view.dtype and memory.holds(args[0]):
            raise InputError("the module reads the bits of its values as another type")
        if "empty" in name:  # New memory may hold anything, and no constant may be a NaN.
            return operator(*args, **kwargs).zero_()
        is_a_view = operator.is_view or torch.Tag.inplace_view in operator.tags
        is_a_view = is_a_view or name == "_unsafe_view"
        if is_a_view or not any(map(memory.holds, tree_leaves((args, kwargs)))):
            return operator(*args, **kwargs)

        if torch.Tag.dynamic_output_shape in operator.tags:
            deciding = args[1] if name == "index" else args
            if any(map(memory.holds, deciding)):
                raise _leak(f"entries that the input's values pick ({name})")

        # The operands are read first, because the operator may overwrite one.
        call = operators.Call(operator, args, kwargs, memory.read)
        result = operator(*args, **kwargs)
        tensors = [x for x in tree_leaves(result) if torch.is_tensor(x)]
        if not tensors:
            raise _leak(f"a tensor's value as a Python number ({name})")
        first, *others = tensors
        if first.numel():
            memory.write(first, operators.value_of(call, first))
        for tensor in filter(torch.numel, others):
            memory.write(tensor, operators.second_value_of(call))
        return result


class _LeakGuard(TorchFunctionMode):  # type: ignore[misc]
    def __init__(self, memory: _Memory) -> None:
        super().__init__()
        self._memory = memory

    def __torch_function__(
        self, function: Callable[..., Any], types: Any, args: Sequence[Any] = (), kwargs: Any = None
    ) -> Any:
        if (name := getattr(function, "__name__", "")) in _LEAKS and self._memory.holds(args[0]):
            raise _leak(f"values out of PyTorch ({name})")
        if name in _CONSTRUCTORS:
            lists = [x for x in (*args, *(kwargs or {}).values()) if isinstance(x, list | tuple)]
            if any(map(self._memory.holds, tree_leaves(lists))):
                raise _leak(f"values out of tensors ({name})", "; join them with torch.stack")
        return function(*args, **(kwargs or {}))


def _leak(what: str, advice: str = "") -> InputError:
    return InputError(
        f"the module or one of its hooks takes {what}, which zerove cannot follow{advice}"
    )


def traced(module: Any, example: np.ndarray) -> Node:
    """Returns the module's output for a batch that holds just this input."""
    weights = (x for x in chain(module.parameters(), module.buffers()) if x.is_floating_point())
    like, memory = next(weights, torch.empty(0)), _Memory()
    with (
        torch.inference_mode(False),
        torch.no_grad(),
        torch.autocast(like.device.type, enabled=False),
    ):
        given = like.new_tensor(example[None])
        memory.write(given, Node("Input", shape=given.shape))
        try:
            with _LeakGuard(memory), _Recorder(memory):
                result = module(given)
        except (RuntimeError, ValueError, IndexError, TypeError, AssertionError) as error:
            if isinstance(error, InputError):
                raise
            raise ForwardFailed(str(error).strip()) from error
        outputs = tree_leaves(result)
        if len(outputs) != 1 or not torch.is_tensor(outputs[0]):
            raise InputError(
                f"the module returns a {type(result).__name__}, and not one tensor;"
                " wrap it in a module that picks or joins the outputs"
            )
        if not isinstance(output := memory.read(outputs[0]), Node):
            raise InputError("the module's output does not depend on its input")
    return output
