"""Sees quickly that a polyhedron in general position has no symmetry, once its corners are known.

For many rows in low dimension, the search for the group would take far longer than the cutter.
"""

from ..._bridge import ConeCutter

_ROUNDS = 8


def is_asymmetric(cutter: ConeCutter) -> bool:
    """True proves that no symmetry moves a row. False only means that this test could not tell.

    Each row gets a colour from those of the rows that share its corners, again and again. A
    symmetry keeps the colours, provided that no redundant row touches a corner.
    """
    corners, fewest = [x.incidence for x in cutter.corners_with_incidence()], cutter.dimension - 1
    if any(len(rows) != fewest for rows in corners):
        return False
    colours = {row: 0 for rows in corners for row in rows}
    for _ in range(_ROUNDS):
        sums = dict(colours)
        for rows in corners:
            mixed = hash((sum([colours[row] for row in rows]),))
            for row in rows:
                sums[row] += mixed
        colours = {row: hash((total,)) for row, total in sums.items()}
        if len(set(colours.values())) == len(colours):
            return True
    return False
