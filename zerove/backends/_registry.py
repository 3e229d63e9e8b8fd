"""Finds a backend by its name, among those that come with zerove and the installed plugins."""

from typing import cast

from .._support import InputError
from . import Backend, _af, _cdd, _enhanced_af, _moss, _zero_paper
from ._dictionary import Walk, backend

# The paper's algorithms. Each is a walk through the dictionaries of an arrangement.
WALKS: dict[str, Walk] = {
    "zero-paper": _zero_paper.walk,
    "af": _af.walk,
    "enhanced-af": _enhanced_af.walk,
    "moss": _moss.walk,
}
_BUILT_IN = ("zero", "cut", "lex", *WALKS, "cdd")


def load(name: str) -> Backend:
    """Returns any backend but `zero`, `cut` and `lex`, which the kernel runs."""
    if name in ("cut", "lex"):
        raise InputError(
            f"the algorithm {name} finds a polyhedron, and not an arrangement's vertices"
        )
    if name in WALKS:
        return backend(WALKS[name])
    if name == "cdd":
        _cdd.require_pycddlib()
        return _cdd.vertices

    from importlib import metadata

    plugins = metadata.entry_points(group="zerove.backends")
    if name not in plugins.names:
        known = ", ".join([*_BUILT_IN, *sorted(plugins.names - set(_BUILT_IN))])
        raise InputError(f"there is no algorithm {name!r}; choose from {known}")
    try:
        return cast(Backend, plugins[name].load())
    except Exception as error:
        raise InputError(f"the backend {name!r} cannot be loaded: {error}") from error
