"""Sorts long lists in short steps, because Ctrl-C has to wait for each call of `sorted`."""

from bisect import bisect
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

T = TypeVar("T")

_AT_ONCE = 30_000
_BUCKET = 251  # A longer list is dealt into buckets of about this size. A prime avoids periods.


def sorted_in_steps(items: Iterable[T], key: Callable[[T], Any] | None = None) -> list[T]:
    """Returns what `sorted` returns."""
    values: list[Any] = list(items)
    if len(values) <= _AT_ONCE:
        return sorted(values, key=key)
    keys = [key(value) for value in values] if key else values
    borders = sorted_in_steps(keys[::_BUCKET])
    buckets: list[list[int]] = [[] for _ in range(len(borders) + 1)]
    for position, own in enumerate(keys):
        buckets[bisect(borders, own)].append(position)
    return [values[i] for bucket in buckets for i in sorted(bucket, key=keys.__getitem__)]
