"""The readers of networks. Each finds a `Model` in a file or in named arrays."""

from .advice import other_way
from .files import model_in
from .state_dict import from_state_dict

__all__ = ["from_state_dict", "model_in", "other_way"]
