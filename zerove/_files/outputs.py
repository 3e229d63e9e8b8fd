"""The outputs that results go to. A file gets its name only once it is complete."""

from __future__ import annotations

import errno
import fcntl
import io
import os
import re
import select
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress

from .._support import InputError
from . import companions, inputs, permissions

_STANDARD = {"-": 1, "/dev/stdout": 1, "/dev/stderr": 2}
_MOST_LINKS = 40  # Linux follows no more symbolic links than this.
_CHECKPOINT = ".checkpoint"
_being_written: set[str] = set()  # The paths of the Files that this process has open.


def write_all(stream: io.RawIOBase, data: bytes | memoryview) -> None:
    """Writes to an unbuffered stream, which may take only a part of the data in each call."""
    rest = memoryview(data)
    while rest:
        if (written := stream.write(rest)) is None:  # A non-blocking stream is full.
            select.select([], [stream], [])
        else:
            rest = rest[written:]


class Output:
    """Standard output, a device or a pipe. It is written once, from start to end."""

    # A writer should gather this many bytes for `write_together`. A pipe's reader waits for none.
    gathered_bytes = 0

    def __init__(self, name: str, descriptor: int) -> None:
        self.name, self.descriptor = name, descriptor
        self.size = 0

    def write(self, data: bytes | memoryview) -> None:
        try:
            write_all(io.FileIO(self.descriptor, "w", closefd=False), data)
        except OSError as error:
            raise _named(error, self.name) from None
        self.size += len(data)

    def write_together(self, pieces: Sequence[bytes | memoryview]) -> None:
        for piece in pieces:
            self.write(piece)

    def commit(self) -> None:
        """Marks the output as complete."""

    def finish(self, pieces: Iterable[bytes]) -> None:
        """Writes the pieces, and commits the output."""
        for piece in pieces:
            self.write(piece)
        self.commit()

    def close(self) -> None:
        os.close(self.descriptor)


