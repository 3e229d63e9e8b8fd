"""Writes cdd's files of incidence and of adjacency, which go beside an .ext or an .ine."""

from contextlib import closing

from zerove_formats import ext

from .._bridge import Graph, edge_trees, in_groups, split_incidence
from .._files import File
from .._runs import Description


class IncidenceFile:
    """Takes the incidence off the end of each row of the main output, and writes it to `file`.

    As in cdd, all directions lie on one more row, at infinity, unless the input is a cone.
    """

    def __init__(self, file: File, description: Description) -> None:
        self.file = file
        self._size = description.row_count + description.at_infinity
        self._infinity = f" {self._size}" if description.at_infinity else ""
        self._head = ext.icd_head if description.kind == "facet" else ext.ecd_head

    def head(self, rows: int) -> bytes:
        return self._head(rows, self._size).encode()

    def split_off(self, data: bytes | memoryview, rows_before: int) -> bytes:
        """Writes the incidence of some rows, and returns those rows without it."""
        rows, listed = split_incidence(data, rows_before + 1, self._infinity)
        self.file.write(listed)
        return rows


def write_adjacency(file: File, graph: Graph, jobs: int | None) -> None:
    file.cut_to(0)  # A run that was killed may have left a partial file.
    file.write(ext.ead_head(len(graph)).encode())
    with closing(edge_trees.ead_rows(graph, jobs)) as batches:
        for group in in_groups(batches, file.gathered_bytes):
            file.write_together([batch.data for batch in group])
    file.write(b"end\n")
