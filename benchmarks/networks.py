"""The linear regions of ReLU networks."""

import subprocess
from itertools import pairwise

import numpy as np

from measure import BIN, LIMIT, medians, peer, zerove
from tables import ratio, row, table


def networks() -> None:
    table(
        "network", "regions", "vertices", "zerove", "MB", "`linprog`", "its regions", "ratio ≥ 10"
    )
    for widths in ([2, 32, 32, 32, 1], [3, 16, 16, 16, 1]):
        rng, tensors = np.random.default_rng(0), {}
        for k, (inputs, size) in enumerate(pairwise(widths)):
            tensors[f"{k}.weight"] = rng.normal(0, (2 / inputs) ** 0.5, (size, inputs)).astype("f4")
            tensors[f"{k}.bias"] = rng.normal(0, 0.3, size).astype("f4")
        np.savez("model.npz", **tensors)
        command = ["relu", "model.npz", "--box", "-1:1", "-o", "out.ext"]
        ours, theirs = medians(
            [zerove(*command), peer("linprog_regions", "model.npz", limit=6 * LIMIT)], 3
        )
        summary = subprocess.run([BIN / "zerove", *command], capture_output=True, text=True).stderr
        *_, regions, _, vertices, _ = summary.split()
        theirs_regions = "" if theirs.timed_out else f"{int(theirs.printed):,}"
        row(
            " → ".join(map(str, widths)),
            regions,
            vertices,
            ours,
            f"{ours.megabytes:.0f}",
            theirs,
            theirs_regions,
            ratio(theirs, ours, 10),
        )
