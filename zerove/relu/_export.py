"""Writes a network's vertices, and if asked its regions, its cells and a picture."""

from contextlib import ExitStack
from pathlib import Path

from .._output import results
from .._pictures import drawing
from .._support import InputError
from . import _cells, _picture
from ._vertices import Vertices


def export(
    vertices: Vertices,
    request: results.Request,
    *,
    regions: str | None,
    cells: str | None,
    plot: str | None,
) -> None:
    box, reporter = vertices.space.box, vertices.reporter
    if plot and vertices.dimension != 2:
        raise InputError(f"--plot needs a network with two inputs, not {vertices.dimension}")
    if plot and any(low == high for low, high in box or ()):
        raise InputError("--plot needs a box with an area")
    if regions and Path(regions).resolve() == Path(request.output or "-").resolve():
        raise InputError("--regions needs an output of its own, apart from that of the vertices")
    if cells:
        _cells.make_folder(Path(cells))
    with ExitStack() as stack:
        writes = [stack.enter_context(results.prepared(vertices, request, reporter))]
        if regions:
            listed = results.Request(regions, request.inputs, floats=request.floats)
            result = vertices.regions(vertices.depth)
            writes.append(stack.enter_context(results.prepared(result, listed, reporter)))
        picture = stack.enter_context(drawing.picture(plot, request.inputs)) if plot else None
        for write in writes:
            write()
        if cells:
            _cells.write(vertices, Path(cells))
        if picture:
            with reporter.progress(phase="drawing"):
                picture.save(_picture.draw(vertices))
