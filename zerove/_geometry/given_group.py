"""A group as a user gives it, before it is checked against any rows."""

import operator
import os
from collections.abc import Mapping, Set
from typing import Any, BinaryIO, NamedTuple, Self

from zerove_formats import permutations
from zerove_formats.errors import FormatError

from .._support import InputError
from .reading import stream_of

Images = tuple[int, ...]  # The image of each row, numbered from 1, and negative if it changes sign.


class GivenGroup(NamedTuple):
    """Holds the generators, and for each the place that a message about it names."""

    generators: list[Images]
    places: list[str]

    @classmethod
    def read(cls, stream: BinaryIO, name: str) -> Self:
        try:
            found = permutations.read(stream, name)
        except FormatError as error:
            raise InputError(str(error)) from None
        return cls([tuple(images) for _, images in found], [place for place, _ in found])

    @classmethod
    def of(cls, value: Any) -> Self:
        """Converts the keyword `group`, which holds the generators or the path of their file."""
        if isinstance(value, cls):
            return value
        if isinstance(value, str | os.PathLike):
            with stream_of(value) as (stream, name):
                return cls.read(stream, name)
        try:
            generators = list(map(_images, value))
        except TypeError:
            raise InputError(
                "`group` must be a path or a list of generators, each of which lists the images of"
                " rows 1 to n as integers, such as [[2, -1, 3]]"
            ) from None
        return cls(generators, [f"generator {k + 1} of `group`" for k in range(len(generators))])


def _images(generator: Any) -> Images:
    if isinstance(generator, Mapping | Set):  # Iterating over {1: 2, 2: 1} would give the identity.
        raise TypeError
    return tuple(map(operator.index, generator))
