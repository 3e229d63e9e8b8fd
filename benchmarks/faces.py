"""Faces, edges and walls, against the plain searches, SageMath and cdd."""

import os
from pathlib import Path

import polytope_inputs as made
from inputs import doubles, generic, named, write
from measure import Job, Run, after_imports, medians, peer, zerove
from tables import agree, judge, judge_memory, ratio, row, table


def faces() -> None:
    _faces_against_regions()
    _adjacency_against_the_plain_list()
    _edges_against_vertices()
    _walls_against_the_plain_list()
    _against_peers()


def _judge_pair(name: str, jobs: list[Job], most: int) -> list[Run]:
    ours, plain = medians(jobs, 3, seconds=3)
    judge(name, f"{ours} and {plain}", ours.seconds / plain.seconds, most=most)
    return [ours, plain]


def _faces_against_regions() -> None:
    table("input", "`faces` and `regions`", "ratio", "target")
    for name, ine in (
        ("n = 200, d = 4, ±500", generic(200, 4, 500)),
        ("n = 50, d = 6, ±9", generic(50, 6, 9)),
        ("n = 22, d = 12, ±9", generic(22, 12, 9)),
        ("n = 40, d = 6, 17 digits", doubles(40, 6)),
        ("n = 40, d = 6, ±1", generic(40, 6, 1)),
        ("Resonance, d = 6", named("resonance", 6)),
        ("Catalan, d = 6", named("catalan", 6)),
        ("Shi, d = 7", named("shi", 7)),
        ("Braid, d = 10", named("braid", 10)),
    ):
        jobs = [after_imports("faces", ine), after_imports("regions", ine)]
        ours, plain = _judge_pair(name, jobs, 20)
        agree(ours.printed.split()[-1], plain)
    peaks = [zerove("faces", generic(n, 4, 100))() for n in (100, 178)]
    judge_memory("Ten times the faces: memory", *peaks)


def _to_files(*arguments: object) -> Job:
    """Runs a command that writes files called out.*, and deletes them afterwards."""
    command = after_imports(*arguments, "-q")

    def job() -> Run:
        result = command()
        for path in Path().glob("out.*"):
            os.unlink(path)
        return result

    return job


def _adjacency_against_the_plain_list() -> None:
    table("input", "`enumerate` with and without `--adjacency`", "ratio", "target")
    for name, ine, *options in (
        ("n = 1,500, d = 2, ±1,000", generic(1500, 2, 1000)),
        ("n = 70, d = 4, ±100", generic(70, 4, 100)),
        ("n = 30, d = 6, ±10", generic(30, 6, 10)),
        ("n = 100, d = 3, 17 digits", doubles(100, 3)),
        ("Catalan, d = 6", named("catalan", 6)),
        ("Permutahedron, n = 8", write("perm.ine", made.permutahedron(8)), "--feasible"),
        ("Metric polytope, n = 6", write("metric.ine", made.metric(6)), "--feasible"),
    ):
        plain = ("enumerate", ine, "-o", "out.ext", *options)
        _judge_pair(name, [_to_files(*plain, "--adjacency"), _to_files(*plain)], 5)


def _edges_against_vertices() -> None:
    table("input", "`edges` and `vertices`", "ratio", "target")
    for n, d in ((500, 2), (40, 4), (20, 6)):
        jobs = [peer("iterate_zerove", name, generic(n, d, 100)) for name in ("edges", "vertices")]
        _judge_pair(f"n = {n}, d = {d}, ±100", jobs, 5)


def _walls_against_the_plain_list() -> None:
    table("input", "`regions --list` with and without `--walls`", "ratio", "target")
    for n, d, *box in ((400, 2), (36, 4), (18, 7), (15, 11), (100, 3, "--box", "-1:1")):
        plain = ("regions", generic(n, d, 100), "--list", "-o", "out.csv", *box)
        name = f"n = {n}, d = {d}, ±100" + (", in the box ±1" if box else "")
        _judge_pair(name, [_to_files(*plain, "--walls"), _to_files(*plain)], 5)


def _against_peers() -> None:
    table("input", "found", "zerove", "peer", "time", "ratio", "target")
    ine, small = generic(9, 4, 10), named("resonance", 2)
    jobs = [peer("faces_zerove", ine, small), peer("faces_sage", ine, small, limit=40)]
    _compare("n = 9, d = 4, ±10", "faces", "SageMath's `face_vector`", jobs, 1000)
    for name, rows in (
        ("Cyclic, n = 20, d = 8", made.cyclic(20, 8)),
        ("Integers, n = 40, d = 6", made.integers(40, 6)),
    ):
        ine = write("polytope.ine", rows)
        ours = peer("adjacency_zerove", ine)
        for tool, arithmetic in (("`cdd.gmp`", "exact"), ("`cdd` in doubles", "doubles")):
            if arithmetic == "exact" or "Cyclic" not in name:  # Doubles cannot hold its minors.
                _compare(
                    name,
                    "edges",
                    tool,
                    [ours, peer("adjacency_cdd", ine, arithmetic, limit=20)],
                    10,
                )


def _compare(name: str, unit: str, tool: str, jobs: list[Job], least: int) -> None:
    ours, theirs = medians(jobs, 3, seconds=5)
    agree(ours.printed, theirs)
    found = f"{int(ours.printed):,} {unit}"
    row(name, found, ours, tool, theirs, ratio(theirs, ours, least), f"≥ {least:,}")
