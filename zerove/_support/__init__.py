"""What every part needs, and that knows no geometry.

`child` runs a generator in another process, and is imported only where it is used.
"""

from .errors import CheckFailed, InputError, MissingExtra, causes, lacks_memory, require
from .reporter import Reading, Reporter
from .version import __version__
from .wording import counted, duration, plural

__all__ = [
    "CheckFailed",
    "InputError",
    "MissingExtra",
    "Reading",
    "Reporter",
    "__version__",
    "causes",
    "child",
    "counted",
    "duration",
    "lacks_memory",
    "plural",
    "require",
]
