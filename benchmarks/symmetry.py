"""Counting with symmetry: against TOPCOM, against the plain search, and the published records."""

import os
from pathlib import Path

from inputs import named, write
from measure import LIMIT, RELEASE, Run, after_imports, medians, peer, run, zerove
from tables import agree, missed, ratio, row, table
from zerove._geometry import families

# A family, what is counted, the published total, and the most seconds. The totals are from the
# OEIS: A000609, A007847, and for the last the sum of the Betti numbers in A344494.
RECORDS = [
    ("threshold", "regions", 144_130_531_453_121_108, 30),
    ("threshold", "directions", 448_691_419_804_586, 30),
    ("resonance", "regions", 1_955_230_985_997_140, 90),
]
COMMANDS = {"regions": ["regions"], "directions": ["count", "--directions"]}


def symmetry() -> None:
    _against_others()
    _against_the_plain_count()
    _large_moebius_value()
    _records()
    _orbits_of_regions()


def _against_others() -> None:
    table("input", "directions", "with symmetry", "against", "time", "ratio", "target")
    small = named("threshold", 3)
    six, seven = named("threshold", 6), named("threshold", 7)
    tables = ["--useswitchtables"]  # TOPCOM's fastest way with this group
    threads = ["--parallelenumeration", "--threads", os.cpu_count()]
    topcom = {
        "TOPCOM": peer("directions_topcom", 6),
        "TOPCOM, switch tables": peer("directions_topcom", 6, *tables),
        "TOPCOM, switch tables, all cores": peer("directions_topcom", 6, *tables, *threads),
    }
    plain = {"The plain search": peer("directions_plain", seven, small, limit=3 * LIMIT)}
    for name, ine, rivals, least in (
        ("Threshold 6", six, topcom, 50),
        ("Threshold 7", seven, plain, 1000),
    ):
        ours, *others = medians(
            [peer("directions_zerove", ine, small), *rivals.values()], seconds=20
        )
        agree(ours.printed, *others)
        total = f"{int(ours.printed):,}"
        for rival, other in zip(rivals, others):
            row(name, total, ours, rival, other, ratio(other, ours, least), f"≥ {least:,}")


def _against_the_plain_count() -> None:
    """The plain search has shortcuts for these, so that symmetry can only cost time."""
    table("regions of", "plain", "with `--symmetry`", "at most twice, plus 1 s")
    for family, d in (("cube", 28), ("braid", 30), ("braid", 60), ("shi", 8)):
        ine = named(family, d)
        plain, ours = medians([zerove("regions", ine), zerove("regions", ine, "--symmetry")], 3)
        agree(ours.printed, plain)
        most = 2 * plain.seconds + 1
        row(f"{family.capitalize()} {d}", plain, ours, f"{most:.3g} s{missed(ours.seconds < most)}")


def _large_moebius_value() -> None:
    """With three more axes, all of threshold 7 is one flat, whose Möbius value is needed."""
    table("regions of", "with `--symmetry`", "last release", "ratio")
    rows = [(*each, 0, 0, 0) for each in families.threshold(7)]
    rows += [tuple(int(j == axis) for j in range(12)) for axis in (9, 10, 11)]
    command = ["regions", write("threshold-and-axes.ine", rows), "--symmetry"]
    ours, released = medians(
        [zerove(*command), lambda: run(RELEASE / "zerove", *command, limit=LIMIT)], 3
    )
    agree(ours.printed, released, Run(0, printed=str(8 * 8_378_070_864)))
    row("Threshold 7 and three axes", ours, released, ratio(released, ours))


def _records() -> None:
    table("input", "counted", "total", "time", "target", "MB")
    for family, what, published, most in RECORDS:
        ours = zerove(*COMMANDS[what], named(family, 9), "--symmetry")()
        agree(ours.printed, Run(0, printed=str(published)))
        row(
            f"{family.capitalize()} 9",
            what,
            f"{published:,}",
            f"{ours}{missed(ours.seconds < most)}",
            f"< {most} s",
            f"{ours.megabytes:.0f}",
        )


def _orbits_of_regions() -> None:
    """The numbers of orbits are from OEIS A001532, and those of regions from A000609."""
    table("input", "orbits", "regions", "time to list", "target", "MB")
    for d, orbits, regions in ((7, 2470, 8_378_070_864), (8, 175_428, 17_561_539_552_946)):
        ours = zerove("regions", named("threshold", d), "--orbits", "--list", "-o", "out.csv")()
        sizes = [int(line.rpartition(",")[2]) for line in _rows_of("out.csv")]
        agree(f"{orbits} {regions}", Run(0, printed=f"{len(sizes)} {sum(sizes)}"))
        took = f"{ours}{missed(ours.seconds < 60)}"
        row(
            f"Threshold {d}", f"{orbits:,}", f"{regions:,}", took, "< 60 s", f"{ours.megabytes:.0f}"
        )

    table("regions of", "group", "plain list", "with `--orbits`", "ratio")
    rows = families.random(4, 70, 0, 1000)
    for name, group, ine in (
        ("Random, n = 70, d = 4", "Trivial", write("affine.ine", rows)),
        ("Central, n = 70, d = 5", "y ↦ −y", write("central.ine", [(0, *each) for each in rows])),
    ):
        command = ["regions", ine, "--list", "-q", "-o", "out.csv"]
        plain, ours = medians([after_imports(*command), after_imports(*command, "--orbits")], 3)
        row(name, group, plain, ours, ratio(plain, ours))


def _rows_of(name: str) -> list[str]:
    return Path(name).read_text().splitlines()[1:]
