"""Chooses the reader for a model file. Nothing is ever unpickled."""

from pathlib import Path

from ..._support import InputError
from ..layers import Model
from . import tensors
from .advice import KERAS_TO_ONNX, TORCH_TO_ONNX, refusal
from .nnet import read_nnet
from .state_dict import from_state_dict

_PICKLES = (".pt", ".pth", ".pkl", ".pickle", ".ckpt", ".bin", ".joblib")
_KERAS = (".keras", ".h5", ".hdf5")
_WHOLE_MODELS = {".onnx": "an ONNX model", ".nnet": "an .nnet file"}


def model_in(path: Path, activation: str | None) -> Model:
    suffix = path.suffix.lower()
    if suffix in _PICKLES:
        raise refusal(
            "this is a pickle, and opening one can run code. From PyTorch, export it to ONNX:",
            TORCH_TO_ONNX,
            "# or save only the weights, if the same ReLU follows every layer but the last:",
            'safetensors.torch.save_file(model.state_dict(), "model.safetensors")',
        )
    if suffix in _KERAS:
        raise refusal("Keras's own files are not read. Export it to ONNX:", KERAS_TO_ONNX)
    if suffix == ".gz" and path.stem.lower().endswith(tuple(_WHOLE_MODELS)):
        suffix = Path(path.stem).suffix.lower()
    if suffix in _WHOLE_MODELS and activation is not None:
        kind = _WHOLE_MODELS[suffix]
        raise InputError(f"{kind} records its own activations, so leave out `activation`")
    if suffix == ".onnx":
        from .onnx import read_onnx  # It imports onnx.

        return read_onnx(path)
    if suffix == ".nnet":
        return read_nnet(path)
    if suffix == ".safetensors":
        arrays = tensors.read_safetensors(path)
    elif suffix == ".npz":
        arrays = tensors.read_npz(path)
    else:
        raise InputError(
            "a model's name must end in .onnx, .onnx.gz, .nnet, .nnet.gz, .safetensors or .npz"
        )
    return from_state_dict(arrays, activation, in_out=False)._replace(files=(str(path),))
