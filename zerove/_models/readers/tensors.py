"""Reads the named arrays of an .npz or a .safetensors file."""

import zipfile
from pathlib import Path

import numpy as np

from zerove_formats import npy
from zerove_formats.errors import ArrayError

from ..._support import InputError, require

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


def from_bfloat16(bits: np.ndarray) -> np.ndarray:
    """Turns the bits of bfloat16 numbers into float32. A bfloat16 is the high half of one."""
    return (bits.astype(np.uint32) << 16).view(np.float32)


def read_npz(path: Path) -> Tensors:
    with open(path, "rb") as stream:
        if not zipfile.is_zipfile(stream):
            raise InputError("this is not an .npz archive")
        try:
            return npy.read_archive(stream)
        except ArrayError as error:
            raise InputError(str(error)) from None


def read_safetensors(path: Path) -> Tensors:
    safetensors = require("safetensors", "relu")
    try:
        stored = safetensors.deserialize(path.read_bytes())
    except safetensors.SafetensorError as error:
        raise InputError(f"this is not a safetensors file ({error})") from None
    tensors = {}
    for name, tensor in stored:
        array: np.ndarray
        if tensor["dtype"] == "BF16":
            array = from_bfloat16(np.frombuffer(tensor["data"], "<u2"))
        elif tensor["dtype"] in _DTYPES:
            array = np.frombuffer(tensor["data"], "<" + _DTYPES[tensor["dtype"]])
        else:
            raise InputError(f"{name} has the unsupported type {tensor['dtype']}")
        tensors[name] = array.reshape(tensor["shape"])
    return tensors
