"""Flats and their Möbius values, by the definitions. Nothing here comes from zerove.

It only adds and multiplies, so the entries may be from any ring in which it can tell zero.
"""


def flats(rows, d, linearity=()):
    """Maps the rows through each flat, numbered from 1, to its rank and its Möbius value."""

    def value(row, vector):
        return sum(x * y for x, y in zip(row, vector))

    def cut(basis, row):
        """Homogeneous vectors that span the part of a flat on which the row is zero."""
        values = [value(row, vector) for vector in basis]
        if not any(values):
            return basis
        k = next(k for k, x in enumerate(values) if x)
        return [
            [x * values[k] - y * values[i] for x, y in zip(basis[i], basis[k])]
            for i in range(len(basis))
            if i != k
        ]

    def with_their_rows(bases):
        return {
            frozenset(i for i, row in enumerate(rows, 1) if not any(value(row, v) for v in b)): b
            for b in bases
            if any(vector[0] for vector in b)  # Otherwise it lies at infinity.
        }

    space = [[int(i == j) for j in range(d + 1)] for i in range(d + 1)]
    for i in linearity:
        space = cut(space, rows[i - 1])
    found, level = {}, with_their_rows([space])
    for rank in range(d + 1):
        below = {}
        for flat, basis in level.items():
            above = sum(mobius for other, (_, mobius) in found.items() if other < flat)
            found[flat] = rank, -above if rank else 1
            tried = set(flat)
            for i, row in enumerate(rows, 1):
                if i not in tried:
                    child = with_their_rows([cut(basis, row)])
                    tried.update(*child)
                    below |= child
        level = below
    return {tuple(sorted(flat)): values for flat, values in found.items()}
