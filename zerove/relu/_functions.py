"""The public functions for a network's vertices, regions and mesh."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from .._geometry import Arrangement
from .._polyhedra import Polyhedron, confinement
from .._runs import RunOptions
from . import _surface
from ._arguments import network_of
from ._logits import require_known_values
from ._maps import LinearRegion, RegionMaps
from ._questions import LinearRegions, NetworkVertices, ZeroSet


def vertices(
    model: Any,
    *,
    activation: str | None = None,
    input_shape: Any = None,
    box: Any = None,
    within: Arrangement | Polyhedron | None = None,
    outputs: bool = False,
    jobs: SupportsIndex | None = None,
) -> Iterator[tuple[Fraction, ...]]:
    """Lists the vertices of a network's linear regions, each once.

    Parameters
    ----------
    model : Network, path, torch.nn.Module or layers
        The network, a file that `read` takes, or anything that `Network` takes.
    activation, input_shape : optional
        They mean what they do for `Network`. A file of bare weights needs `activation` too.
    box : (low, high), or one such pair for each input, optional
        Keeps only what is in this closed box. Its sides count as hyperplanes, so its corners are
        vertices too. Equal ends fix an input.
    within : Polyhedron or Arrangement, optional
        Keeps only what is in this closed polyhedron, which may be flat or unbounded. Its sides
        count as hyperplanes too. The rows of an arrangement stand for the polyhedron b + A·y ≥ 0.
    outputs : bool, default False
        Also cuts by the zero set of each output. If the model ends in Softmax, LogSoftmax or
        ArgMax, it cuts each region into the parts on which one class wins instead.
    jobs : int, optional
        The number of threads. By default there is one for each core.

    Returns
    -------
    iterator of tuples of Fraction
        The vertices, found as they are read.

    Raises
    ------
    InputError
        If the network is far too large, or `outputs` is given for a model that has a threshold of
        its own.

    Warns
    -----
    UserWarning
        If `within` is empty, or every region contains a whole line and so has no vertex.

    Examples
    --------
    >>> from zerove import relu
    >>> hinge = [([[2], [1]], [-1, -3]), ([[1, 1]], [-1])]
    >>> sorted(relu.vertices(hinge, outputs=True))
    [(Fraction(1, 2),), (Fraction(1, 1),), (Fraction(3, 1),)]
    """
    network = network_of(model, activation, input_shape)._perceptron
    question = NetworkVertices(network, box, outputs, confinement(within))
    return question.choose(RunOptions(jobs=jobs)).fractions()


def count_regions(
    model: Any,
    *,
    activation: str | None = None,
    input_shape: Any = None,
    box: Any = None,
    within: Arrangement | Polyhedron | None = None,
    outputs: bool = False,
    jobs: SupportsIndex | None = None,
) -> int:
    """Counts a network's linear regions: the activation patterns that hold on some open set.

    Parameters
    ----------
    model : Network, path, torch.nn.Module or layers
        The network, a file that `read` takes, or anything that `Network` takes.
    activation, input_shape, box, within, outputs, jobs : optional
        They mean what they do for `relu.vertices`.

    Returns
    -------
    int
        The number of regions.

    Examples
    --------
    >>> from zerove import relu
    >>> relu.count_regions([([[2], [1]], [-1, -3]), ([[1, 1]], [-1])], box=(0, 1))
    2
    """
    network = network_of(model, activation, input_shape)._perceptron
    question = LinearRegions(network, box, outputs, confinement(within))
    return question.choose(RunOptions(jobs=jobs)).count()


def regions(
    model: Any,
    *,
    activation: str | None = None,
    input_shape: Any = None,
    box: Any = None,
    within: Arrangement | Polyhedron | None = None,
    outputs: bool = False,
    logits: bool = False,
    exact: bool = False,
    jobs: SupportsIndex | None = None,
) -> Iterator[LinearRegion]:
    """Lists a network's linear regions, each with its corners, its affine map and its volume.

    Parameters
    ----------
    model : Network, path, torch.nn.Module or layers
        The network, a file that `read` takes, or anything that `Network` takes.
    activation, input_shape, box, within, outputs, jobs : optional
        They mean what they do for `relu.vertices`. The regions end at the sides of `box` and
        `within`.
    logits : bool, default False
        If the model ends in Sigmoid, Tanh, Softmax or ArgMax, gives the maps of the values before
        that operator. Such a model is refused without it.
    exact : bool, default False
        Gives Fractions. By default, each number is the double nearest to the exact value.

    Returns
    -------
    iterator of LinearRegion
        The regions, found as they are read.

    Raises
    ------
    InputError
        If the network is far too large, or it needs `logits`.
    OverflowError
        If a number is too large for a double.

    Notes
    -----
    If `box` fixes an input or `within` is flat, many maps agree on a region. The one given has its
    gradients along the flat, so a fixed input has the weight zero. The volume is that of the
    region's projection on the first inputs that determine all others.

    Examples
    --------
    >>> from zerove import relu
    >>> hinge = [([[2]], [-1]), ([[3]], [0])]
    >>> for region in relu.regions(hinge, box=(0, 2)):
    ...     print(region.signs, region.weight, region.bias, region.volume)
    (1,) ((6.0,),) (-3.0,) 1.5
    (-1,) ((0.0,),) (0.0,) 0.5
    """
    network = network_of(model, activation, input_shape)._perceptron
    require_known_values(network, logits, "maps")
    question = RegionMaps(network, box, outputs, confinement(within))
    return question.values(RunOptions(jobs=jobs), exact)


def mesh(
    model: Any,
    *,
    activation: str | None = None,
    input_shape: Any = None,
    box: Any = None,
    within: Arrangement | Polyhedron | None = None,
    jobs: SupportsIndex | None = None,
) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """Finds the surface on which a network's one output is zero, as a mesh of triangles.

    Parameters
    ----------
    model : Network, path, torch.nn.Module or layers
        The network, a file that `read` takes, or anything that `Network` takes.
    activation, input_shape : optional
        They mean what they do for `Network`. A file of bare weights needs `activation` too.
    box : (low, high), or one such pair for each input, optional
        The closed box in which the surface is wanted. Equal ends fix an input, and exactly three
        inputs must stay free.
    within : Polyhedron or Arrangement, optional
        A closed polyhedron in which the surface is wanted. Without `box`, it must be bounded.
    jobs : int, optional
        The number of threads. By default there is one for each core.

    Returns
    -------
    vertices : ndarray of float64, shape (n, 3)
        The three free inputs at each vertex. Each is the double nearest to the exact value.
    triangles : ndarray of int64, shape (m, 3)
        The rows of `vertices`, from 0, at the corners of each triangle. They run anticlockwise when
        seen from the side on which the output is positive.

    Raises
    ------
    InputError
        If the network is far too large.
    OverflowError
        If a coordinate is too large for a double.

    Warns
    -----
    UserWarning
        If the mesh is empty, or if the output is zero throughout some region.

    Notes
    -----
    The mesh is the part of the zero set that borders on positive output. So a region on which the
    output is zero counts as negative. Two triangles share a vertex only if their exact corners are
    the same point, and a surface that stays inside the box is closed. Where it touches itself, more
    than two triangles share an edge.

    If the model ends in Softmax, LogSoftmax or ArgMax over two classes, the output here is the
    second logit minus the first. So the mesh is the decision boundary, and faces the second class.

    Examples
    --------
    The zero set of |x| + |y| + |z| − 1 is an octahedron:

    >>> from zerove import relu
    >>> axes = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]]
    >>> vertices, triangles = relu.mesh([(axes, [0] * 6), ([[1] * 6], [-1])], box=(-2, 2))
    >>> vertices.shape, triangles.shape
    ((6, 3), (8, 3))
    """
    network = network_of(model, activation, input_shape)._perceptron
    return _surface.mesh(ZeroSet(network, box, within=confinement(within)), RunOptions(jobs=jobs))
