"""The public function that lists flats."""

from collections.abc import Iterator
from typing import Any, Literal, SupportsIndex, overload

from .._arrangements import FlatOrbits, Flats
from .._bridge import styles
from .._geometry import Arrangement, Flat
from .._runs import RunOptions
from .arguments import hyperplanes


@overload
def flats(
    arrangement: Arrangement,
    rank: SupportsIndex | None = None,
    *,
    orbits: Literal[False] = False,
    jobs: SupportsIndex | None = None,
    ignore_linearity: bool = False,
) -> Iterator[Flat]: ...


@overload
def flats(
    arrangement: Arrangement,
    rank: SupportsIndex | None = None,
    *,
    orbits: Literal[True],
    group: Any = None,
    jobs: SupportsIndex | None = None,
    ignore_linearity: bool = False,
) -> Iterator[tuple[Flat, int]]: ...


def flats(
    arrangement: Arrangement,
    rank: SupportsIndex | None = None,
    *,
    orbits: bool = False,
    group: Any = None,
    jobs: SupportsIndex | None = None,
    ignore_linearity: bool = False,
) -> Iterator[Flat] | Iterator[tuple[Flat, int]]:
    """Lists each flat once, with its rank, the rows through it and its Möbius value.

    A flat is an intersection of hyperplanes that is not empty. The whole space counts as the
    intersection of none, and comes first. Each flat comes after all that contain it, but the list
    is not sorted by rank.

    Parameters
    ----------
    arrangement : Arrangement
        The hyperplanes.
    rank : int, optional
        Keeps only the flats of this rank, which is their codimension.
    orbits : bool, default False
        Keeps only one flat from each orbit of the arrangement's symmetries, and pairs it with the
        size of its orbit. It needs the extra "symmetry".
    group : list of lists of int, or path, optional
        The group that `orbits` uses, as for `count_regions`.
    jobs : int, optional
        The number of threads. By default there is one for each core.
    ignore_linearity : bool, default False
        By default, the flat where all equations in the arrangement's `linearity` hold takes the
        place of the whole space. This option treats those equations as ordinary rows instead.

    Returns
    -------
    iterator of Flat, or of pairs (Flat, int)
        The flats, found as they are read.

    Examples
    --------
    >>> import zerove
    >>> three_lines = zerove.Arrangement([[0, 1, 0], [0, 0, 1], [0, 1, 1]])
    >>> [flat.rows for flat in zerove.flats(three_lines)]
    [(), (1,), (2,), (3,), (1, 2, 3)]
    >>> list(zerove.flats(three_lines, rank=1, orbits=True))
    [(Flat(rank=1, rows=(3,), mobius=-1), 3)]
    """
    kind = FlatOrbits if orbits else Flats
    question = kind(hyperplanes(arrangement, "flats"), ignore_linearity=ignore_linearity, rank=rank)
    result = question.choose(RunOptions(jobs=jobs, group=group))
    return styles.read_flats(result.all_batches(styles.for_flats(orbits)), orbits)
