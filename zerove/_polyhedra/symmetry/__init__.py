"""Finds a polyhedron's vertices, rays and facets up to symmetry.

`cone` turns either description into a cone that the needed rows generate, `groups` finds or checks
its group, and `search` finds the orbits of its facets. `choice` decides between that and the plain
search, with the help of `asymmetry`. docs/internals/orbits.md has the method.
"""
