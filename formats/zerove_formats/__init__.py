"""Text to rows of numbers, and back. Private to zerove.

`ine` and `ext` have the files of lrs, cdd and Basil. `convert` makes them from tables, NumPy's
arrays and typed equations.
"""
