"""Measures the work that the reading thread does alone: `serial_part.py INE OUTPUT OPTION...`.

OUTPUT is the name of a file, or `array` for `vertex_array`. Within `Run.next`, the reading thread
does tasks and chores that any other thread could do. All else that it does is *serial*, and no
number of cores makes the job shorter than that. The last line printed has the seconds of processor
time of the serial part and of the whole job.
"""

import sys
import time
from pathlib import Path
from typing import Any

import zerove
from zerove import _kernel
from zerove_cli.group import zerove as command


class TimedRun(_kernel.Run):
    shared_seconds = 0.0

    def next(self) -> Any:
        began = time.thread_time()
        batch = super().next()
        TimedRun.shared_seconds += time.thread_time() - began
        return batch


def seconds_for(ine: str, output: str, *options: str) -> tuple[float, float]:
    TimedRun.shared_seconds = 0
    own, whole = time.thread_time(), time.process_time()
    # The array is kept until the end, since freeing it is no part of the job.
    if output == "array":
        _array = zerove.vertex_array(zerove.read(ine), jobs=2)
    else:
        command(["enumerate", ine, "-q", "-j", "2", "-o", output, *options], standalone_mode=False)
    return time.thread_time() - own - TimedRun.shared_seconds, time.process_time() - whole


if __name__ == "__main__":
    _kernel.Run = TimedRun  # type: ignore[misc]
    # The first run imports whatever the job needs.
    for ine in (str(Path(__file__).parent.parent / "examples/toy.ine"), sys.argv[1]):
        seconds = seconds_for(ine, *sys.argv[2:])
        for path in (Path(sys.argv[2]), Path(sys.argv[2]).with_suffix(".ecd")):
            path.unlink(missing_ok=True)
    print(*seconds)
