"""The public function that reads a network from a file."""

import os
from pathlib import Path

from .._support import InputError
from .network import Network
from .readers import model_in


def read(path: str | os.PathLike[str], *, activation: str | None = None) -> Network:
    """Reads a network from a file.

    The manual's page "Network files" lists the operators and the names of weights that are known.

    Parameters
    ----------
    path : str or path-like
        An .onnx, .nnet, .safetensors or .npz file. The first two may be gzipped, and end in .gz.
        An .onnx or .safetensors needs the extra `relu`.
    activation : "relu" or "leaky:SLOPE", optional
        What stands after every layer but the last. A .safetensors or .npz of several layers needs
        it, since it holds only weights. The other files record their activations, and take none.

    Returns
    -------
    Network
        The network, with its weights taken exactly. What was assumed, rounded or left out goes to
        the logger "zerove".

    Raises
    ------
    InputError
        If the file is damaged, is a pickle, or holds an operator that is not known. Also if
        bare weights come without `activation`, or their names leave the chain of layers in doubt.
    OSError
        If the file cannot be read.

    Examples
    --------
    >>> import numpy as np, pathlib, tempfile
    >>> from zerove import relu
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "model.npz")
    ...     np.savez(path, **{"0.weight": np.ones((3, 2)), "2.weight": np.ones((1, 3))})
    ...     relu.read(path, activation="relu").widths
    (2, 3, 1)
    """
    path = Path(path)
    try:
        model = model_in(path, activation)
    except InputError as error:
        error.args = (f"{path}: {error}",)  # The error itself is kept, so that its notes stay.
        raise
    model.tell_the_user(f"{path}: ")
    return Network._of(model)
