"""The fields that hold a region's corners, affine map and volume, in CSV and in JSON Lines."""

from .._bridge import FieldStyle, MapStyle
from .._files import suffixes
from .._runs import OutputOptions
from .kinds import KINDS


def columns(inputs: int, outputs: int) -> tuple[str, ...]:
    """Names the fields in the header of a CSV file."""
    numbers = range(1, outputs + 1)
    weights = [f"weight{i}_{j + 1}" for i in numbers for j in range(inputs)]
    return "corners", *weights, *[f"bias{i}" for i in numbers], "volume", "rays"


def style(output: OutputOptions) -> MapStyle:
    """Returns the style of these fields, which also ends the region's row."""
    if suffixes.format_for(output.path, output.format, KINDS["region"].formats) == "csv":
        points, numbers = FieldStyle(",", "(", " ", ")", " "), FieldStyle("", ",", ",")
        return MapStyle(points, numbers, numbers, numbers, points._replace(close="\n"), ",inf")
    quote = "" if output.floats else '"'
    row = FieldStyle(open_row="[" + quote, between=f"{quote},{quote}", close_row=quote + "]")
    matrix = row._replace(between_rows=",", close="]")
    return MapStyle(
        corners=matrix._replace(open=',"corners":['),
        weight=matrix._replace(open=',"weight":['),
        bias=row._replace(open=',"bias":'),
        volume=FieldStyle(',"volume":', open_row=quote, close_row=quote),
        rays=matrix._replace(open=',"rays":[', close="]}\n"),
        infinite_volume=',"volume":null',
    )
