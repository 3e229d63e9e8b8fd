"""Loads an ONNX file, with the files of weights beside it."""

from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from zerove_formats import streams

from ...._support import InputError
from ...layers import Model
from .protos import onnx
from .reader import from_onnx

_MOST_BYTES = 1 << 31  # This is protobuf's own limit.


def _data_files(message: Any) -> Iterator[str]:
    """Yields the relative name of the file of each tensor that is stored outside the model."""
    if isinstance(message, onnx.TensorProto):
        if message.data_location == onnx.TensorProto.EXTERNAL:
            yield from (entry.value for entry in message.external_data if entry.key == "location")
        return
    for field, value in message.ListFields():
        if field.message_type:
            for part in [value] if hasattr(value, "ListFields") else value:
                yield from _data_files(part)


def read_onnx(path: Path) -> Model:
    with path.open("rb") as stream:  # A missing file must not be reported as a damaged model.
        try:
            stored = onnx.load_model_from_string(b"".join(streams.chunks(stream, _MOST_BYTES)))
            files = [str(path.parent / name) for name in dict.fromkeys(_data_files(stored))]
            onnx.load_external_data_for_model(stored, str(path.parent.absolute()))
            if stored.functions:
                stored = import_module("onnx.inliner").inline_local_functions(stored)
            return from_onnx(stored)._replace(files=(str(path), *files))
        except (InputError, MemoryError):
            raise
        except Exception as error:  # protobuf and onnx raise many kinds of errors.
            raise InputError(f"this is not a readable ONNX model ({error})") from None
