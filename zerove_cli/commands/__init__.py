"""One file for each command. Each declares its options, calls the library, and reports."""

# The help lists the commands in this order.
NAMES = (
    *("enumerate", "count", "regions", "faces", "flats", "facets", "redund", "project", "volume"),
    *("optimize", "info", "verify", "compare", "generate", "convert", "plot", "merge", "relu"),
)
