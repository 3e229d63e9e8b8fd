"""The algorithms, and how another package adds one. See docs/python.md."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Protocol, cast

from .._support import InputError

if TYPE_CHECKING:
    from fractions import Fraction

    from .._geometry import Arrangement

__all__ = ["Backend", "Counters"]

_BUILT_IN = ("zero", "cut", "zero-paper", "af", "enhanced-af", "moss", "cdd")
_GROUP = "zerove.backends"


class Counters:
    """What a backend may count for `zerove compare`. Each starts at 0."""

    def __init__(self) -> None:
        self.dictionaries = 0
        self.pivots = 0
        self.reverse_tests = 0
        self.trees = 0
        self.depth = 0


class Backend(Protocol):
    def __call__(
        self, arrangement: Arrangement, counters: Counters, /
    ) -> Iterable[Iterable[Sequence[int | Fraction]]]:
        """Yields batches of vertices, each vertex once, as its d exact coordinates.

        The rows are distinct hyperplanes in coprime integers, their normals have rank d ≥ 1, and
        there is no linearity. zerove applies every other option itself.
        """


def _load(name: str) -> Backend:
    """Any backend but `zero` and `cut`, which the kernel runs."""
    from importlib import import_module, metadata

    if name == "cut":
        raise InputError("the algorithm cut finds a polyhedron, and not an arrangement's vertices")
    if name in _BUILT_IN:
        return cast(Backend, import_module(f"{__name__}._{name.replace('-', '_')}").vertices)
    plugins = metadata.entry_points(group=_GROUP)
    if name not in plugins.names:
        known = ", ".join([*_BUILT_IN, *sorted(plugins.names - set(_BUILT_IN))])
        raise InputError(f"there is no algorithm {name!r}; choose from {known}")
    try:
        return cast(Backend, plugins[name].load())
    except Exception as error:
        raise InputError(f"the backend {name!r} cannot be loaded: {error}") from error
