"""Reads the generators of a group, each as the signed images of rows 1 to n."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain, groupby
from operator import itemgetter
from typing import BinaryIO

from . import limits, numbers
from .errors import FormatError, quoted, refusal
from .text import Source

Generator = tuple[str, list[int]]  # It has the place that a message names, and the images.

# A spreadsheet's error, such as #N/A or #REF!, is no comment.
_COMMENT = re.compile(r"(?!#N/A|#[A-Z/0]+[!?])[*#%].*")
_WORD = re.compile(r"[\[\]]|[^\s,;\"'\[\]]+")
_JSON_START = re.compile(r"\s*\{(?!\s*[-{\d])")  # Mathematica and C put lists in braces.
_FORM = "a line holds the images of rows 1 to n, such as 2 -1 3"


def read(stream: BinaryIO, name: str) -> list[Generator]:
    """Reads a generator from each line or pair of brackets, or takes those of `info --json`."""
    source = Source(stream, name, limits.BYTES)
    if not source.is_text:
        raise FormatError(f"{name}: this is no text file; {_FORM}")
    lines = _lines(source)
    first = next(lines, None)
    if first and _JSON_START.match(first[1]):
        return _of_json(name, [first, *lines])
    generators = list(_of_lines(source, chain([first], lines))) if first else []
    if not generators:
        raise FormatError(f"{name}: there is no generator; for the trivial group, give 1 2 ... n")
    return generators


def _lines(source: Source) -> Iterator[tuple[int, str]]:
    """Yields each whole line that has more than a comment."""
    entries = 0
    for number, pieces in groupby(source.lines(), itemgetter(0)):
        whole = ""
        for _, piece in pieces:
            whole += piece
            if (entries := entries + len(piece.replace(",", " ").split())) > limits.ENTRIES:
                cause = f"more than the limit of {limits.ENTRIES:,} entries"
                raise refusal(source.name, number, cause)
        text = _COMMENT.sub("", whole)
        if _WORD.search(text):
            source.skipped.numbers += 1
            yield number, text
        else:
            source.skip(number, len(whole))


def _of_lines(source: Source, lines: Iterable[tuple[int, str]]) -> Iterator[Generator]:
    """A generator ends with its closing bracket, or with its line if no bracket is open."""
    images: list[int] = []
    name, depth, start = source.name, 0, 0
    for number, text in lines:
        if "(" in text:
            raise refusal(name, number, f"parentheses may mean cycles, which are not read; {_FORM}")
        for word in [*_WORD.findall(text.replace("{", "[").replace("}", "]")), "\n"]:
            if word in "[]\n":
                if images and (word != "\n" or not depth):
                    yield f"{name}:{start}", images
                    images = []
                if (depth := depth + (word == "[") - (word == "]")) < 0:
                    raise refusal(name, number, "a bracket is closed that was not opened")
            else:
                start = start if images else number
                images.append(_image(word, source, number))
    if depth:
        raise refusal(name, number, "a bracket is still open, so the file may be cut short")


def _image(word: str, source: Source, line: int) -> int:
    try:
        value = numbers.parse(word, implied=source.implied)
    except ValueError:
        value = None
    if not isinstance(value, int):
        raise refusal(source.name, line, f"{quoted(word)} is not the number of a row; {_FORM}")
    return value


def _of_json(name: str, lines: list[tuple[int, str]]) -> list[Generator]:
    try:  # The order of a group may have more digits than `int` takes.
        facts = json.loads("\n".join(text for _, text in lines), parse_int=numbers.parse)
    except json.JSONDecodeError as error:
        raise refusal(name, lines[error.lineno - 1][0], f"broken JSON: {error.msg}") from None
    except (ValueError, RecursionError):
        facts = {}
    found = facts.get("generators")
    if not (isinstance(found, list) and all(map(_is_a_generator, found))):
        raise FormatError(
            f'{name}: this JSON has no "generators" that are lists of row numbers;'
            " zerove info --symmetry --json gives them"
        )
    return [(f"{name}: generator {k}", images) for k, images in enumerate(found, 1)]


def _is_a_generator(value: object) -> bool:
    return isinstance(value, list) and all(type(x) is int for x in value)
