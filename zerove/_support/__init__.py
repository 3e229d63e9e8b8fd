"""Errors, messages and process control, for all parts of zerove. Nothing here knows geometry.

`report` tells the user something, `child` runs a generator in another process, and `cancellation`
stops work that has taken too long or is no longer wanted. `machine` knows the cores and the memory.
`notebook` makes the summaries that a notebook shows, and `options` checks a caller's options.
"""

from . import cancellation, child, machine, notebook, report
from .errors import (
    CheckFailed,
    InputError,
    MissingExtra,
    RoundingError,
    causes,
    lacks_memory,
    require,
)
from .floating_point import DOUBLE_OVERFLOW, in_default_environment
from .options import refuse_options, whole_number
from .report import Reading, Reporter
from .sorting import sorted_in_steps
from .version import __version__
from .wording import about, abridged, counted, duration, listed, plural, printable, size

__all__ = [
    "DOUBLE_OVERFLOW",
    "CheckFailed",
    "InputError",
    "MissingExtra",
    "Reading",
    "Reporter",
    "RoundingError",
    "__version__",
    "about",
    "abridged",
    "cancellation",
    "causes",
    "child",
    "counted",
    "duration",
    "in_default_environment",
    "lacks_memory",
    "listed",
    "machine",
    "notebook",
    "plural",
    "printable",
    "refuse_options",
    "report",
    "require",
    "size",
    "sorted_in_steps",
    "whole_number",
]
