"""Chooses the reader for a model file. Nothing is ever unpickled."""

import os
from pathlib import Path

from .._support import InputError
from . import _tensors
from ._advice import KERAS_TO_ONNX, TORCH_TO_ONNX, refusal
from ._network import Network

_PICKLES = (".pt", ".pth", ".pkl", ".pickle", ".ckpt", ".bin", ".joblib")
_KERAS = (".keras", ".h5", ".hdf5")


def read(path: str | os.PathLike[str]) -> Network:
    """Reads an .onnx, .safetensors or .npz file. Raises ValueError with the cause."""
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix in _PICKLES:
        raise refusal(
            f"{path} is a pickle, and opening one can run code. From PyTorch, export it to ONNX:",
            TORCH_TO_ONNX,
            "# or save only the weights, if a plain ReLU follows every layer but the last:",
            'safetensors.torch.save_file(model.state_dict(), "model.safetensors")',
        )
    if suffix in _KERAS:
        raise refusal(f"{path}: Keras's own files are not read. Export it to ONNX:", KERAS_TO_ONNX)
    try:
        if suffix == ".onnx":
            from ._onnx import read_onnx

            return read_onnx(path)
        if suffix == ".safetensors":
            return Network(_tensors.read_safetensors(path))
        if suffix == ".npz":
            return Network(_tensors.read_npz(path))
        raise InputError("a model's name must end in .onnx, .safetensors or .npz")
    except InputError as error:
        error.args = (f"{path}: {error}",)  # the same error, so that its notes stay
        raise
