"""Writes the outputs of `zerove relu`: a network's vertices, regions, cells, picture and mesh."""

import os
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from zerove._files import opened, save
from zerove._models import slices
from zerove._output import writer
from zerove._runs import OutputOptions, Result, RunOptions
from zerove._support import InputError, counted, report
from zerove.relu import _cells, _mesh_files, _surface
from zerove.relu._logits import require_known_values
from zerove.relu._maps import RegionMaps
from zerove.relu._questions import LinearRegions, NetworkVertices, ZeroSet
from zerove_formats import ine


class Extras(NamedTuple):
    """The names that are given to --regions, --cells, --plot and --mesh, and their flags."""

    regions: str | None
    cells: str | None
    plot: str | None
    mesh: str | None
    logits: bool
    maps: bool
    slopes: bool


def write(
    question: NetworkVertices,
    run: RunOptions,
    output: OutputOptions,
    extras: Extras,
    is_slice: bool,
) -> None:
    """Writes the vertices, and whichever other outputs are named.

    It opens every output first, so that none is refused after a long search. The lists get their
    names only once all else is written, and that of the vertices last. A mesh needs only a small
    part of the subdivision, so with --mesh the vertices are listed only if -o is given.
    """
    mesh_format = _mesh_files.format_of(extras.mesh) if extras.mesh else None
    zero_set = ZeroSet(question.network, question.box, within=question.within)
    _check_the_boundary(question, extras)
    _check_the_options(question, run, output, extras)
    _check_the_names(output, extras)
    vertices = question.choose(run, output) if output.path or not extras.mesh else None
    with ExitStack() as stack:
        if extras.mesh:
            _surface.check(zero_set)
            mesh_file = stack.enter_context(opened(extras.mesh))
        if vertices:
            vertex_writer = stack.enter_context(writer.prepared(vertices))
        if extras.regions:
            ask = RegionMaps if extras.maps else LinearRegions
            regions = ask(question.network, question.box, question.outputs, question.within)
            plain = OutputOptions(path=extras.regions, floats=output.floats)
            region_writer = stack.enter_context(writer.prepared(regions.choose(run, plain)))
        if extras.plot:
            from zerove._pictures import drawing  # They import matplotlib.
            from zerove.relu import _picture

            picture = stack.enter_context(drawing.picture(extras.plot))
        if extras.cells:
            _make_folder(Path(extras.cells))

        if vertices:
            stack.enter_context(vertex_writer.written())
            _report_the_layers(question, vertices)
        if extras.regions:
            stack.enter_context(region_writer.written())
        if extras.cells:
            _write_cells(question, run.jobs, Path(extras.cells))
        if extras.plot:
            marks = slices.points_in_t(question.network.dimension) if is_slice else []
            with report.progress(phase="drawing"):
                picture.save(
                    _picture.draw(
                        question,
                        drawing.OFF_SCREEN,
                        replace(run, resume=False),
                        marks,
                        extras.slopes,
                    )
                )
        if mesh_format:
            points, triangles = _surface.mesh(zero_set, run)
            mesh_file.finish(mesh_format(points, triangles))
            sizes = f"{counted(len(points), 'vertex')}, {counted(len(triangles), 'triangle')}"
            report.status(f"the mesh: {sizes}")


def _report_the_layers(question: NetworkVertices, result: Result) -> None:
    share = " in this shard" if result.run.shard else ""
    for number, (regions, vertices) in enumerate(question.totals_by_layer(result.reached.tally), 1):
        layer = f"layer {number}" if number <= question.network.hidden else "the outputs"
        totals = f"{counted(regions, 'region')}, {counted(vertices, 'vertex')}"
        report.status(f"after {layer}: {totals}{share}")


def _check_the_boundary(question: NetworkVertices, extras: Extras) -> None:
    """Refuses the options that need a decision boundary, if the model does not give them one."""
    network = question.network
    for option, is_given, check in (
        ("--outputs", question.outputs, network.boundary),
        ("--mesh", extras.mesh, network.zero_on_the_boundary),
        ("--plot", extras.plot, network.boundary),
    ):
        try:
            if is_given:
                check()
        except InputError as error:
            raise InputError(question.about(f"{option} does not work, because {error}")) from None


def _check_the_options(
    question: NetworkVertices, run: RunOptions, output: OutputOptions, extras: Extras
) -> None:
    for name, needed in ("maps", "regions"), ("slopes", "plot"):
        if getattr(extras, name):
            if not getattr(extras, needed):
                raise InputError(f"--{name} needs --{needed}")
            require_known_values(question.network, extras.logits, name)
    if extras.logits and not (extras.maps or extras.slopes):
        raise InputError("--logits needs --range, --maps or --slopes")
    for name in ("cells", "plot", "mesh"):
        if getattr(extras, name) and run.shard:
            raise InputError(f"--{name} does not work with --shard, since it needs the whole box")
    for name in ("cells", "mesh"):
        if getattr(extras, name) and run.resume:
            raise InputError(f"--resume does not work with --{name}, which keeps no checkpoint")
    if extras.cells and run.scheduler:
        raise InputError("--cells does not work with --scheduler")
    if extras.plot:
        question.require_a_plane("--plot")
    for name in ("format", "incidence", "sort"):
        if extras.mesh and getattr(output, name) and not output.path:
            raise InputError(f"--{name} is for the list of vertices, so with --mesh it needs -o")


def _check_the_names(output: OutputOptions, extras: Extras) -> None:
    """Refuses an output that would replace another output."""
    named = {
        "-o": output.path or (None if extras.mesh else "-"),
        "--regions": extras.regions,
        "--plot": extras.plot,
        "--mesh": extras.mesh,
    }
    option_of: dict[str, str] = {}
    for option, name in named.items():
        if name and (other := option_of.setdefault(os.path.realpath(name), option)) != option:
            raise InputError(f"{option} needs a file of its own, apart from that of {other}")


def _make_folder(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--cells needs a folder, and {folder} is a file")
    if any(folder.glob("cell-*.ine")):
        raise InputError(
            f"{folder} holds cells already; give a new folder, so that they do not mix"
        )
    folder.mkdir(parents=True, exist_ok=True)


def _write_cells(question: NetworkVertices, jobs: int | None, folder: Path) -> None:
    network, widths = question.network, question.network.widths
    comment = f"{sum(widths[1:-2])} rows bound the cell, and then {widths[-2]} cut it."
    with closing(_cells.arrangements(network, question.box, question.within, jobs)) as cells:
        for number, rows in enumerate(cells, 1):
            save(str(folder / f"cell-{number:06}.ine"), ine.lines(rows, network.dimension, comment))
