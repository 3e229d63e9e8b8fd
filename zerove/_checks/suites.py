"""The paper's experiments. Each case has a name, and the arrangements that it averages over."""

from collections.abc import Callable
from fractions import Fraction

from .._geometry import Arrangement, IntegerLayer, families

Cases = dict[str, list[Arrangement]]

# This is the arrangement of examples/toy.ine.
TOY = [[4, -1, -3], [5, -5, -1], [2, -3, -2], [1, 1, 3], ["-1/2", 2, -1]]


def _cubes(*dimensions: int) -> Cases:
    return {f"cube d={d}": [Arrangement(families.cube(d))] for d in dimensions}


def _cut_cubes(*dimensions: int) -> Cases:
    return {f"cut-cube d={d}": [Arrangement(families.cut_cube(d))] for d in dimensions}


def _random(sizes: list[tuple[int, int]], runs: int) -> Cases:
    return {
        f"random d={d} n={n}": [Arrangement(families.random(d, n, seed)) for seed in range(runs)]
        for d, n in sizes
    }


def _relu() -> Cases:
    """The network has 3 inputs and hidden layers of 7 and 5. Its weights are uniform in [0, 1]."""
    from .._models import Perceptron  # It imports NumPy.
    from ..relu import _cells

    entries = families.integers(seed=0, bound=5000)

    def uniform(size: int) -> list[Fraction]:
        return [Fraction(next(entries) + 5000, 10_000) for _ in range(size)]

    layers = []
    for inputs, size in ((3, 7), (7, 5), (5, 1)):
        weights, biases = [uniform(inputs) for _ in range(size)], uniform(size)
        layers.append(IntegerLayer.of_rationals([(b, *w) for b, w in zip(biases, weights)]))
    return {
        "relu 3-7-5": [Arrangement(rows) for rows in _cells.arrangements(Perceptron.of(layers))]
    }


def selection() -> Cases:
    """Returns the four small cases that `compare` runs when it is given nothing."""
    cases = {"toy": [Arrangement(TOY)]} | _cubes(6) | _cut_cubes(5)
    return cases | _random([(4, 10)], runs=1)


SUITES: dict[str, Callable[[], Cases]] = {
    "cubes": lambda: _cubes(*range(2, 9)),
    "cut-cubes": lambda: _cut_cubes(*range(2, 9)),
    "random": lambda: _random([(d, n) for d in range(2, 7) for n in range(8, 17, 2)], runs=5),
    "relu": _relu,
}
