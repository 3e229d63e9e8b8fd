"""The symmetries of a pointed cone that is given by points, and the orbits of its facets."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from .. import _kernel
from .._geometry import Row
from .groups import Group

Faces = list[list[int]]  # Each face goes by the positions of its points.
Findings = tuple[bool, Faces, Faces, list[tuple[list[int], float]]]

_ENCLOSE = 2  # The one job of kernel/facet_orbits/orbit_list.hpp whose round cannot be divided.


def cone_group(points: Sequence[Row], colours: Sequence[int]) -> Group | None:
    """Returns the linear maps that permute the points and keep their colours.

    It returns None if there are too many points.
    """
    found = _kernel.cone_symmetries(points, len(points[0]), colours)
    return Group(*found) if found else None


@dataclass(frozen=True)
class Decomposition:
    """An adjacency decomposition. The points must span the space.

    `steps` and `hull_size` are those of Effort in kernel/facet_orbits/bank.hpp. Tests change them,
    to make small input take the paths of large input.
    """

    points: Sequence[Row]
    group: Group
    steps: float = 1
    hull_size: float = 1

    @cached_property
    def compiled(self) -> _kernel.FacetOrbits:
        points, group = self.points, self.group
        return _kernel.FacetOrbits(
            points, len(points[0]), group.generators, group.order, self.steps, self.hull_size
        )

    def next_tasks(self, most: int) -> list[tuple[int, Faces]]:
        """Divides the next round into the arguments of at most so many calls of `work`."""
        job, facets = self.compiled.next_round()
        count = min(len(facets), 1 if job == _ENCLOSE else most)
        return [(job, facets[k::count]) for k in range(count)]

    def work(self, job: int, facets: Faces) -> Findings:
        """Does one task. A copy of this object in another process can do it just as well."""
        return self.compiled.work(job, facets)
