"""Reads ONNX models. Importing this package imports onnx."""

from .graph import onnx
from .reader import from_onnx, read_onnx

__all__ = ["from_onnx", "onnx", "read_onnx"]
