"""The plainest calls go round click, whose import is a third of a short run."""

from collections.abc import Callable
from functools import partial
from typing import Any

_FLAGS = {"-q": "quiet", "--list": "as_list"}
_VALUES = {"-o": "output", "--box": "box"}


def ranges(text: str) -> list[list[str]] | None:
    """Those of a --box, if it has that form."""
    pairs = [pair.split(":") for pair in text.split(",")]
    return pairs if all(len(pair) == 2 for pair in pairs) else None


def command(arguments: list[str]) -> Callable[[], object] | None:
    """None for all that is left to click, every mistake included."""
    files: list[str] = []
    given: dict[str, Any] = {}
    words = iter(arguments[1:])
    for word in words:
        if word in _FLAGS:
            given[_FLAGS[word]] = True
        elif word in _VALUES and (value := next(words, None)):
            given[_VALUES[word]] = ranges(value) if word == "--box" else value
        elif word.startswith("-"):
            return None
        else:
            files.append(word)
    if None in given.values():
        return None

    match arguments[:1], files, given.pop("as_list", False):
        case ["count"], [_, *_], False:
            from .counting import count

            return partial(count, files, **given)
        case ["regions"], [file], False:
            from .counting import count_regions

            return partial(count_regions, file, **given)
        case ["enumerate"], [file], False:
            from .enumerating import list_vertices

            return partial(list_vertices, file, **given)
        case ["regions"], [file], True:
            from .enumerating import list_regions

            return partial(list_regions, file, **given)
    return None
