"""Tells the user which group a search uses, in the same words for arrangements and polyhedra."""

from .._bridge import Group
from .._support import InputError, report

_TOO_COSTLY = "the symmetries are too costly to find"


def _order_of(group: Group) -> str:
    return f"the {'given' if group.is_given else 'symmetry'} group has order {group.order:,}"


def used(group: Group) -> None:
    report.status(_order_of(group))


def trivial() -> None:
    report.note("the symmetry group is trivial (order 1), so this is the plain search")


def too_small(group: Group) -> None:
    report.note(f"{_order_of(group)}, too small to save time, so this is the plain search")


def not_sought() -> None:
    report.note("the plain count was quicker than finding the symmetries, so none was sought")


def too_costly(cause: str) -> None:
    report.note(f"{_TOO_COSTLY} ({cause}); none is used")


def refusal_of_orbits(cause: str) -> InputError:
    """Returns the error for orbits whose group is too costly to find."""
    way_on = "give `group`, or ask for the whole list"
    return InputError(f"{_TOO_COSTLY} ({cause}), so the orbits are unknown; {way_on}")
