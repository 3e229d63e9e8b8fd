"""Lines for people. Names and words from files stay plain text."""

from __future__ import annotations

import sys
from contextlib import suppress


def plain(text: str) -> str:
    """Spells out whatever a terminal would act on."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def say(message: str, *more: str) -> None:
    with suppress(OSError):  # a result does not depend on anyone reading these
        if sys.stderr:
            print(
                f"zerove: {plain(message)}",
                *map(plain, more),
                sep="\n",
                file=sys.stderr,
                flush=True,
            )


def size(octets: float) -> str:
    for power, unit in ((15, "PB"), (12, "TB"), (9, "GB"), (6, "MB"), (3, "kB")):
        if octets >= 0.9995 * 10**power:
            return f"{octets / 10**power:.3g} {unit}"
    return f"{octets:.0f} B"
