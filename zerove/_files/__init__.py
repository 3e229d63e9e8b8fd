"""Opens output files so that nothing is lost, and no name promises what its file does not hold.

`outputs` has the files themselves, which are never left half written. `inputs` knows the files
that must not be replaced, `companions` those that go beside an output, and `suffixes` what a name
says about the format.
"""

from . import inputs, permissions, suffixes
from .outputs import File, Output, checkpoint_of, opened, save, write_all

__all__ = [
    "File",
    "Output",
    "checkpoint_of",
    "inputs",
    "opened",
    "permissions",
    "save",
    "suffixes",
    "write_all",
]
