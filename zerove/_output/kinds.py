"""The kinds of rows that a list can have, and the fields that each has of its own.

A layout adds the fields that options ask for, such as the incidence or the size of an orbit.
"""

from .._bridge import Numbers, Style


class _PointRows:
    """Vertices or directions. The other kinds say only how they differ from these."""

    formats: tuple[str, ...] = ("ext", "csv", "jsonl", "npy")  # The first is the default.

    def columns(self, dimension: int) -> list[str]:
        return [f"y{i + 1}" for i in range(dimension)]

    def in_csv(self, numbers: Numbers) -> Style:
        return Style(numbers, between=",")

    def in_jsonl(self, numbers: Numbers, key: str) -> Style:
        """The object stays open. `key` names the row, which may also be a ray or a line."""
        quote = _quote(numbers)
        return Style(numbers, f'{{"{key}":[{quote}', f"{quote},{quote}", quote + "]")


class _FacetRows(_PointRows):
    formats = ("ine", "csv", "jsonl", "npy")

    def columns(self, dimension: int) -> list[str]:
        return ["b", *[f"a{i + 1}" for i in range(dimension)]]


class _RegionRows(_PointRows):
    formats = ("csv", "jsonl")

    def columns(self, dimension: int) -> list[str]:
        return ["signs", "bounded", *super().columns(dimension)]

    def in_csv(self, numbers: Numbers) -> Style:
        # Without the brackets, a spreadsheet would take the signs for a formula.
        return Style(numbers, ",", ",", before_signs="(", before_bounded="),")

    def in_jsonl(self, numbers: Numbers, key: str) -> Style:
        style = super().in_jsonl(numbers, key)
        first = f',"point":[{_quote(numbers)}'
        return style._replace(open=first, before_signs='{"signs":"', before_bounded='","bounded":')


class _FlatRows(_PointRows):
    formats = ("csv", "jsonl")

    def columns(self, dimension: int) -> list[str]:
        return ["rank", "rows", "mobius"]

    def in_csv(self, numbers: Numbers) -> Style:
        return Style(numbers, between=",", before_rows=",", between_rows=" ")

    def in_jsonl(self, numbers: Numbers, key: str) -> Style:
        return Style(numbers, '{"rank":', '],"mobius":"', '"', ',"rows":[', ",")


def _quote(numbers: Numbers) -> str:
    """In JSON, an exact number is a string, and a double is not."""
    return '"' if numbers == Numbers.EXACT else ""


KINDS = {
    "vertex": _PointRows(),
    "direction": _PointRows(),
    "facet": _FacetRows(),
    "region": _RegionRows(),
    "flat": _FlatRows(),
}
