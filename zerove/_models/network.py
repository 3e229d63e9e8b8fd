"""The public class of a network, made from whichever form of layers a caller has."""

import sys
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

from .._geometry import IntegerLayer, exact
from .._support import InputError, abridged, counted, notebook
from .layers import Layer, Model, as_array, misfit, slope_of
from .perceptron import Perceptron
from .readers import from_state_dict, other_way
from .slices import embedding, flattened


def _layers(given: Iterable[Any]) -> list[Layer]:
    """Makes layers of pairs (weight, bias), or of weights and biases in turn."""
    if hasattr(given, "state_dict") or not isinstance(given, Iterable):
        raise InputError(
            f"give layers or a state_dict, not an object of type {type(given).__name__}"
        )
    items = list(given)
    if all(isinstance(item, Layer) for item in items):
        return items
    is_pair = [
        isinstance(x, tuple | list) and len(x) == 2 and as_array(x[0]).ndim == 2 for x in items
    ]
    if not all(is_pair):
        if len(items) % 2 or any(is_pair):
            raise InputError("give pairs (weight, bias), or weights and biases in turn")
        items = list(zip(items[::2], items[1::2]))
    return [Layer(f"layer {k}", as_array(w), as_array(b)) for k, (w, b) in enumerate(items, 1)]


def _from_arrays(arrays: Iterable[Any], activation: str | None, in_out: bool) -> Model:
    given = _layers(arrays)
    if activation is not None:
        slope = slope_of(activation)
        given = [layer._replace(slope=slope) for layer in given]
    turned = [layer.transposed() for layer in given]
    layers, other = (turned, given) if in_out else (given, turned)
    if cause := misfit(layers):
        raise InputError(cause if misfit(other) else f"{cause}; {other_way(in_out)}")
    return Model(layers)


