"""Runs the kernel directly."""

from zerove import _kernel
from zerove._geometry import Problem
from zerove.backends._batches import COUNT, EXACT, Style
from zerove.backends._zero import Search

TEXT = Style(EXACT, "", " ", "\n")
WIDTHS = [0, 51, 63, 64, 127, 128]  # least bits: each arithmetic, with and without room to spare


def search_of(d, rows, bits=0, guards=()):
    return Search(Problem.whole(d, rows, list(guards)), bits)


def written(search, style=TEXT, ranges=None, grain=1e4, threads=1):
    run = _kernel.Run(
        search.tree, ranges or search.everything, style.compiled(), grain, int(grain) * 20, threads
    )
    return b"".join(batch.view() for batch in iter(run.next, None))


def counted(search):
    return sum(batch.vertices for batch in search.batches(COUNT, search.everything, 2))


def assert_lists(search, points):
    lines = written(search).decode().splitlines()
    assert sorted(lines) == sorted(" ".join(map(str, point)) for point in points)
    assert counted(search) == len(points)