class File(Output):
    """A regular file. It is written as NAME.partial under a lock, and `commit` renames it.

    From the start it has the permissions of the file that it replaces. A *companion* is a second
    output beside the main one, such as an .ecd. If it replaces no file, it gets the permissions
    of the main output.
    """

    # Only one thread at a time can write to a file, so the search's threads cannot share that work.
    # It takes less time in large writes, for which Linux makes larger pages.
    gathered_bytes = 1 << 20

    def __init__(self, name: str, resume: bool, companion_of: File | None) -> None:
        self.path = os.path.realpath(name)
        if self.path in _being_written:
            raise InputError(f"two outputs of this run would both be {name}")
        # A companion's partial file is named after the main output, whose checkpoint covers it.
        stem = companion_of.path + os.path.splitext(name)[1] if companion_of else self.path
        self.partial, self.checkpoint = stem + ".partial", stem + _CHECKPOINT
        inputs.refuse_paths(name, self.path, self.partial, self.checkpoint)
        if os.path.exists(self.path) and not os.access(self.path, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        # The template is the file whose owner, group and mode this one gets.
        inherited = companion_of.template if companion_of else None
        self.template: os.stat_result | None = permissions.of(self.path) or inherited
        mode = permissions.PRIVATE if self.template else 0o666
        super().__init__(name, _locked(self.partial, name, mode))
        if self.template:
            permissions.copy(self.template, self.descriptor, working=True)
        _being_written.add(self.path)
        self.keep = os.path.exists(self.checkpoint)  # Whether a failure leaves the partial file.
        if self.keep and not resume:
            self.keep = os.fstat(self.descriptor).st_size > 0
            self.close()
            raise InputError(
                f"{name} has an unfinished run: finish it with `resume`,"
                f" or delete {self.checkpoint} to start again"
            )

    @contextmanager
    def companion(self, suffix: str) -> Iterator[File]:
        """Opens the .ecd, .ead or .icd of this file."""
        name = companions.name_beside(self.name, suffix)
        with opened(name, companion_of=self) as file:
            if not isinstance(file, File):
                raise InputError(f"cannot write {name}: it is not a regular file")
            file.keep = self.keep  # One checkpoint stands for both files.
            yield file

    def write_together(self, pieces: Sequence[bytes | memoryview]) -> None:
        """Writes a few pieces in one system call, without joining them."""
        if len(pieces) < 2:
            return super().write_together(pieces)
        try:
            written = os.writev(self.descriptor, pieces)
        except OSError as error:
            raise _named(error, self.name) from None
        self.size += written
        if written < sum(map(len, pieces)):
            self.write(b"".join(pieces)[written:])

    def cut_to(self, size: int) -> None:
        """Drops all but the first `size` bytes. The next write goes right after them."""
        # Truncating is avoided where it changes nothing, since ext4 then flushes the file on close.
        if os.fstat(self.descriptor).st_size > size:
            os.ftruncate(self.descriptor, size)
        self.size = os.lseek(self.descriptor, size, os.SEEK_SET)

    def rewrite_head(self, head: bytes) -> None:
        """Overwrites the first bytes of the file, and leaves the rest as it is."""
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
        inputs.refuse_paths(self.name, self.path)  # Some inputs are read only during the run.
        self.cut_to(self.size)
        # The permissions of the file that is replaced may have changed during the run.
        if template := permissions.of(self.path) or self.template:
            permissions.copy(template, self.descriptor)
        os.close(os.dup(self.descriptor))  # A network file system reports a full disk on close.
        self.keep = True
        os.replace(self.partial, self.path)

    def close(self) -> None:
        """Releases the file, and deletes what was written unless `keep` is set."""
        _being_written.discard(self.path)
        if not self.keep:
            with suppress(OSError):
                os.unlink(self.partial)
        super().close()


def _named(error: OSError, name: str) -> OSError:
    return OSError(error.errno, error.strerror, name)


def _locked(partial: str, name: str, mode: int) -> int:
    """Opens and locks the partial file of the output `name`, and returns its descriptor."""
    while True:
        descriptor = os.open(partial, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, mode)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            os.close(descriptor)
            if isinstance(error, BlockingIOError):
                raise InputError(f"another run is writing {name}") from None
            raise OSError(error.errno, f"cannot lock the file ({error.strerror})") from None
        # An earlier run may have renamed or deleted the file just as we opened it. Then try again.
        with suppress(FileNotFoundError):
            if os.path.samestat(os.fstat(descriptor), os.stat(partial)):
                return descriptor
        os.close(descriptor)


def _descriptor_of(name: str) -> tuple[int, bool] | None:
    """Returns the descriptor that a name such as /dev/fd/3 leads to, or None if there is none.

    The number comes with a flag that says whether it belongs to this process or to another one.
    The links are followed one at a time. `realpath` would go on to the file behind the descriptor,
    and that file would then be replaced instead of written to.
    """
    if name in _STANDARD:
        return _STANDARD[name], True
    for _ in range(_MOST_LINKS + 1):
        folder, last = os.path.split(name)
        name = os.path.join(os.path.realpath(folder), last)
        if found := re.fullmatch(r"(/dev|/proc/\d+)(?:/task/\d+)?/fd/(\d{1,9})", name):
            return int(found[2]), found[1] in ("/dev", os.path.realpath("/proc/self"))
        if not os.path.islink(name):
            return None
        name = os.path.join(os.path.dirname(name), os.readlink(name))
    raise OSError(errno.ELOOP, os.strerror(errno.ELOOP))


def checkpoint_of(name: str) -> str:
    return os.path.realpath(name) + _CHECKPOINT


def _open(name: str, resume: bool, beside: Collection[str], companion_of: File | None) -> Output:
    match _descriptor_of(name):
        case descriptor, True:  # It is a descriptor of this process.
            label = "standard output" if descriptor == 1 else name
            inputs.refuse_to_replace(label, os.fstat(descriptor))
            return Output(label, os.dup(descriptor))
        case _, False:  # It is a descriptor of another process, which cannot be duplicated.
            inputs.refuse_to_replace(name, os.stat(name))
            return Output(name, os.open(name, os.O_WRONLY | os.O_APPEND))
    if os.path.isdir(name) or not os.path.basename(name):
        raise InputError(f"cannot write {name!r}: that names a folder")
    if os.path.exists(name) and not os.path.isfile(name):  # It is a device or a named pipe.
        return Output(name, os.open(name, os.O_WRONLY))
    if not os.path.isdir(folder := os.path.dirname(os.path.realpath(name))):
        raise InputError(f"cannot write {name}: there is no folder {folder}")
    if not companion_of:
        companions.refuse_leftovers(name, beside)
    return File(name, resume, companion_of)


@contextmanager
def opened(
    name: str | None,
    resume: bool = False,
    beside: Collection[str] = (),
    companion_of: File | None = None,
) -> Iterator[Output]:
    """Opens an output. As its `name`, "-" or None means standard output.

    `beside` has the suffixes of the companions that will be written with it.
    """
    name = "-" if name is None else name
    try:
        output = _open(name, resume, beside, companion_of)
    except OSError as error:
        raise _named(error, name) from None
    try:
        if resume and not isinstance(output, File):
            raise InputError("`resume` needs -o with the name of a file")
        yield output
    finally:
        output.close()


def save(name: str | None, data: Iterable[bytes]) -> None:
    with opened(name) as output:
        output.finish(data)
