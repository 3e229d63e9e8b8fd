"""Finds the layers among named arrays. Arrays show no activations, so the caller names one."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise, permutations, product
from typing import Any, NamedTuple

import numpy as np

from ..._support import InputError
from ..layers import ROUNDED, Layer, Model, Scaling, as_array, batch_norm, misfit, slope_of
from .advice import KERAS_TO_ONNX, TORCH_TO_ONNX, other_way, refusal

Arrays = dict[str, np.ndarray]

_STATISTICS = ("running_mean", "running_var")
_KINDS = ("weight", "bias", *_STATISTICS, "num_batches_tracked")
# This is PyTorch's default of 1e-5, rounded to a float32 as in its ONNX exports. It is spelt out
# because np.float32(1e-5) would follow the rounding mode that the host has set at the import.
_EPSILON = Fraction(2_748_779, 2**38)
_MOST_GROUPS = 6  # `_ordered` tries all orders of at most this many groups of layers.
_EXPORT = "Export the model to ONNX, which holds its operations:"


class _Slot(NamedTuple):
    """Where a module stands in a Sequential or a ModuleList: `encoder.2` is ("encoder", 2)."""

    parent: str
    position: int

    def moved(self, by: int) -> _Slot:
        return _Slot(self.parent, self.position + by)


def _slot(name: str) -> _Slot | None:
    parent, _, last = name.rpartition(".")
    return _Slot(parent, int(last)) if re.fullmatch("[0-9]{1,100}", last) else None


def _numbers(layer: Layer) -> tuple[int, ...]:
    return tuple(int(digits[:100]) for digits in re.findall("[0-9]+", layer.name))


def _fits(chain: Sequence[Layer]) -> bool:
    return all(a.weight.shape[:1] == b.weight.shape[1:] for a, b in pairwise(chain))


def _directions(group: list[Layer]) -> list[list[Layer]]:
    """Returns the orders in which layers that differ only in their numbers may be applied.

    A number between dots is a position in a container, which runs forwards. A number in a name of
    the author's own, as in up2 and up1, may also count down.
    """
    parts = [part for layer in group for part in layer.name.split(".")]
    may_count_down = any(re.search("[0-9]", part) and not part.isdigit() for part in parts)
    return [group, group[::-1]] if may_count_down and len(group) > 1 else [group]


def _ordered(layers: list[Layer]) -> list[Layer] | None:
    """Puts the layers in order, or returns None if their names and shapes leave a doubt.

    Names that differ only in their numbers form a group, and go in the order of those numbers. So
    do names such as fc1, fc2, head3, which share one count. Among several groups, as with body.0,
    body.2 and head.1, exactly one order must fit the shapes.
    """
    layers = sorted(layers, key=_numbers)
    by_pattern: dict[str, list[Layer]] = {}
    for layer in layers:
        by_pattern.setdefault(re.sub("[0-9]+", "#", layer.name), []).append(layer)
    groups = list(by_pattern.values())
    is_counted = len({_numbers(layer) for layer in layers} - {()}) == len(layers)
    has_positions = any(part.isdigit() for layer in layers for part in layer.name.split("."))
    if is_counted and not has_positions and _fits(layers):
        groups = [layers]
    if len(groups) > _MOST_GROUPS:
        return None

    def fitting(parts: Sequence[list[Layer]]) -> list[list[Layer]]:
        chains = ([layer for part in order for layer in part] for order in permutations(parts))
        return list(filter(_fits, chains))

    forwards, *others = map(fitting, product(*map(_directions, groups)))
    if not forwards and len(groups) == 1:
        return layers  # The caller names the shapes that do not fit.
    return forwards[0] if len(forwards) == 1 and not any(others) else None


def _modules(arrays: Arrays) -> dict[str, Arrays]:
    """Groups the arrays by module, so that "fc.weight" becomes modules["fc"]["weight"]."""
    modules: dict[str, Arrays] = {}
    for name, array in arrays.items():
        stem, _, kind = name.rpartition(".")
        if kind not in _KINDS:
            message = f"{name} is neither a NAME.weight nor a NAME.bias. {_EXPORT}"
            raise refusal(message, TORCH_TO_ONNX)
        modules.setdefault(stem or "the model", {})[kind] = array
    for stem, module in modules.items():
        for kind in _STATISTICS if _is_norm(module) else ["weight"]:
            if kind not in module:
                raise InputError(f"{stem}.{next(iter(module))} has no {stem}.{kind}")
        if not _is_norm(module) and module["weight"].ndim == 1:
            message = f"{stem}.weight is a vector, as of a PReLU or a LayerNorm. {_EXPORT}"
            raise refusal(message, TORCH_TO_ONNX)
    return modules


def _is_norm(module: Arrays) -> bool:
    return not module.keys() <= {"weight", "bias"}


def _linear(modules: dict[str, Arrays], in_out: bool) -> list[Layer]:
    layers = []
    for name, module in modules.items():
        if not _is_norm(module):
            weight = module["weight"].T if in_out else module["weight"]
            layers.append(Layer(name, weight, module.get("bias", np.zeros(weight.shape[:1]))))
    return layers


def _chain(modules: dict[str, Arrays], in_out: bool) -> list[Layer]:
    """Returns the linear layers in order, or raises InputError if they do not fit together."""
    layers = _linear(modules, in_out)
    if (ordered := _ordered(layers)) is None:
        names = ", ".join(sorted(f"{layer.name} {layer.weight.shape}" for layer in layers))
        cause = f"the shapes do not chain in just one order, and the names may mislead: {names}"
    elif (found := misfit(ordered)) is None:
        return ordered
    else:
        cause = found
    if not misfit(_ordered(_linear(modules, not in_out)) or []):
        cause += f"; {other_way(in_out)}"
    raise refusal(f"{cause}. {_EXPORT}", TORCH_TO_ONNX)


def _listed(arrays: Arrays, in_out: bool) -> list[Layer]:
    """Reads what np.savez makes of a list. Only the shapes show which way round the weights are."""
    items = [arrays[f"arr_{k}"] for k in range(len(arrays))]
    if len(items) % 2 or any(item.ndim != 2 - k % 2 for k, item in enumerate(items)):
        shapes = ", ".join(str(item.shape) for item in items)
        message = f"the arrays are not weights and biases in turn: {shapes}. {_EXPORT}"
        raise refusal(message, KERAS_TO_ONNX)
    layers = [Layer(f"arr_{k}", items[k], items[k + 1]) for k in range(0, len(items), 2)]
    turned = [layer.transposed() for layer in layers]
    if not in_out and not misfit(layers) and not misfit(turned):
        raise refusal(
            "every weight is square, so nothing says whether it is out × in or in × out."
            " From Keras, use Network(..., in_out=True), or save them by name:",
            "weights = model.get_weights()",
            "names = [f'{k // 2}.' + ('weight', 'bias')[k % 2] for k in range(len(weights))]",
            'np.savez("model.npz", **{name: w.T for name, w in zip(names, weights)})',
        )
    chosen = turned if in_out or not misfit(turned) else layers
    if cause := misfit(chosen):
        raise InputError(cause if misfit(layers) else f"{cause}; {other_way(in_out)}")
    return chosen


def _norms(modules: dict[str, Arrays], layers: list[Layer]) -> dict[_Slot, str]:
    """Places the batch norms. Each must be next to exactly one layer, to be folded into it."""
    linear = {_slot(layer.name) for layer in layers}
    norms = {}
    for name in filter(lambda name: _is_norm(modules[name]), modules):
        slot = _slot(name)
        if not slot or (slot.moved(-1) in linear) == (slot.moved(1) in linear):
            raise refusal(
                f"the names do not say on which side of an activation the batch norm {name}"
                f" stands. {_EXPORT}",
                TORCH_TO_ONNX,
            )
        norms[slot] = name
    return norms


def _scaling(name: str, module: Arrays, width: int) -> tuple[Scaling, bool]:
    mean, variance = (module[kind] for kind in _STATISTICS)
    if mean.shape != (width,):
        raise InputError(f"the batch norm {name} has shape {mean.shape}, and meets {width} values")
    scale, bias = module.get("weight", np.ones(width)), module.get("bias", np.zeros(width))
    return batch_norm(f"the batch norm {name}", [scale, bias, mean, variance], _EPSILON)


def _uneven_gaps(layers: list[Layer], norms: dict[_Slot, str]) -> Iterator[str]:
    """Yields each sign in the names that not the same thing stands between all layers.

    In a Sequential, each activation takes a number, which the weights then skip. A ModuleList skips
    no number, and nor do fc1, fc2 and fc3.
    """
    first_pairs: dict[str, tuple[int, str]] = {}  # For each pattern of names, its first gap.
    for one, other in pairwise(layer.name for layer in layers):
        a, b = (re.fullmatch("(.*?)([0-9]{1,100})([^0-9]*)", name) for name in (one, other))
        if not (a and b and a.group(1, 3) == b.group(1, 3)):
            continue
        gap, pair = int(b[2]) - int(a[2]), f"from {one} to {other}"
        if (start := _slot(one)) and (end := _slot(other)):
            gap -= len(norms.keys() & {start.moved(1), end.moved(-1)})
        first_gap, first_pair = first_pairs.setdefault(f"{a[1]}#{a[3]}", (gap, pair))
        if gap != first_gap:
            yield f"the layers' numbers have uneven gaps, {first_pair} and {pair}"

    taken = {slot for layer in layers if (slot := _slot(layer.name))} | norms.keys()
    skipping = {  # The parents that skip a number somewhere, and so are probably Sequentials.
        a.parent for a, b in pairwise(sorted(taken)) if a.parent == b.parent and a.moved(1) != b
    }
    for one, other in pairwise(layer.name for layer in layers):
        start, end = _slot(one), _slot(other)
        if not (start and end and skipping & {start.parent, end.parent}):
            continue
        # The second layer starts its module, or follows only a batch norm there.
        starts_its_module = end.position == (1 if end.moved(-1) in norms else 0)
        if start.moved(1) == end or (start.parent != end.parent and starts_its_module):
            yield f"the layers' numbers have uneven gaps, with none from {one} to {other}"


def from_state_dict(state: Mapping[Any, Any], activation: str | None, in_out: bool) -> Model:
    """Makes a model of a state_dict, with `activation` after every layer but the last."""
    slope = 0 if activation is None else slope_of(activation)
    for name in state:
        if not isinstance(name, str):
            raise InputError(f"the names of a state_dict are strings, and {name!r} is not")
    arrays = {name: as_array(values) for name, values in state.items()}
    if arrays and arrays.keys() == {f"arr_{k}" for k in range(len(arrays))}:
        modules, layers = {}, _listed(arrays, in_out)
    else:
        modules = _modules(arrays)
        layers = _chain(modules, in_out)
    norms = _norms(modules, layers)
    if sign := next(_uneven_gaps(layers, norms), None):
        message = f"{sign}, so different things may stand between the layers. {_EXPORT}"
        raise refusal(message, TORCH_TO_ONNX)

    folded, blocks, rounded = [], [], []
    for layer in layers:
        slot, (outputs, inputs) = _slot(layer.name), layer.weight.shape
        block = f"Linear {outputs}"
        if slot and (name := norms.get(slot.moved(-1))):
            scaling, is_rounded = _scaling(name, modules[name], inputs)
            layer, block = layer.after(scaling), f"BatchNorm → {block}"
            rounded.append(is_rounded)
        if slot and (name := norms.get(slot.moved(1))):
            scaling, is_rounded = _scaling(name, modules[name], outputs)
            layer, block = layer.then(scaling), f"{block} → BatchNorm"
            rounded.append(is_rounded)
        folded.append(layer._replace(slope=slope))
        blocks.append(block)

    between = "?" if activation is None else f"LeakyReLU {slope}" if slope else "ReLU"
    chain = f"{layers[0].weight.shape[1]} → {f' → {between} → '.join(blocks)}"
    if norms:
        chain += ", with PyTorch's default ε = 1e-5 in each batch norm"
    if activation is None and len(layers) > 1:
        raise refusal(
            "bare weights do not say what stands between their layers. The layers"
            f" {', '.join(layer.name for layer in layers)} make the chain {chain}. If that is the"
            ' whole model, name what stands at each ? with `activation="relu"` or'
            ' `activation="leaky:SLOPE"`. If not, export the model to ONNX:',
            TORCH_TO_ONNX if modules else KERAS_TO_ONNX,
        )
    return Model(folded, [f"assumed {chain}", *([ROUNDED] if any(rounded) else [])])
