"""Seeded input files, written into the current folder."""

import random
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise, product
from pathlib import Path

import numpy as np

from zerove._geometry import families

ROOT = Path(__file__).resolve().parent.parent
# The main job's inputs in general position: n, d, and the bound on the entries.
GENERIC = [(3000, 2, 1000), (100, 4, 100), (40, 6, 10), (26, 10, 5)]


def write(name: str, rows: Sequence[Sequence[object]], linearity: Sequence[int] = ()) -> str:
    body = "".join(" ".join(map(str, each)) + "\n" for each in rows)
    kind = "real" if "." in body else "rational"  # lrs refuses "real".
    letter = "V" if name.endswith(".ext") else "H"
    equations = f"linearity {len(linearity)} {' '.join(map(str, linearity))}\n" if linearity else ""
    Path(name).write_text(
        f"{letter}-representation\n{equations}begin\n{len(rows)} {len(rows[0])} {kind}\n{body}end\n"
    )
    return name


def generic(n: int, d: int, bound: int) -> str:
    return write(f"random-{n}-{d}-{bound}.ine", families.random(d, n, 0, bound))


def ternary() -> str:
    """Writes 60 random rows in dimension 6 with entries −1, 0 and 1, which are very degenerate."""
    return generic(60, 6, 1)


def named(family: str, d: int) -> str:
    return write(f"{family}-{d}.ine", families.generate(family, d)[0].rows)


def catalan(d: int) -> str:
    return named("catalan", d)


def doubles(n: int, d: int) -> str:
    rng = random.Random(0)
    return write(
        "doubles.ine", [[f"{rng.uniform(-1, 1):.17g}" for _ in range(d + 1)] for _ in range(n)]
    )


def gaussian(n: int, d: int) -> str:
    """Writes Gaussian doubles, each as the fraction that it is exactly."""
    rows = np.random.default_rng(0).normal(size=(n, d + 1)).tolist()
    return write(f"gaussian-{n}-{d}.ine", [list(map(Fraction, row)) for row in rows])


def radial(n: int, d: int) -> str:
    """Writes the Gaussian kernels of n points at d centres, whose values span about 50 orders."""
    points, centres = np.split(np.random.default_rng(0).normal(size=(n + d, 4)), [n])
    kernels = np.exp(-5 * ((points[:, None] - centres) ** 2).sum(axis=2)).tolist()
    return write(f"radial-{n}-{d}.ine", [[-0.01, *row] for row in kernels])


def ball(n: int) -> str:
    """Writes the planes that touch the unit ball at n random points."""
    normals = np.random.default_rng(0).normal(size=(n, 3))
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    return write(f"ball-{n}.ine", [[1, *normal] for normal in normals.tolist()])


def stability_walls(r: int) -> tuple[str, str]:
    """Writes the walls for the weights of a parabolic bundle of rank r, and the weights' simplex.

    The weights are 0 < y1 < … < y(r−1) < 1. A wall is where a subset of them has a sum that differs
    from its share of the total by an integer.
    """
    d = r - 1
    corners = [[0] * k + [1] * (d - k) for k in range(r)]
    walls = []
    for subset in product((0, 1), repeat=d):
        normal = [r * x - sum(subset) for x in subset]
        values = [sum(a * y for a, y in zip(normal, corner)) for corner in corners]
        walls += [[-b, *normal] for b in range(min(values) + 1, max(values)) if b % r == 0]
    sides = [[int(i == d), *[(j == i) - (j == i - 1) for j in range(d)]] for i in range(r)]
    return write(f"walls-{r}.ine", walls), write(f"simplex-{r}.ine", sides)


def cube(d: int) -> str:
    return write(f"cube-{d}.ine", families.cube(d))


def network(*widths: int) -> str:
    """Writes a network with random weights in float32, as they are before training."""
    rng, tensors = np.random.default_rng(0), {}
    for k, (inputs, size) in enumerate(pairwise(widths)):
        tensors[f"{k}.weight"] = rng.normal(0, (2 / inputs) ** 0.5, (size, inputs)).astype("f4")
        tensors[f"{k}.bias"] = rng.normal(0, 0.3, size).astype("f4")
    name = f"network-{'-'.join(map(str, widths))}.npz"
    np.savez(name, **tensors)
    return name
