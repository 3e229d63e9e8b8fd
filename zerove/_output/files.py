"""Where results go. A file appears under its name whole, or not at all."""

from __future__ import annotations

import errno
import fcntl
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from .._support import InputError

_STANDARD = {"-": 1, "/dev/stdout": 1, "/dev/stderr": 2}


class Output:
    """Standard output, a device or a pipe: written once, from start to end."""

    def __init__(self, name: str, descriptor: int) -> None:
        self.name, self.descriptor = name, descriptor
        self.size = 0

    def write(self, data: bytes | memoryview) -> None:
        rest = memoryview(data)
        while rest:
            try:
                rest = rest[os.write(self.descriptor, rest) :]
            except BlockingIOError:  # the reader left the pipe in non-blocking mode
                import select

                select.select([], [self.descriptor], [])
            except OSError as error:
                raise _named(error, self.name) from None
        self.size += len(data)

    def commit(self) -> None:
        """Says that all is written."""

    def close(self) -> None:
        os.close(self.descriptor)


class File(Output):
    """Written as NAME.partial under a lock, and renamed by `commit`."""

    def __init__(self, name: str, inputs: list[os.stat_result], resume: bool, stem: str) -> None:
        self.path = os.path.realpath(name)
        stem = stem or self.path
        self.partial, self.checkpoint = stem + ".partial", stem + ".checkpoint"
        for path in (self.path, self.partial, self.checkpoint):
            with suppress(FileNotFoundError):
                _refuse_input(name, os.stat(path), inputs)
        if os.path.exists(self.path) and not os.access(self.path, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        super().__init__(name, _locked(self.partial, name))
        self.keep = os.path.exists(self.checkpoint)  # whether the partial file outlives a failure
        if self.keep and not resume:
            self.keep = os.fstat(self.descriptor).st_size > 0
            self.close()
            raise InputError(
                f"{name} has an unfinished run: finish it with 'enumerate --resume',"
                f" or delete {self.checkpoint} to start again"
            )

    def cut_to(self, size: int) -> None:
        if os.fstat(self.descriptor).st_size > size:  # ext4 flushes a file that was emptied
            os.ftruncate(self.descriptor, size)
        self.size = os.lseek(self.descriptor, size, os.SEEK_SET)

    def rewrite_head(self, head: bytes) -> None:
        size = self.size
        os.lseek(self.descriptor, 0, os.SEEK_SET)
        self.write(head)
        self.cut_to(size)

    def sync(self) -> None:
        try:
            os.fsync(self.descriptor)
        except OSError as error:
            raise _named(error, self.name) from None

    def commit(self) -> None:
        self.cut_to(self.size)
        with suppress(FileNotFoundError, PermissionError):
            os.fchmod(self.descriptor, stat.S_IMODE(os.stat(self.path).st_mode))
        os.close(os.dup(self.descriptor))  # network file systems report a full disk on close
        self.keep = True
        os.replace(self.partial, self.path)

    def close(self) -> None:
        if not self.keep:
            with suppress(OSError):
                os.unlink(self.partial)
        super().close()


def _named(error: OSError, name: str) -> OSError:
    return OSError(error.errno, error.strerror, name)


def _refuse_input(name: str, target: os.stat_result, inputs: list[os.stat_result]) -> None:
    if stat.S_ISREG(target.st_mode) and any(os.path.samestat(target, other) for other in inputs):
        raise InputError(f"refusing to write {name}: that would overwrite the input")


def _locked(partial: str, name: str) -> int:
    while True:
        descriptor = os.open(partial, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o666)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            os.close(descriptor)
            if isinstance(error, BlockingIOError):
                raise InputError(f"another run is writing {name}") from None
            raise OSError(error.errno, f"cannot lock the file ({error.strerror})") from None
        # The run before may have renamed or deleted the file just as we opened it.
        with suppress(FileNotFoundError):
            if os.path.samestat(os.fstat(descriptor), os.stat(partial)):
                return descriptor
        os.close(descriptor)


def _descriptor_of(name: str) -> int | None:
    folder, last = os.path.split(name)
    if folder in ("/dev/fd", "/proc/self/fd") and last.isdigit():
        return int(last)
    return _STANDARD.get(name)


def _open(name: str, inputs: list[os.stat_result], resume: bool, stem: str) -> Output:
    if (descriptor := _descriptor_of(name)) is not None:
        label = "standard output" if descriptor == 1 else name
        _refuse_input(label, os.fstat(descriptor), inputs)
        return Output(label, os.dup(descriptor))
    if os.path.isdir(name) or not os.path.basename(name):
        raise InputError(f"cannot write {name!r}: that names a folder")
    if os.path.exists(name) and not os.path.isfile(name):
        return Output(name, os.open(name, os.O_WRONLY))
    if not os.path.isdir(folder := os.path.dirname(os.path.realpath(name))):
        raise InputError(f"cannot write {name}: there is no folder {folder}")
    return File(name, inputs, resume, stem)


@contextmanager
def opened(
    name: str | None, inputs: Iterable[str] = (), resume: bool = False, stem: str = ""
) -> Iterator[Output]:
    """The output `name`, refused if it is one of `inputs`. "-" is a standard stream.

    `stem` replaces `name` in the names of the working files.
    """
    sources = []
    for source in inputs:
        with suppress(OSError):
            sources.append(os.fstat(0) if source == "-" else os.stat(source))
    name = "-" if name is None else name
    try:
        output = _open(name, sources, resume, stem)
    except OSError as error:
        raise _named(error, name) from None
    try:
        yield output
    finally:
        output.close()


def save(name: str | None, data: Iterable[bytes], inputs: Iterable[str] = ()) -> None:
    with opened(name, inputs) as output:
        for piece in data:
            output.write(piece)
        output.commit()
