"""The public function that makes a named arrangement."""

from typing import SupportsIndex

from .._geometry import Arrangement, families


def generate(
    family: str,
    d: SupportsIndex | None = None,
    n: SupportsIndex | None = None,
    *,
    seed: SupportsIndex | None = None,
) -> Arrangement:
    """Makes a named arrangement. The same arguments always give the same rows.

    Parameters
    ----------
    family : str
        "cube", "cut-cube", "grid", "random", "moment", "shi", "catalan", "linial", "braid",
        "resonance", "threshold", "polygon" or "coxeter-h". The command `zerove generate` describes
        each in docs/reference/commands.md. The last two need the extra "algebraic".
    d : int, optional
        The number of dimensions. The default is 3, or 2 for "polygon".
    n : int, optional
        The number of hyperplanes of "random" and "moment", of hyperplanes on each axis of "grid",
        or of corners of "polygon". The default is 10.
    seed : int, optional
        The seed from which the rows of "random" are drawn. The default is 0.

    Returns
    -------
    Arrangement
        The rows that the command writes.

    Raises
    ------
    InputError
        If there is no such family, it does not take one of the arguments, or it would be too large.

    Examples
    --------
    >>> import zerove
    >>> zerove.count_regions(zerove.generate("shi", d=2))
    16
    """
    return families.generate(family, d, n, seed)[0]
