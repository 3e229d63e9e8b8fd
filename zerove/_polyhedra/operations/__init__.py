"""The operations on polyhedra as sets. docs/internals/polyhedra.md gives their methods.

Each checks for rounding the numbers that the user gave, and returns exact rows in coprime integers.
Those are not checked again. They are irredundant, unless they are the operand's own rows under an
invertible change of coordinates.
"""
