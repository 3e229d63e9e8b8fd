"""Models that are only named arrays: NAME.weight and NAME.bias."""

import re
import zipfile
import zlib
from collections.abc import Sequence
from itertools import pairwise, permutations
from pathlib import Path

import numpy as np

from .._support import InputError, require
from ._network import Layer, Network

Tensors = dict[str, np.ndarray]

_DTYPES = {
    "F64": "f8",
    "F32": "f4",
    "F16": "f2",
    "I64": "i8",
    "I32": "i4",
    "I16": "i2",
    "I8": "i1",
    "U8": "u1",
}
_MOST_GROUPS = 6


def read_npz(path: Path) -> Tensors:
    with open(path, "rb") as stream:
        if not zipfile.is_zipfile(stream):
            raise InputError("this is not an .npz archive")
        stream.seek(0)
        try:
            with np.load(stream, allow_pickle=False) as archive:
                return {name: np.asarray(archive[name]) for name in archive.files}
        except (ValueError, EOFError, zipfile.BadZipFile, zlib.error) as error:
            raise InputError(f"the archive is damaged or holds pickles ({error})") from None


def read_safetensors(path: Path) -> Tensors:
    safetensors = require("safetensors", "relu")
    try:
        stored = safetensors.deserialize(path.read_bytes())
    except safetensors.SafetensorError as error:
        raise InputError(f"this is not a safetensors file ({error})") from None
    tensors = {}
    for name, tensor in stored:
        array: np.ndarray
        if tensor["dtype"] == "BF16":  # the high half of a float32
            array = (np.frombuffer(tensor["data"], "<u2").astype(np.uint32) << 16).view(np.float32)
        elif tensor["dtype"] in _DTYPES:
            array = np.frombuffer(tensor["data"], "<" + _DTYPES[tensor["dtype"]])
        else:
            raise InputError(f"{name} has the unsupported type {tensor['dtype']}")
        tensors[name] = array.reshape(tensor["shape"])
    return tensors


def _numbers(layer: Layer) -> tuple[int, ...]:
    return tuple(int(digits[:100]) for digits in re.findall("[0-9]+", layer.name))


def _fits(chain: Sequence[Layer]) -> bool:
    return all(a.weight.shape[:1] == b.weight.shape[1:] for a, b in pairwise(chain))


def _ordered(layers: list[Layer]) -> list[Layer]:
    """By the numbers in the names. Among names of several kinds (body.0, body.2, head.1), numbers
    that are absent, repeated or interleaved say nothing, and the shapes must decide."""
    layers = sorted(layers, key=_numbers)
    groups: dict[str, list[Layer]] = {}
    for layer in layers:
        groups.setdefault(re.sub("[0-9]+", "#", layer.name), []).append(layer)
    if len(groups) <= 1:
        return layers
    orders = permutations(groups.values()) if len(groups) <= _MOST_GROUPS else []
    chains = [[layer for group in order for layer in group] for order in orders]
    if len({_numbers(layer) for layer in layers} - {()}) == len(layers) and _fits(layers):
        grouped = [layer.name for group in groups.values() for layer in group]
        if grouped == [layer.name for layer in layers]:
            return layers
        chains.append(layers)
    fitting = list(filter(_fits, chains))
    if len(fitting) != 1:
        names = ", ".join(f"{layer.name} {layer.weight.shape}" for layer in layers)
        raise InputError(f"neither the names nor the shapes put the layers in one order: {names}")
    return fitting[0]


def network(tensors: Tensors) -> Network:
    for name in tensors:
        stem, _, kind = name.rpartition(".")
        if kind not in ("weight", "bias"):
            raise InputError(f"{name} is neither a NAME.weight nor a NAME.bias")
        if name.removesuffix(kind) + "weight" not in tensors:
            raise InputError(f"{name} has no {stem}.weight")
    layers = []
    for name, weight in tensors.items():
        if name.endswith("weight"):
            bias = tensors.get(name.removesuffix("weight") + "bias", np.zeros(weight.shape[:1]))
            layers.append(Layer(name.removesuffix(".weight"), weight, bias))
    return Network(_ordered(layers))
