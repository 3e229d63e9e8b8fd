"""Converts a polyhedron from one description to the other.

`vertices` and `rays` go from inequalities to generators, and `listing` gives Python values.
`hull` and `facets` go the other way. Both directions use the `engines`, and `methods` chooses one.
"""
