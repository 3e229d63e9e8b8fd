"""Reads NumPy's .npy and .npz. A float means its exact binary value, and nothing is unpickled."""

import io
import math
import warnings
import zipfile
import zlib
from collections.abc import Callable
from tempfile import SpooledTemporaryFile
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from . import limits, numbers
from .errors import FormatError, quoted
from .limits import Orientation
from .text import Source

Rows = list[list[Any]]  # An entry is a Number, or a float that stands for its exact value.

_HEADER_BYTES = 1 << 14  # NumPy refuses a longer header, but only after it has read all of it.
_PIECE = 1 << 24  # An archive is copied in pieces of this size. A longer one goes to the disk.


def _header(start: io.BytesIO, name: str) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    """Returns an array's shape, whether it is stored column by column, and its type."""
    try:
        with warnings.catch_warnings(action="ignore"):  # NumPy warns of files from Python 2.
            if npy.read_magic(start) == (1, 0):
                return npy.read_array_header_1_0(start)
            return npy.read_array_header_2_0(start)
    except Exception:  # The header is a Python literal, and parsing one fails in many ways.
        raise FormatError(f"{name}: the array's header is damaged") from None


def _array(read: Callable[[int], bytes], name: str, orientation: Orientation) -> NDArray[Any]:
    """Reads one array. Unlike np.load, it checks the declared size before it reads or allocates."""
    start = io.BytesIO(read(_HEADER_BYTES))
    shape, by_column, dtype = _header(start, name)
    if dtype.kind not in "biuf":
        raise FormatError(f"{name}: the array must hold integers or floats, not {dtype.name}")
    if len(shape) > 2 or min(shape, default=1) < 1:
        raise FormatError(f"{name}: the array has shape {shape}, and so is no table; reshape it")
    rows, columns = (*shape, 1, 1)[:2]
    # A single row or column may be the vector b, which can be longer than a row of A. If it turns
    # out to be a table, `_rows_of` checks its shape.
    is_vector = 1 in (rows, columns)
    excess = limits.excess(rows * columns, 1) if is_vector else orientation.excess(rows, columns)
    if excess:
        raise FormatError(f"{name}: {excess}")
    wanted = math.prod(shape) * dtype.itemsize
    data = start.read()
    data += read(max(wanted + 1 - len(data), 0))
    if len(data) != wanted:
        fault = "is cut short" if len(data) < wanted else "has more data after it"
        raise FormatError(f"{name}: the array of shape {shape} {fault}")
    return np.frombuffer(data, dtype).reshape(shape, order="F" if by_column else "C")


def _rows_of(array: NDArray[Any], name: str, orientation: Orientation) -> Rows:
    if array.ndim != 2:
        raise FormatError(f"{name}: the array has shape {array.shape}; give it rows and columns")
    if excess := orientation.excess(*array.shape):
        raise FormatError(f"{name}: {excess}")
    if not (finite := np.isfinite(array)).all():
        i, j = np.unravel_index(finite.argmin(), array.shape)
        raise FormatError(f"{name}: entry [{i}, {j}] is {array[i, j]}: numbers must be finite")
    rows = array.T if orientation.is_transposed else array
    if array.dtype.kind != "b" and array.itemsize <= 8:  # Python's ints and floats hold these.
        return list(rows.tolist())
    return [[numbers.ratio(*x.as_integer_ratio()) for x in row.tolist()] for row in rows]


def table(source: Source, orientation: Orientation) -> Rows:
    """Returns the rows of an .npy, or its columns if the orientation is transposed."""
    return _rows_of(_array(source.read, source.name, orientation), source.name, orientation)


def _member(
    archive: zipfile.ZipFile, key: str, name: str, orientation: Orientation
) -> NDArray[Any]:
    # With any other method, zipfile sets no bound on what one read unpacks. NumPy uses no other.
    method = archive.getinfo(f"{key}.npy").compress_type
    if method not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise FormatError(f"{name}: {key} is not compressed as NumPy does it; use np.savez")
    with archive.open(f"{key}.npy") as member:
        return _array(member.read, f"{name}: {key}", orientation)


def system(source: Source, transpose: bool) -> tuple[Rows, list[str]]:
    """Returns the rows (a, b) of an .npz that holds A and b, and the names of its other arrays."""
    name, orientation = source.name, Orientation(transpose, extra=1)
    # A zip archive is read from its end, which a pipe does not allow. So the data is copied first.
    with SpooledTemporaryFile(_PIECE) as copy:
        while piece := source.read(_PIECE):
            copy.write(piece)
        try:
            with zipfile.ZipFile(copy) as archive:
                keys = [member.removesuffix(".npy") for member in archive.namelist()]
                if not {"A", "b"} <= set(keys):
                    found = quoted(", ".join(keys))
                    raise FormatError(f"{name}: it holds {found}; save it by np.savez(f, A=A, b=b)")
                A = _member(archive, "A", name, orientation)
                b = _member(archive, "b", name, orientation)
        except FormatError:
            raise
        except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, RuntimeError, ValueError):
            raise FormatError(f"{name}: the archive is damaged, cut short or encrypted") from None
    normals = _rows_of(A, f"{name}: A", orientation)
    if b.size != len(normals) or b.size != max(b.shape, default=1):
        size = f"{len(normals)} {'columns' if transpose else 'rows'}"
        raise FormatError(f"{name}: A has {size}, and b has shape {b.shape}")
    constants = _rows_of(b.reshape(-1, 1), f"{name}: b", Orientation())
    return [a + c for a, c in zip(normals, constants)], [x for x in keys if x not in ("A", "b")]
