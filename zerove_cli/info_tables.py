"""Lays out the facts of `zerove info`, with a name and a value on each line."""

from math import floor, log10
from typing import Any

from zerove._support import counted, duration, size

_UNKNOWN = "unknown: not found within a second"


def _rough(number: int, error: int | None = None) -> str:
    """Rounds an estimate to two digits, or to the first digit of its error if that is finer."""
    digits = 2
    if number and error is not None:
        digits = min(max(floor(log10(number)) - floor(log10(max(error, 1))) + 1, digits), 12)
    text = f"{number:.{digits}g}"
    return f"{float(text):,.0f}" if number < 10**12 else text


def _lines(facts: dict[str, Any], is_selective: bool, unit: str) -> dict[str, str]:
    lines = {
        key.replace("_", " "): f"{facts[key]:,}"
        for key in (
            "rows",
            "dimension",
            "rank",
            "hyperplanes",
            "repeats",
            "zero_normals",
            "linearity",
        )
    }
    lines["arithmetic"] = f"{facts['arithmetic']} (numbers stay below 2^{facts['bits']})"
    if facts["arithmetic"] == "modular":
        lines["arithmetic"] = f"modulo a prime of {facts['bits']:,} bits"
    if "field_degree" in facts:
        lines["field degree"] = str(facts["field_degree"])
    if "group_order" in facts:
        lines["group order"] = f"{facts['group_order']:,}"
        if (orbits := facts["orbits"]) is not None:
            lines["orbits"] = f"about {_rough(orbits)}" if facts["estimated"] else f"{orbits:,}"
    threads = counted(facts["jobs"], "thread")
    if not facts["estimated"]:
        lines[unit] = f"{facts['vertices']:,} (exact)"
        lines["time"] = f"{duration(facts['seconds'])} on {threads} (measured)"
        lines["output size"] = size(facts["output_bytes"])
    elif None in (facts["vertices"], facts["seconds"], facts["output_bytes"]):
        lines[unit] = _UNKNOWN if is_selective else "too many to estimate"
    else:
        error = facts["standard_error"]
        trust = "may be far off" if error is None else f"standard error {_rough(error)}"
        lines[unit] = f"about {_rough(facts['vertices'], error)} (estimate, {trust})"
        lines["time"] = (
            f"about {duration(facts['seconds'])} on {threads} (estimate, without the disk)"
        )
        lines["output size"] = f"about {size(facts['output_bytes'])} (estimate)"
    return lines


def _table(lines: dict[str, str]) -> str:
    return "\n".join(f"{name:<13}{value}" for name, value in lines.items())


def of_a_search(facts: dict[str, Any], is_selective: bool, unit: str) -> str:
    """`is_selective` says that samples cannot tell how many vertices are kept."""
    return _table(_lines(facts, is_selective, unit))


def of_a_polyhedrons_orbits(facts: dict[str, Any]) -> str:
    return _table(
        {
            name.replace("_", " "): _UNKNOWN if value is None else f"{value:,}"
            for name, value in facts.items()
            if name != "generators"
        }
    )
