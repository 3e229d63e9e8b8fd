"""Keeps the values of a network's last layer from being taken for those of the whole model."""

from .._models import Perceptron
from .._support import InputError, about


def require_known_values(network: Perceptron, logits: bool, what: str) -> None:
    """Refuses a model whose final operator was left out, unless the logits were asked for.

    `what` names the answer in the plural, as "ranges" does.
    """
    if network.final and not logits:
        cause = (
            f"the model ends in {network.final}, which zerove leaves out, so the {what} would not"
            f" be those of its outputs; give `logits` for the {what} of the values before it"
        )
        raise InputError(about(network.name, cause))
