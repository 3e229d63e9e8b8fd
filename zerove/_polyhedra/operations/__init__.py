"""The operations on polyhedra as sets. docs/internals/polyhedra.md explains Minkowski sums.

Each operation returns exact rows in coprime integers, or refuses them if rounding has decided their
shape. The rows are irredundant, unless they are the operand's own under an invertible change of
coordinates.
"""
