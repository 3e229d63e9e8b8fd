"""The operations on polyhedra as sets. docs/internals/polyhedra.md gives the methods for sums.

Each returns exact rows in coprime integers, or refuses them if rounding has decided their shape.
The rows are irredundant, unless they are the operand's own under an invertible change of
coordinates.
"""
