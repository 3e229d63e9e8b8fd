"""Runs several algorithms on one arrangement, each in a process of its own."""

from __future__ import annotations

import resource
import sys
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from .. import backends
from .._geometry import Arrangement, Query, Row, Selection, primitive
from .._search import Method, choose
from .._support import MissingExtra, child
from ..backends._batches import Batch, for_python, parse
from .claims import show

BASELINE = "zero-paper"
_CDD_ROWS, _CDD_VERTICES = 100, 2_000  # the reference should not take longer than what it checks
_CDD_SECONDS = 30.0


@dataclass
class Measurement:
    algo: str
    finished: bool = False
    seconds: float = 0.0
    peak_bytes: int = 0
    counters: dict[str, int] = field(default_factory=dict)  # empty if the backend keeps none
    vertices: int = 0
    trace: list[tuple[float, int]] = field(default_factory=list)  # seconds, and vertices by then


@dataclass
class Comparison:
    measurements: list[Measurement]
    compared: list[str]  # whose vertex sets were compared
    witness: str | None


def _peak_bytes() -> int:
    status = Path("/proc/self/status")
    if status.exists():  # Linux's getrusage would include the parent's peak
        return 1024 * int(status.read_text().split("VmHWM:")[1].split()[0])
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else 1024 * peak


def _timed(algo: str, arrangement: Arrangement) -> Iterator[tuple[float, Batch] | Measurement]:
    """Runs in the child, on one thread. The clock stands still while a batch is handed over."""
    enumeration = choose(Query(arrangement, Selection()), Method(algo, jobs=1))
    seconds, resumed = 0.0, time.perf_counter()
    for batch in enumeration.batches(for_python(False)):
        seconds += time.perf_counter() - resumed
        yield seconds, Batch(bytes(batch.data), batch.vertices)
        resumed = time.perf_counter()
    seconds += time.perf_counter() - resumed
    counters = vars(enumeration.counters)
    yield Measurement(
        algo, True, seconds, _peak_bytes(), counters if any(counters.values()) else {}
    )


def measure(
    algo: str, arrangement: Arrangement, timeout: float | None
) -> tuple[Measurement, Counter[Row]]:
    measurement, trace = Measurement(algo, seconds=timeout or 0.0), [(0.0, 0)]
    batches = []
    try:
        for message in child.stream(_timed, algo, arrangement, timeout=timeout):
            if isinstance(message, Measurement):
                measurement = message
            else:
                seconds, batch = message
                batches.append(batch)
                trace.append((seconds, trace[-1][1] + batch.vertices))
    except TimeoutError:
        pass
    measurement.vertices = trace[-1][1]
    measurement.trace = [*trace, (measurement.seconds, measurement.vertices)]
    found = parse(batches if measurement.finished else [])
    return measurement, Counter(primitive(point.homogeneous) for point in found)


def _witness(sets: dict[str, Counter[Row]]) -> str | None:
    for algo, points in sets.items():
        if points and max(points.values()) > 1:
            return f"{algo} repeats {show(points.most_common(1)[0][0])}"
        for other, others in sets.items():
            if only := points.keys() - others.keys():
                return f"{algo} finds {show(min(only))}, and {other} does not"
    return None


def lineup(algos: list[str]) -> list[str]:
    """`zero` brings its Python twin, so that C++ is not taken for a better pivot rule."""
    if "zero" in algos and BASELINE not in algos:
        algos = [*algos]
        algos.insert(algos.index("zero") + 1, BASELINE)
    for algo in algos:
        if algo != "zero":
            backends._load(algo)
    return list(dict.fromkeys(algos))


def compare(arrangement: Arrangement, algos: list[str], timeout: float | None) -> Comparison:
    runs = [measure(algo, arrangement, timeout) for algo in algos]
    sets = {run.algo: points for run, points in runs if run.finished}
    size = max(map(len, sets.values()), default=0)
    if sets and "cdd" not in algos and size <= _CDD_VERTICES and len(arrangement.rows) <= _CDD_ROWS:
        try:
            reference, points = measure(
                "cdd", arrangement, min(timeout or _CDD_SECONDS, _CDD_SECONDS)
            )
        except MissingExtra:
            pass
        else:
            if reference.finished:
                sets["cdd"] = points
    return Comparison([run for run, _ in runs], list(sets) if len(sets) > 1 else [], _witness(sets))
