"""Writes a triangle mesh as a .ply or an .obj. Both keep every bit of its doubles."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._files import suffixes
from .._support import InputError

Format = Callable[[NDArray[Any], NDArray[Any]], Iterator[bytes]]


def _ply(vertices: NDArray[Any], triangles: NDArray[Any]) -> Iterator[bytes]:
    header = [
        "ply",
        "format binary_little_endian 1.0",
        f"element vertex {len(vertices)}",
        *(f"property double {axis}" for axis in "xyz"),
        f"element face {len(triangles)}",
        "property list uchar int vertex_indices",
        "end_header\n",
    ]
    yield "\n".join(header).encode()
    yield vertices.astype("<f8").tobytes()
    faces = np.empty(len(triangles), [("size", "u1"), ("corners", "<i4", 3)])
    faces["size"], faces["corners"] = 3, triangles
    yield faces.tobytes()


def _obj(vertices: NDArray[Any], triangles: NDArray[Any]) -> Iterator[bytes]:
    yield "".join(f"v {x!r} {y!r} {z!r}\n" for x, y, z in vertices.tolist()).encode()
    yield "".join(f"f {a} {b} {c}\n" for a, b, c in (triangles + 1).tolist()).encode()


def format_of(name: str) -> Format:
    """Returns the function that makes the bytes of a file with this name."""
    if not (chosen := {"ply": _ply, "obj": _obj}.get(suffixes.of(name))):
        raise InputError(f"a mesh's name must end in .ply or .obj, and {name!r} does not")
    return chosen
