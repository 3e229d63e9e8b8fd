"""Turns a model, in any form that users have, into a `Network`. Importing this imports NumPy.

`readers` find the layers in a file or in a PyTorch module. `layers` and `matrices` hold their exact
weights, and `slices` restricts them to a flat. `zerove.relu` asks its questions about a
`Perceptron`, which has the layers in integers.
"""

from . import slices
from .network import Network
from .perceptron import Boundary, Perceptron, spanning_forms
from .reading import read

__all__ = ["Boundary", "Network", "Perceptron", "read", "slices", "spanning_forms"]
