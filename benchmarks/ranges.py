"""The ranges of networks' outputs, against listing the vertices and against HiGHS."""

from math import isclose

from inputs import network
from measure import medians, peer
from tables import ratio, row, table

# The widths, and half the side of the box. The fourth network has the shape of ACAS Xu.
JOBS = [
    ((2, 16, 16, 1), 1),
    ((2, 128, 128, 128, 1), 1),
    ((3, 48, 48, 48, 1), 1),
    ((5, *[50] * 6, 5), 0.06),
    ((8, 12, 12, 2), 1),
]
LIMIT = 8  # The listing and HiGHS may take this many seconds.


def ranges() -> None:
    table(
        "network",
        "box",
        "`--range`",
        "all vertices, npy",
        "ratio ≥ 1",
        "`--range -j 1`",
        "HiGHS",
        "ratio ≥ 1",
    )
    small, script = network(2, 4, 4, 1), "range_peers.py"
    for widths, size in JOBS:
        model = network(*widths)
        options = ["--activation", "relu", "--box", f"{-size}:{size}", "-j", 2]
        two, one, listing, highs = medians(
            [
                peer("by_zerove", model, size, 2, script=script),
                peer("by_zerove", model, size, 1, script=script),
                peer("network_zerove", model, small, *options, limit=LIMIT),
                peer("by_highs", model, size, script=script, limit=LIMIT),
            ],
            3,
            seconds=2,
        )
        for other in (one, highs):  # HiGHS stops at a relative gap of 10^-4.
            if other.printed and not isclose(
                float(other.printed), float(two.printed), rel_tol=1e-3
            ):
                raise SystemExit(f"the ranges add up to {two.printed}, and to {other.printed}")
        name = " → ".join(map(str, widths))
        row(
            name, f"±{size}", two, listing, ratio(listing, two, 1), one, highs, ratio(highs, one, 1)
        )
