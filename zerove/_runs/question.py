"""What the questions of all subjects have in common."""

import json
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, fields
from hashlib import sha256
from typing import Any, ClassVar, Self

from zerove_formats import numbers

from .._support import InputError
from .options import OutputOptions, RunOptions, require_compatible
from .result import Result
from .wrappers import Collected, Limited

# The format of stored fingerprints spells out these fields. The set is closed, because `digest`
# takes in every other field by itself.
_SPELLED_OUT = {
    "box",
    "within",
    "essential",
    "ignore_linearity",
    "bounded",
    "directions",
    "outputs",
}


@dataclass(frozen=True)
class Question(ABC):
    """Holds an input as its first field, and then each option that selects the answer.

    It holds nothing else. So a checkpoint, a shard and `verify` all take the whole question, and a
    new field needs no mention there. Only a subclass that adds a field is decorated as a dataclass,
    since each decoration delays the start of every command by a millisecond.
    """

    option: ClassVar[str] = ""  # The option that asks for this type of question, if one does.
    # The options that can use a `group` in a count. A list can use one only under `orbits`.
    uses_of_a_group: ClassVar[str] = "`orbits` or `symmetry`"

    @property
    def orbits(self) -> bool:
        """Whether it asks for one row of each orbit. A type that does replaces this property."""
        return False

    def __post_init__(self) -> None:
        for option in fields(self):  # A caller may give any true or false value, such as None.
            if option.type is bool:
                object.__setattr__(self, option.name, bool(getattr(self, option.name)))

    @classmethod
    def of(cls, source: Any, **options: Any) -> Self:
        """Makes the question from a caller's options, and refuses any that this type lacks."""
        known = [field.name for field in fields(cls)]
        given = {name: x for name, x in options.items() if x is not None and x is not False}
        for name in given:
            if name not in known:
                raise InputError(f"`{cls.option}` does not work with `{name}`")
        return cls(source, **given)  # type: ignore[call-arg]

    def choose(self, run: RunOptions | None = None, output: OutputOptions | None = None) -> Result:
        """Picks an engine for this question. The search starts only when the result is read.

        This call can still take time, because it may look for rounded input, find a symmetry group,
        plan a shard, or estimate the size of a network.
        """
        run, output = run or RunOptions(), output or OutputOptions()
        require_compatible(run, output)
        if run.group and not (run.symmetry or self.orbits):
            uses = "`orbits`" if output.as_list else self.uses_of_a_group
            raise InputError(f"`group` needs {uses}")
        result = self._choose(run, output)
        # `adjacency` must know beforehand if the vertices are not in the order of the Zero tree.
        has_another_order = run.is_a_backend or run.algo == "lex"
        if output.sort or output.check or (output.adjacency and has_another_order):
            style = result.style_for_points
            result.collected = Collected(
                result.engine, output, result.coordinates, style, result.unit
            )
            result.engine = result.collected
        elif output.limit is not None:
            result.engine = Limited(result.engine, output.limit)
        return result

    @abstractmethod
    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        """Returns the result with all its rows, in the engine's own order."""

    def digest(self, head: str, groups: Iterable[Iterable[Iterable[str]]]) -> str:
        """Returns a fingerprint of this question. `groups` has its rows, as words."""
        digest = sha256(head.encode())
        for rows in groups:
            digest.update(b";")
            for row in rows:
                digest.update(" ".join(row).encode() + b"\n")
        for option in fields(self)[1:]:
            value = getattr(self, option.name)
            if option.name not in _SPELLED_OUT and value != option.default:
                # Unlike repr, this fails for a value that it cannot spell out in full.
                digest.update(json.dumps([option.name, value], default=numbers.show).encode())
        return digest.hexdigest()[:32]
