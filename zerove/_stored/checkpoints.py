"""Lets a run to a file go on after it was killed. The manual gives the file format."""

import json
import os
import threading
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import NamedTuple, Self
from zlib import crc32

from zerove_formats import numbers

from .._bridge import Position, tallies
from .._files import File, checkpoint_of, permissions
from .._support import InputError, report
from .parts import about_generators

VERSION = 2  # Version 1 had no tally.
_SECONDS = 1.5  # The time between two saves.
_CHECKED_BYTES = 4096  # A checkpoint holds a checksum of this many bytes at the end of each file.
_DRAFT_FLAGS = os.O_WRONLY | os.O_CREAT | os.O_TRUNC | os.O_NOFOLLOW


class Mark(NamedTuple):
    """A position in the search. All rows before it are in the first `sizes` bytes of the files."""

    position: Position
    sizes: list[int]


def is_of_the_zero_tree(output: str) -> bool:
    """Says whether this output has a checkpoint that names no other tree."""
    try:
        with open(checkpoint_of(output), "rb") as stream:
            return "tree" not in json.load(stream)["run"]
    except (OSError, ValueError, KeyError, TypeError):
        return False  # If there is a checkpoint, restoring it will say what is wrong.


class Checkpoints:
    """Saves the latest position now and then, on a thread of its own.

    A run that ends before the first save never waits for the disk. `identity` returns the input
    and the options that decide the files' bytes. A checkpoint is restored only if those agree.
    """

    def __init__(self, files: list[File], identity: Callable[[], dict[str, object]]) -> None:
        self._files, self._identity = files, identity
        self._path = files[0].checkpoint
        self._draft = self._path + ".new"
        self._latest: Mark | None = None
        self._failure: BaseException | None = None
        self._stopping = threading.Event()
        self._thread: threading.Thread | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if not error:
            self._finish()
            return
        self.stop()
        is_a_signal = not isinstance(error, Exception)
        # Another output of the same run may have given the advice already.
        if is_a_signal and os.path.exists(self._path) and not hasattr(error, "__notes__"):
            error.add_note("run the same command with --resume to go on from its checkpoint")

    def restore(self) -> Position | None:
        """If there is a checkpoint, cuts the files back to it and returns its position."""
        if not os.path.exists(self._path):
            return None
        for file in self._files:  # If the checkpoint is refused, the work so far must not be lost.
            file.keep = os.fstat(file.descriptor).st_size > 0
        mark, tails = self._read()
        if len(mark.sizes) != len(self._files) or self._tails(mark) != tails:
            raise self._refusal(f"does not match {' and '.join(f.partial for f in self._files)}")
        for file, size in zip(self._files, mark.sizes):
            file.cut_to(size)
        report.status(f"resuming {self._files[0].name} from the checkpoint")
        return mark.position

    def _read(self) -> tuple[Mark, object]:
        """Returns the stored mark, and the checksums that were stored with it."""
        try:
            with open(self._path, "rb") as stream:
                stored = json.load(stream)
            if stored["version"] not in (1, VERSION):
                raise self._refusal(
                    f"has version {stored['version']!r:.20}: it is damaged, or from a newer zerove"
                )
            run, ours = dict(stored["run"]), self._identity()
            if differing := [key for key in ours | run if run.get(key) != ours.get(key)]:
                groups = run.get("symmetries"), ours.get("symmetries")
                why = about_generators(*groups) if "symmetries" in differing else ""
                raise self._refusal(f"is from a run with other {' and '.join(differing)}{why}")
            place, found, sizes = list(stored["place"]), stored["vertices"], list(stored["sizes"])
            tally = tallies.parse(" ".join(stored["tally"])) if stored["version"] > 1 else ()
            are_counts = all(type(x) is int and x >= 0 for x in [*place, found, *sizes])
            if are_counts and max(place) < 2**31:  # The kernel holds a place in 32-bit integers.
                return Mark(Position(place, found, tally), sizes), stored["tails"]
        except InputError:
            raise
        except (ValueError, KeyError, TypeError):
            pass
        raise self._refusal("is damaged")

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"the checkpoint {self._path} {cause}; delete it to start again")

    def _tails(self, mark: Mark) -> list[int]:
        """Returns checksums of the last bytes before the mark, to tie a checkpoint to its files."""
        checksums = []
        for file, size in zip(self._files, mark.sizes):
            start = max(0, size - _CHECKED_BYTES)
            checksums.append(crc32(os.pread(file.descriptor, size - start, start)))
        return checksums

    def record(self, position: Position) -> None:
        """Says that the files now hold all rows before this position."""
        if self._failure:
            raise self._failure
        self._latest = Mark(position, [file.size for file in self._files])
        if not self._thread:
            thread = threading.Thread(target=self._keep_saving, name="checkpoints")
            try:
                thread.start()
            except RuntimeError:  # There is no memory for the thread's stack.
                raise MemoryError from None
            self._thread = thread

    def _keep_saving(self) -> None:
        saved = None
        due = monotonic() + _SECONDS
        try:
            while not self._stopping.wait(due - monotonic()):
                due = monotonic() + _SECONDS
                if (mark := self._latest) and mark is not saved:
                    self._save(mark)
                    saved = mark
        except BaseException as error:
            self._failure = error

    def _save(self, mark: Mark) -> None:
        for file in self._files:
            file.sync()
        place, found, tally, _ = mark.position
        stored = {
            "version": VERSION,
            "run": {key: value for key, value in self._identity().items() if value is not None},
            "place": place,
            "vertices": found,
            "sizes": mark.sizes,
            "tally": [*map(numbers.show, tally)],
        }
        try:
            descriptor = os.open(self._draft, _DRAFT_FLAGS, permissions.PRIVATE)
            with open(descriptor, "w") as stream:
                permissions.copy(os.fstat(self._files[0].descriptor), descriptor)
                json.dump(stored | {"tails": self._tails(mark)}, stream)
                stream.flush()
                os.fsync(stream.fileno())
        except OSError as error:
            raise OSError(error.errno, error.strerror, self._path) from None
        os.replace(self._draft, self._path)
        for file in self._files:  # From now on, a failure leaves files that can be resumed.
            file.keep = True

    def stop(self) -> None:
        """Saves no more checkpoints. The last one stays until the block ends."""
        self._stopping.set()
        if self._thread:
            self._thread.join()
        with suppress(FileNotFoundError):
            os.unlink(self._draft)

    def _finish(self) -> None:
        """Deletes the checkpoint, after making sure that the files' data is on the disk."""
        self.stop()
        if self._failure:
            raise self._failure
        if os.path.exists(self._path):
            for file in self._files:
                file.sync()
            os.unlink(self._path)
