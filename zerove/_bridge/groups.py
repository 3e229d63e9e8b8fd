"""Permutation groups, in the form in which the searches with symmetry take them."""

import json
from collections.abc import Sequence
from hashlib import sha256
from typing import NamedTuple

from .. import _kernel
from .._geometry import Row


class Group(NamedTuple):
    """A group of symmetries. Its generators permute the positions of a problem's hyperplanes.

    Each generator has one more position at its end, for the hyperplane at infinity, and fixes it.
    """

    order: int = 1
    generators: Sequence[Sequence[int]] = ()
    factors: Row = ()  # The group is that of the hyperplanes' rows times these factors.
    is_given: bool = False  # Whether the user has chosen it.

    @property
    def name(self) -> str:
        """Identifies the group in stored files. Generators that were found vary with igraph."""
        if self.is_given:
            digest = sha256(json.dumps(self.generators).encode()).hexdigest()[:32]
            return f"order_{self.order}_given_{digest}"
        digest = sha256(" ".join(map(hex, self.factors)).encode()).hexdigest()[:8]
        return f"order_{self.order}_{digest}"


def group_order(generators: Sequence[Sequence[int]], base: Sequence[int] | None = None) -> int:
    """Returns the order of a permutation group. It is faster with a `base`.

    The identity must be the only element that fixes every point of that list.
    """
    if not generators:
        return 1
    points = len(generators[0])
    return _kernel.group_order(points, generators, range(points) if base is None else base)
