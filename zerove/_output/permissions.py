"""Gives a new file the owner, group and mode of the one that it stands in for."""

import os
import stat
from contextlib import suppress

PRIVATE = 0o600  # what such a file starts with, since a reader may keep it open


def of(path: str) -> os.stat_result | None:
    try:
        return os.stat(path)
    except FileNotFoundError:
        return None


def copy(model: os.stat_result, descriptor: int, working: bool = False) -> None:
    """As far as the system allows. A `working` file stays open to its owner, who may resume it."""
    mode = model.st_mode & 0o777 | PRIVATE if working else stat.S_IMODE(model.st_mode)
    for owner, group in ((-1, model.st_gid), (model.st_uid, -1)):
        with suppress(OSError):
            os.fchown(descriptor, owner, group)
    if os.fstat(descriptor).st_gid != model.st_gid:  # this group had only the rights of others
        mode &= ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3
    with suppress(PermissionError):
        os.fchmod(descriptor, mode)
