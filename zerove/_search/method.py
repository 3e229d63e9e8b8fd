"""How to search."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._support import InputError

if TYPE_CHECKING:
    from .shards import Shard


class Method:
    """Only a shard changes what is found."""

    def __init__(
        self,
        algo: str | None = None,
        jobs: int | None = None,
        scheduler: str | None = None,
        shard: Shard | None = None,
        resume: bool = False,
        symmetry: bool = False,
    ) -> None:
        if jobs is not None and (not isinstance(jobs, int) or jobs < 1):
            raise InputError(f"jobs must be a whole number from 1, not {jobs!r}")
        self.algo, self.jobs, self.scheduler = algo, jobs, scheduler
        self.shard, self.resume, self.symmetry = shard, resume, symmetry

    def refuse_tree_options(self) -> None:
        for option, given in (("--shard", self.shard), ("--scheduler", self.scheduler)):
            if given:
                raise InputError(f"{option} works only with --algo zero, not with {self.algo}")
