"""Turns a model, in any form that users have, into a `Network`. Importing this imports NumPy.

`readers` find the layers in a file or in a PyTorch module. `layers` and `matrices` hold their exact
weights, and `slices` restricts them to a flat. `zerove.relu` asks the questions about a network.
"""

from . import slices
from .network import Network
from .reading import read

__all__ = ["Network", "read", "slices"]
