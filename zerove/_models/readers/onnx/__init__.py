"""Reads ONNX models. Importing this package imports onnx."""

from .files import read_onnx
from .protos import onnx
from .reader import from_onnx

__all__ = ["from_onnx", "onnx", "read_onnx"]
