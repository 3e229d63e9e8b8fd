"""Reads files into rows of exact numbers, and writes such rows as text. It is private to zerove.

`matrix_file` reads the files of lrs, cdd and Basil, and `ine` and `ext` write them. `convert`
makes those files from tables, NumPy's arrays, typed equations, and the files of `porta` and
`normaliz`.
"""
