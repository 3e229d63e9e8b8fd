"""The public function that makes a named arrangement."""

from typing import SupportsIndex

from .._geometry import Arrangement, families


def generate(
    family: str,
    d: SupportsIndex | None = None,
    n: SupportsIndex | None = None,
    *,
    seed: SupportsIndex | None = None,
    type: str | None = None,
) -> Arrangement:
    """Makes a named arrangement. The same arguments always give the same rows.

    Parameters
    ----------
    family : str
        "cube", "cut-cube", "grid", "random", "moment", "coxeter", "shi", "catalan", "linial",
        "braid", "resonance", "threshold", "polygon" or "coxeter-h". The command `zerove generate`
        describes each in docs/reference/commands.md. The last two need the extra "algebraic".
    d : int, optional
        The number of dimensions, which is the rank of a root system. The default is 3, or else the
        least that the family or the type allows.
    n : int, optional
        The number of hyperplanes of "random" and "moment", of hyperplanes on each axis of "grid",
        or of corners of "polygon". The default is 10.
    seed : int, optional
        The seed from which the rows of "random" are drawn. The default is 0.
    type : str, optional
        The type of the root system of "coxeter", "shi", "catalan" and "linial", as a letter from
        "A" to "G". The default is "A".

    Returns
    -------
    Arrangement
        The rows that the command writes.

    Raises
    ------
    InputError
        If there is no such family, it does not take one of the arguments, the type has no such
        rank, or the arrangement would be too large.

    Examples
    --------
    >>> import zerove
    >>> zerove.count_regions(zerove.generate("shi", d=2))
    16
    >>> zerove.count_regions(zerove.generate("coxeter", d=6, type="E"))
    51840
    """
    return families.generate(family, d, n, seed, type)[0]
