"""The region with the fewest negative signs, beside the count of regions and beside HiGHS."""

import numpy as np

from inputs import generic, write
from measure import after_imports, medians, peer
from tables import judge, ratio, row, table
from zerove._geometry import families

_PEER_SECONDS = 20


def best_region() -> None:
    _against_the_count()
    _against_highs()


def _samples(n: int, d: int, wrong: int) -> str:
    """Writes the rows of a classifier for Gaussian doubles, with some of the labels changed."""
    rng = np.random.default_rng(0)
    samples = np.c_[np.ones(n), rng.normal(size=(n, d))]
    labels = np.sign(samples @ np.r_[0.3, rng.normal(size=d)])
    labels[:wrong] *= -1
    rows = labels[:, None] * np.c_[np.zeros(n), samples]
    return write(f"samples-{n}-{d}-{wrong}.ine", rows.tolist())


def _against_the_count() -> None:
    table("input", "`regions --best` and `regions`", "ratio", "target")
    signs = families.integers(seed=0, bound=1000)
    cube = [each if next(signs) > 0 else [-x for x in each] for each in families.threshold(6)]
    for name, ine in (
        ("n = 60, d = 4, ±99", generic(60, 4, 99)),
        ("3,000 points, d = 2, 10% noise", _samples(3000, 2, 300)),
        ("300 points, d = 3, 10% noise", _samples(300, 3, 30)),
        ("100 points, d = 5, 10% noise", _samples(100, 5, 10)),
        ("100 points, d = 5, random labels", _samples(100, 5, 50)),
        ("The 6-cube's corners, random labels", write("labelled-cube.ine", cube)),
    ):
        jobs = [after_imports("regions", ine, "-q", *more) for more in (["--best"], [])]
        best, count = medians(jobs, 3, seconds=1)
        judge(name, f"{best} and {count}", best.seconds / count.seconds, most=20)


def _against_highs() -> None:
    table("points", "d", "wrong labels", "mistakes", "`--best`", "HiGHS", "its mistakes", "ratio")
    for n, d, wrong in (300, 3, 30), (100, 5, 10), (60, 7, 2):
        ine = _samples(n, d, wrong)
        [ours] = medians([after_imports("regions", ine, "--best", "-q")], 3, seconds=1)
        theirs = peer("best_highs", ine, limit=_PEER_SECONDS)()
        mistakes = ours.printed.partition(",")[0].count("-")
        # HiGHS needs a margin, and so may make more mistakes. It can never make fewer.
        if not theirs.timed_out and int(theirs.printed) < mistakes:
            raise SystemExit(f"zerove makes {mistakes} mistakes, and HiGHS {theirs.printed}")
        times = ratio(theirs, ours) if theirs.seconds > ours.seconds else ""
        times = times or f"HiGHS is {ratio(ours, theirs)} as fast"
        row(n, d, wrong, mistakes, ours, theirs, theirs.printed, times)
