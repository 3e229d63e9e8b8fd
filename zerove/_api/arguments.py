"""Checks the first argument of a public function."""

from .._geometry import Arrangement, algebraic


def checked(arrangement: Arrangement, caller: str) -> Arrangement:
    """Returns the argument, or raises a TypeError that names the function that was called."""
    if not isinstance(arrangement, Arrangement):
        raise TypeError(f"{caller}() needs a zerove.Arrangement, not {type(arrangement).__name__}")
    return arrangement


def checked_rational(arrangement: Arrangement, caller: str) -> Arrangement:
    """Does the same for a function that cannot work with algebraic numbers."""
    algebraic.require_rational(checked(arrangement, caller), f"{caller}()")
    return arrangement
