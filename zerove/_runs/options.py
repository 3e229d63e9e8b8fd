"""The options that all subjects share. They say how an answer is found and written.

Each field is named after a public keyword or a flag of the command, and means the same.
"""

from dataclasses import dataclass
from typing import Any

from .._geometry import GivenGroup
from .._support import InputError, whole_number
from .shards import Shard


@dataclass(frozen=True)
class RunOptions:
    """How the answer is found."""

    algo: str | None = None
    jobs: Any = None  # It may be given as any integer with __index__, and is kept as an int.
    symmetry: bool = False
    group: Any = None  # It may be given as generators or a path, and is kept as a GivenGroup.
    shard: Shard | None = None
    scheduler: str | None = None
    resume: bool = False
    gives_advice: bool = True  # Whether a long run looks for faster options to suggest.

    def __post_init__(self) -> None:
        if self.jobs is not None:
            object.__setattr__(self, "jobs", whole_number("jobs", self.jobs))
        if self.group is not None:
            object.__setattr__(self, "group", GivenGroup.of(self.group))
        if self.symmetry and self.is_a_backend:
            raise self.needs_the_zero_tree("symmetry")
        if not self.is_on_a_tree and (options := self.options_that_split):
            why = "keeps no checkpoint" if options[0] == "resume" else "cannot divide its work"
            raise InputError(f'`{options[0]}` does not work with `algo="{self.algo}"`, which {why}')
        if self.is_a_backend and self.jobs not in (None, 1):
            raise InputError(f'`jobs` above 1 does not work with `algo="{self.algo}"`')

    @property
    def is_on_a_tree(self) -> bool:
        """Whether `algo` allows a compiled tree: the Zero tree, or that of reverse search."""
        return self.algo in (None, "zero", "lex")

    @property
    def is_a_backend(self) -> bool:
        """Whether `algo` names an algorithm in Python."""
        return not self.is_on_a_tree and self.algo != "cut"

    @property
    def options_that_split(self) -> list[str]:
        """Those of the given options that divide or restart a search at places in its tree."""
        return [name for name in ("shard", "scheduler", "resume") if getattr(self, name)]

    def needs_the_zero_tree(self, option: str) -> InputError:
        return InputError(
            f'`{option}` works only with `algo="zero"`, not with `algo="{self.algo}"`'
        )


@dataclass(frozen=True)
class OutputOptions:
    """Where and how the answer is written, and what each of its rows carries."""

    as_list: bool = True  # Whether the rows are wanted. If not, they are only counted.
    path: str | None = None
    format: str | None = None
    json: bool = False  # Whether a count is written as JSON.
    floats: bool = False
    incidence: bool = False
    walls: bool = False
    adjacency: bool = False
    sort: bool = False
    limit: int | None = None
    check: bool = False


def require_compatible(run: RunOptions, output: OutputOptions) -> None:
    """Refuses to split or restart a run whose output needs all rows in one process."""
    for name in ("sort", "check", "adjacency"):
        if run.resume and getattr(output, name):
            raise InputError(f"`resume` does not work with `{name}`, which keeps no checkpoint")
    if output.adjacency and (run.shard or output.limit is not None):
        raise InputError(
            f"`adjacency` does not work with `{'shard' if run.shard else 'limit'}`:"
            " neighbours go by their numbers in the list of all vertices"
        )
    if output.adjacency and run.scheduler:
        raise InputError(
            "`adjacency` does not work with `scheduler`: the vertices are numbered in one process"
        )
