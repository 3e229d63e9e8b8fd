"""The public function that writes an arrangement or a polyhedron."""

import io
import os
from dataclasses import replace
from typing import Any, BinaryIO

from .._files import save, suffixes, write_all
from .._geometry import Arrangement, Generators, ine_text
from .._polyhedra import Polyhedron
from .arguments import source


def write(arrangement: Arrangement | Polyhedron, path: str | os.PathLike[str] | BinaryIO) -> None:
    """Writes an arrangement or a polyhedron exactly, in a file that zerove, lrs and cdd can read.

    Parameters
    ----------
    arrangement : Arrangement or Polyhedron
        What to write. The file is an .ine of its rows. But if it is a polyhedron and the path ends
        in .ext, the file lists its vertices, rays and lines.
    path : str, path-like or binary stream
        The file or stream to write to. A file is first written under another name and then
        renamed, so a failure leaves any earlier file as it was. A stream is left open.

    Raises
    ------
    OSError
        If writing fails.

    Examples
    --------
    >>> import io, zerove
    >>> stream = io.BytesIO()
    >>> zerove.write(zerove.Arrangement([["1/2", -1]], linearity=[1]), stream)
    >>> stream.getvalue().decode().splitlines()
    ['H-representation', 'linearity 1 1', 'begin', '1 2 rational', '1/2 -1', 'end']
    """
    given = source(arrangement, "write()")
    name = os.fspath(path) if isinstance(path, str | os.PathLike) else None
    suffixes.require(name, ["ine", "ext"] if isinstance(given, Polyhedron) else ["ine"])
    if isinstance(given, Arrangement):
        pieces = ine_text(given)
    elif suffixes.of(name) == "ext":
        pieces = _generators_of(given).text()
    else:
        pieces = given._inequalities.text()
    if isinstance(path, str | os.PathLike):
        # Only the command takes "-" for standard output. Here it is a file like any other.
        save(os.path.join(".", "-") if name == "-" else name, pieces)
    elif isinstance(path, io.TextIOBase):
        raise TypeError("write needs a path or a binary stream; open the file with 'wb'")
    elif not hasattr(path, "writelines"):
        raise TypeError(f"write needs a path or a binary stream, not {type(path).__name__}")
    elif isinstance(path, io.RawIOBase):
        for piece in pieces:
            write_all(path, piece)
    else:
        path.writelines(pieces)


def _generators_of(polyhedron: Polyhedron) -> Generators:
    kinds = (0, polyhedron.lines), (1, polyhedron.vertices), (0, polyhedron.rays)
    rows: list[Any] = [(first, *vector) for first, vectors in kinds for vector in vectors]
    listed = Generators(rows, polyhedron.dimension, tuple(range(1, len(polyhedron.lines) + 1)))
    given = polyhedron._description  # The vertices of a hull are as rounded as its points.
    return replace(listed, origin=given.origin) if isinstance(given, Generators) else listed
