"""The maps of a network's regions, against the count of those regions.

As a script, it runs one of the jobs below, as peers.py does.
"""

import gc
import marshal
from collections.abc import Callable
from pathlib import Path
from typing import Any

from inputs import network
from measure import medians, peer
from peers import Work, time_one
from tables import agree, missed, row, table

WIDTHS = [(2, 32, 32, 32, 1), (2, 64, 64, 64, 10), (2, *[128] * 4, 1), (3, 24, 24, 24, 1)]
WIDTHS += [(4, 14, 14, 1)]
MOST_COUNTS = 5
_SAVED = "regions.marshal"


def region_maps() -> None:
    """The time for Python's objects is that in which `marshal` loads the same tuples."""
    last = f"(maps − objects) / count ≤ {MOST_COUNTS}"
    table("network", "regions", "count, `jobs=1`", "`relu.regions`", "Python's objects", last)
    for widths in WIDTHS:
        model = network(*widths)
        peer("save", model, script="region_maps.py")()
        jobs = [peer(job, model, script="region_maps.py") for job in ("count", "maps", "objects")]
        counted, listed, loaded = medians(jobs, 3, seconds=6)
        agree(counted.printed, listed, loaded)
        ratio = (listed.seconds - loaded.seconds) / counted.seconds
        name, verdict = " → ".join(map(str, widths)), f"{ratio:.1f}×{missed(ratio <= MOST_COUNTS)}"
        row(name, f"{int(counted.printed):,}", counted, listed, loaded, verdict)


def _asking(function: str, path: str) -> Callable[[], Any]:
    """Returns a call of this function of `relu`. The weights have been read and converted."""
    from zerove import relu

    model, ask = relu.read(path, activation="relu"), getattr(relu, function)
    relu.count_regions(model, box=(0, 0))
    gc.disable()  # It would take longer over the tuples of `marshal`, and so flatter the maps.
    return lambda: ask(model, box=(-1, 1), jobs=1)


def count(path: str) -> Work:
    return _asking("count_regions", path)


def maps(path: str) -> Work:
    regions = _asking("regions", path)
    return lambda: len(list(regions()))


def save(path: str) -> Work:
    """This has a process of its own, so that `objects` starts with fresh memory as `maps` does."""
    data = marshal.dumps(list(map(tuple, _asking("regions", path)())))
    return lambda: Path(_SAVED).write_bytes(data)


def objects(path: str) -> Work:
    data = Path(_SAVED).read_bytes()
    gc.disable()
    return lambda: len(marshal.loads(data))


if __name__ == "__main__":
    time_one(globals())
