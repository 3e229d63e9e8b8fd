"""The vertices of ReLU networks, against tools that work in floating point."""

import os

import numpy as np

from inputs import network
from measure import LIMIT, after_imports, medians, peer, zerove
from sparse_inputs import cnn, max_of_mins, three_images
from tables import agree, judge, missed, ratio, row, table

WIDTHS = [(2, 256, 256, 256, 256, 1), (3, 64, 64, 64, 1), (4, 30, 30, 30, 1)]
ACTIVATION = ["--activation", "relu"]
OPTIONS = [*ACTIVATION, "--box", "-1:1", "--outputs"]


def networks() -> None:
    _against_edge_subdivision()
    _against_regioncam()
    _depth()
    _mesh()
    _max_of_mins()
    _convolutions()


def _against_edge_subdivision() -> None:
    table(
        "network",
        "vertices",
        "NumPy, float64",
        "float32",
        "zerove, npy",
        "ratio ≥ 2",
        "`-j 1`",
        "ratio",
        "`.ext`",
        "MB",
    )
    small = network(2, 4, 4, 1)
    for widths in WIDTHS:
        model = network(*widths)
        double, single, ours, ours1, ext = medians(
            [
                peer("network_numpy", model, small, "float64"),
                peer("network_numpy", model, small, "float32"),
                peer("network_zerove", model, small, *OPTIONS, limit=5 * LIMIT),
                peer("network_zerove", model, small, *OPTIONS, "-j", 1, limit=5 * LIMIT),
                zerove("relu", model, *OPTIONS, "-o", "out.ext", "-q"),
            ],
            3,
            seconds=10,
        )
        os.unlink("out.ext")
        agree(ours.printed, ours1, double)
        # float32 is the rival only where its rounding does not change the count.
        is_right = single.timed_out or single.printed == ours.printed
        best = single if is_right and single.seconds < double.seconds else double
        row(
            " → ".join(map(str, widths)),
            f"{int(ours.printed):,}",
            double,
            single if is_right else f"{single}, but {int(single.printed):,} vertices",
            ours,
            ratio(best, ours, 2),
            ours1,
            ratio(best, ours1),
            ext,
            f"{ext.megabytes:.0f}",
        )


def _against_regioncam() -> None:
    table("network", "vertices", "regioncam", "its vertices", "zerove, npy", "ratio", "`-j 1`")
    small = network(2, 4, 4, 1)
    for widths in (WIDTHS[0], (2, *[32] * 16, 1)):
        model = network(*widths)
        ours = [peer("network_zerove", model, small, *OPTIONS, *more) for more in ((), ("-j", 1))]
        theirs, two, one = medians([peer("network_regioncam", model, small), *ours], 3, seconds=5)
        name = f"2 → {len(widths) - 2} layers of {widths[1]} → 1"
        found = [f"{int(run.printed):,}" if run.printed else "" for run in (two, theirs)]
        row(name, found[0], theirs, found[1], two, ratio(theirs, two), ratio(theirs, one))


def _depth() -> None:
    """Times a vertex in layers of 32. In the plane, there are about as many regions as vertices."""
    table("what", "measured", "ratio", "target")
    small = network(2, 4, 4, 1)
    models = [network(2, *[32] * depth, 1) for depth in (32, 4)]
    runs = medians([peer("network_zerove", model, small, *OPTIONS, "-j", 1) for model in models])
    deep, shallow = (1e6 * run.seconds / int(run.printed) for run in runs)
    what = "A vertex at width 32, at depths 32 and 4"
    judge(what, f"{deep:.1f} and {shallow:.1f} µs", deep / shallow, most=10)


def _mesh() -> None:
    model, box = network(3, *[32] * 6, 1), (*ACTIVATION, "--box", "-1:1", "-q")
    jobs = [
        after_imports("relu", model, *box, "--outputs", "-o", "out.npy"),
        after_imports("relu", model, *box, "--mesh", "out.ply"),
    ]
    whole, mesh = medians(jobs, 3, seconds=5)
    what = "3 → 6 layers of 32 → 1: all vertices, and the mesh"
    judge(what, f"{whole} and {mesh}", whole.seconds / mesh.seconds, least=5)


def _max_of_mins() -> None:
    """Times a network that is stored dense, but is mostly zeros, and is very degenerate."""
    table("network", "regions", "NumPy", "its regions", "zerove, `-j 1`", "ratio ≥ 2.2")
    model = max_of_mins()
    theirs, ours = medians(
        [peer(job, model, 0.75) for job in ("network_clipping", "network_regions")], 3, seconds=5
    )
    found = [f"{int(run.printed):,}" for run in (ours, theirs)]
    row(
        "The greatest of 16 minima of 16",
        found[0],
        theirs,
        found[1],
        ours,
        ratio(theirs, ours, 2.2),
    )


def _convolutions() -> None:
    """Times a whole process that lists the vertices of the plane through three images."""
    table("CNN of 5,000 neurons", "vertices", "zerove, npy, < 10 s", "MB, < 500")
    options = ["--slice", three_images(), "--box", "0:1", "-o", "out.npy", "-q"]
    for name, pooled in (("with strides", False), ("with max-pooling", True)):
        run = zerove("relu", cnn(pooled), *options)()
        vertices = len(np.load("out.npy", mmap_mode="r"))
        memory = f"{run.megabytes:.0f}{missed(run.megabytes < 500)}"
        row(name, f"{vertices:,}", f"{run}{missed(run.seconds < 10)}", memory)
