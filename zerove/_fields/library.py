"""Imports python-flint, or names the extra that brings it."""

from .._support import require

flint = require("flint", "algebraic")
