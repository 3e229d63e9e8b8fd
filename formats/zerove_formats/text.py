"""Bytes as people save them, to lines of text. This is the only place that decodes."""

from __future__ import annotations

import codecs
import io
from collections.abc import Callable, Iterator
from itertools import chain
from typing import BinaryIO

from .errors import refusal

_CHUNK = 1 << 18
_GZIP = b"\x1f\x8b"
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
NPY, ZIP, XLS = b"\x93NUMPY", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class _Damaged(Exception):
    pass


def _chunks(stream: BinaryIO, most_bytes: float) -> Iterator[bytes]:
    first = stream.read(_CHUNK)
    chunks = chain([first], iter(lambda: stream.read(_CHUNK), b"") if len(first) == _CHUNK else [])
    size = 0
    for chunk in _inflated(chunks) if first.startswith(_GZIP) else chunks:
        size += len(chunk)
        if size > most_bytes:
            raise _Damaged(f"the text is longer than the limit of {most_bytes / 2**30:g} GiB")
        if chunk:
            yield chunk


def _inflated(chunks: Iterator[bytes]) -> Iterator[bytes]:
    import zlib

    member = zlib.decompressobj(wbits=31)
    try:
        for chunk in chunks:
            while chunk := chunk.lstrip(b"\0") if member.eof else chunk:
                if member.eof:
                    member = zlib.decompressobj(wbits=31)
                yield member.decompress(chunk, _CHUNK)
                chunk = member.unused_data if member.eof else member.unconsumed_tail
    except zlib.error as error:
        raise _Damaged(f"the gzip data is damaged ({error})") from None
    if not member.eof:
        raise _Damaged("the gzip data is cut short")


def _encoding(start: bytes) -> str:
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    # UTF-16 without a mark: every other byte of plain text is zero.
    even, odd = start[0:4096:2], start[1:4096:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return "utf-8"


def _decoded(chunks: Iterator[bytes]) -> Iterator[str]:
    first = next(chunks, b"")
    encoding = _encoding(first)
    # Bytes that are not UTF-8 are harmless in a comment, and no number takes them.
    errors = "surrogateescape" if encoding.startswith("utf-8") else "replace"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), True)
    for chunk in chain([first], chunks):
        # Latin-1's no-break space, and the mark of a second file that was appended.
        yield decoder.decode(chunk).replace("\udca0", " ").replace("\ufeff", " ")
    yield decoder.decode(b"", final=True) + "\n"


def as_windows_1252(line: str) -> str:
    """Gives a meaning to the bytes of a line that were not UTF-8."""
    return "".join(
        bytes([ord(c) - 0xDC00]).decode("cp1252", "replace") if "\udc80" <= c <= "\udcff" else c
        for c in line
    )


class Source:
    """A file that is read once, as lines or as bytes, and without its gzip.

    `start` holds enough of it to tell its kind.
    """

    # While set, it is offered the text at the start of each line, and `lines` skips what it takes.
    # It gives the position and the number of lines that it has reached.
    shortcut: Callable[[str, int], tuple[int, int]] | None = None

    def __init__(self, stream: BinaryIO, name: str, most_bytes: float) -> None:
        self.name, self._most_bytes = name, most_bytes
        self._chunks = _chunks(stream, most_bytes)
        self._held = bytearray()
        self._hold(1024)
        self.start = bytes(self._held)
        self.is_text = not self.start.startswith((NPY, ZIP, XLS))

    def _hold(self, size: int) -> None:
        try:
            while len(self._held) < size and (chunk := next(self._chunks, b"")):
                self._held += chunk
        except _Damaged as error:
            raise refusal(self.name, self._held.count(b"\n") + 1, str(error)) from None

    def read(self, size: int, /) -> bytes:
        self._hold(size)
        data = bytes(self._held[:size])
        del self._held[:size]
        return data

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line that is not blank, with its number.

        So that memory stays bounded, a long line comes in several pieces with one number. They part
        at white space, unless one word is longer than any number within the limits.
        """
        number, pending, in_pieces = 1, "", 0
        longest_word = _CHUNK if self._most_bytes < float("inf") else self._most_bytes
        try:
            for text in _decoded(chain([self.start], self._chunks)):
                if not pending and text.isspace():
                    number += text.count("\n")
                    continue
                text, at = pending + text, 0
                while True:
                    if self.shortcut and number != in_pieces and text.isascii():
                        at, taken = self.shortcut(text, at)
                        number += taken
                    if (end := text.find("\n", at)) < 0:
                        break
                    if end > at and not (line := text[at:end]).isspace():
                        yield number, line
                    number, at = number + 1, end + 1
                pending = text[at:]
                if len(pending) > _CHUNK:
                    word = "" if pending[-1].isspace() else pending.rsplit(None, 1)[-1]
                    kept = word if len(word) <= longest_word else ""
                    yield number, pending[: len(pending) - len(kept)]
                    pending, in_pieces = kept, number
        except _Damaged as error:
            raise refusal(self.name, number, str(error)) from None
