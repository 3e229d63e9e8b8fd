"""Flats against SageMath, and faces with symmetry against the plain count."""

import json

from inputs import generic, named, write
from measure import after_imports, medians, peer, zerove
from tables import agree, judge, judge_memory, ratio, row, table
from zerove import generate


def flats() -> None:
    _against_sage()
    _faces_with_symmetry()


def _root_system(name: str) -> str:
    return write(f"{name}.ine", generate("coxeter", int(name[1]), type=name[0]).rows)


def _against_sage() -> None:
    table("input", "flats", "`flats()`", "SageMath's `intersection_poset`", "ratio", "target")
    small = named("resonance", 2)
    for name, ine in (
        ("n = 10, d = 4, ±10", generic(10, 4, 10)),
        ("F4", _root_system("F4")),
        ("E6", _root_system("E6")),
    ):
        jobs = [peer("flats_zerove", ine, small), peer("flats_sage", ine, small, limit=30)]
        ours, theirs = medians(jobs, 3, seconds=3)
        agree(ours.printed, theirs)
        row(name, f"{int(ours.printed):,}", ours, theirs, ratio(theirs, ours, 100), "≥ 100")

    table("job", "measured", "ratio", "target")
    lists = [zerove("flats", generic(n, 4, 100), "-q", "-o", "/dev/null")() for n in (80, 142)]
    judge_memory("Ten times the flats: memory", *lists)


def _faces_with_symmetry() -> None:
    table("input", "`faces` with and without `--symmetry`", "ratio", "target")
    for name, ine, most in (
        ("E7", _root_system("E7"), 0.5),
        ("Threshold, d = 6", named("threshold", 6), 0.1),
        ("Braid, d = 10", named("braid", 10), 0.1),
        ("Cube, d = 200", named("cube", 200), 3),
        ("n = 50, d = 6, ±9", generic(50, 6, 9), 1.5),
    ):
        jobs = [after_imports("faces", ine, "--symmetry"), after_imports("faces", ine)]
        ours, plain = medians(jobs, 3, seconds=2)
        agree(ours.printed, plain)
        judge(name, f"{ours} and {plain}", ours.seconds / plain.seconds, most=most)

    table("job", "flats", "whole process")
    for name, ine in (("E8", _root_system("E8")), ("Resonance, d = 8", named("resonance", 8))):
        counted = zerove("faces", ine, "--symmetry", "--json")()
        total = sum(map(int, json.loads(counted.printed)["flats"]))
        row(f"`faces --symmetry` of {name}", f"{total:,}", counted)
