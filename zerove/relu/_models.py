"""Chooses the reader for a model file. Nothing is ever unpickled."""

import os
from pathlib import Path

from .._support import InputError
from . import _tensors
from ._network import Network

_PICKLES = (".pt", ".pth", ".pkl", ".pickle", ".ckpt", ".bin", ".joblib")


def read(path: str | os.PathLike[str]) -> Network:
    """Reads an .onnx, .safetensors or .npz file. Raises ValueError with the cause."""
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix in _PICKLES:
        error = InputError(
            f"{path} is a pickle, and opening one can run code. From PyTorch, export it:"
        )
        error.add_note("    from safetensors.torch import save_file")
        error.add_note('    save_file(model.state_dict(), "model.safetensors")')
        raise error
    try:
        if suffix == ".onnx":
            from ._onnx import read_onnx

            return read_onnx(path)
        if suffix == ".safetensors":
            return _tensors.network(_tensors.read_safetensors(path))
        if suffix == ".npz":
            return _tensors.network(_tensors.read_npz(path))
        raise InputError("a model's name must end in .onnx, .safetensors or .npz")
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