class Network:
    """A piecewise linear network with exact weights.

    Arrays make a multilayer perceptron, with the same activation after every layer but the last. A
    module, or a file that `read` takes, may also have convolutions, pooling and skips.

    Parameters
    ----------
    layers : torch.nn.Module, iterable or mapping
        A PyTorch module, which is read as in evaluation mode and is left as it was. That needs the
        extra `relu`. Or pairs (weight, bias), or weights and biases in turn, or a state_dict that
        maps names to arrays or tensors. A float means its exact binary value.
    activation : "relu" or "leaky:SLOPE", optional
        What stands between the layers. A state_dict of several layers needs it, since it does not
        record that. For a list, the default is "relu".
    input_shape : tuple of int, optional
        The shape of one input of a module, without the batch axis, such as (1, 28, 28). A module
        whose linear layers take a plain vector needs none.
    in_out : bool, default False
        Says that each weight has the shape in × out, as in Keras. By default it is out × in, as in
        PyTorch.

    Raises
    ------
    InputError
        If the layers' shapes do not fit together, or a state_dict comes without `activation`, or
        its names leave the chain of layers in doubt. A weight that is not a finite number is
        refused only when the network is first used.

    Examples
    --------
    >>> from zerove import relu
    >>> relu.Network([([[1], [-1]], [0, 0]), ([[1, 1]], [0])]).widths
    (1, 2, 1)
    """

    def __init__(
        self,
        layers: Iterable[Any] | Mapping[str, Any],
        *,
        activation: str | None = None,
        input_shape: Any = None,
        in_out: bool = False,
    ) -> None:
        if (torch := sys.modules.get("torch")) and isinstance(layers, torch.nn.Module):
            if activation is not None or in_out:
                option = "in_out" if in_out else "activation"
                raise InputError(f"a module describes itself, so leave out `{option}`")
            from .readers.pytorch import from_module  # It imports onnx.

            model = from_module(layers, input_shape)
        elif input_shape is not None:
            raise InputError("`input_shape` is only for a PyTorch module")
        elif isinstance(layers, Mapping):
            model = from_state_dict(layers, activation, in_out)
        else:
            model = _from_arrays(layers, activation, in_out)
        model.tell_the_user()
        self._hold(model)

    @classmethod
    def _of(cls, model: Model) -> "Network":
        network = cls.__new__(cls)
        network._hold(model)
        return network

    def _hold(self, model: Model) -> None:
        self._layers, self._input_shape = model.layers, model.input_shape
        self._boundary, self._final, self._files = model.boundary, model.final, model.files

    @property
    def widths(self) -> tuple[int, ...]:
        """The number of inputs, followed by the number of neurons in each layer."""
        return (self._layers[0].weight.shape[1], *(layer.neurons for layer in self._layers))

    def evaluate(self, point: Any) -> tuple[Fraction, ...]:
        """Computes the network's outputs exactly, before any final softmax, sigmoid or tanh.

        Parameters
        ----------
        point : array_like
            One number for each input, in a row or in the model's own shape, such as an image.

        Returns
        -------
        tuple of Fraction
            One value for each output.

        Raises
        ------
        InputError
            If the point does not have one number for each input, or a number is not finite.

        Examples
        --------
        >>> from zerove import relu
        >>> absolute = relu.Network([([[1], [-1]], [0, 0]), ([[1, 1]], [0])])
        >>> absolute.evaluate(["-2/3"])
        (Fraction(2, 3),)
        """
        coordinates = exact.vector(flattened(point, self._input_shape, "the point"), "the point")
        if len(coordinates) != self.widths[0]:
            raise InputError(f"the network has {self.widths[0]} inputs, not {len(coordinates)}")
        return self._perceptron.evaluate(coordinates)

    def slice(self, points: Any) -> "Network":
        """Restricts the network to the line, plane or other flat through some points, exactly.

        Parameters
        ----------
        points : array_like
            The k + 1 inputs p0 … pk, each a row of numbers or in the model's own shape, such as an
            image. A float means its exact binary value.

        Returns
        -------
        Network
            A network with k inputs. Its value at t is that of this one at p0 + Σ t_i (p_i − p0).
            So p0 lies at t = 0, and each other point at a unit vector.

        Raises
        ------
        InputError
            If there are fewer than two points, they do not have one number for each input, or they
            are affinely dependent.

        Examples
        --------
        >>> from zerove import relu
        >>> network = relu.Network([([[1, 0, 0], [0, 1, 1]], [0, -1]), ([[1, 1]], [0])])
        >>> line = network.slice([[-1, 0, 0], [3, 1, 1]])
        >>> sorted(relu.vertices(line))
        [(Fraction(1, 4),), (Fraction(1, 2),)]
        """
        first, *later = self._layers
        rows = [
            flattened(point, self._input_shape, f"row {number} of the points")
            for number, point in enumerate(exact.items(points, "the points"), 1)
        ]
        into_the_inputs = embedding(exact.matrix(rows, "the points"), self.widths[0])
        layers = [first.after(into_the_inputs), *later]
        return Network._of(Model(layers, (), self._boundary, self._files, self._final))

    def __repr__(self) -> str:
        return f"<Network of widths {', '.join(map(str, self.widths))}>"

    def _repr_html_(self) -> str:
        inputs, *hidden, outputs = self.widths
        facts = f"with {counted(inputs, 'input')}, {counted(sum(hidden), 'hidden neuron')}"
        facts += f" and {counted(outputs, 'output')}"
        lines = notebook.first_lines(len(self._layers), self._layer_in_words)
        return notebook.summary("Network", facts, self._files[0] if self._files else "", lines)

    def _layer_in_words(self, number: int) -> str:
        layer = self._layers[number - 1]
        slope, *others = set(layer.slopes) or {0}
        if number == len(self._layers):
            activation = "the outputs"
        elif others:
            activation = "leaky ReLU with several slopes"
        else:
            activation = f"leaky ReLU with slope {abridged(slope)}" if slope else "ReLU"
        carried = f", and {layer.carried} carried past it" if layer.carried else ""
        name = "" if layer.name == f"layer {number}" else f"  ({layer.name})"
        return f"{layer.weight.shape[1]} → {layer.neurons}, {activation}{carried}{name}"

    @cached_property
    def _perceptron(self) -> Perceptron:
        perceptron = Perceptron(self.widths, self._in_integers, self._boundary)
        perceptron.name = self._files[0] if self._files else ""
        perceptron.final = self._final
        return perceptron

    def _in_integers(self) -> list[IntegerLayer]:
        return [layer.in_integers() for layer in self._layers]
