"""The characteristic polynomial, on the Zero tree."""

from functools import cached_property

from .._geometry import Problem, Query, Row, distinct, primitive, unsigned
from .._search import Method, Question, TreeResult, advice
from .._support import Reporter
from ..backends._batches import Style
from ..backends._tasks import TreeSearch
from ..backends._zero import region_search


def _by_rank(row: Row) -> tuple[Row, Row]:
    """The rank then grows slowly and parallels stand together, which lets subtrees repeat."""
    return unsigned(primitive(row[:0:-1])), row


class RegionCount(TreeResult):
    noun = "region"

    def __init__(
        self, query: Query, flat: Problem, answer: str, method: Method, reporter: Reporter
    ) -> None:
        """`flat` is the arrangement within the query's equations."""
        self.query, self.method, self.reporter = query, method, reporter
        self.question = Question(answer, None if query.selection.essential else flat.dimension)
        self._problem = flat._replace(hyperplanes=sorted(distinct(flat.hyperplanes), key=_by_rank))
        self._may_advise = not method.symmetry
        if method.symmetry:
            from .._search import symmetry

            self.group = symmetry.group_to_use(query, self._problem, "--symmetry", reporter)

    @cached_property
    def search(self) -> TreeSearch:
        return region_search(self._problem, self.group)

    @property
    def fingerprint(self) -> str:
        return self.query.fingerprint

    def why_empty(self) -> str | None:
        return advice.none_bounded(self.query) if self.question.answer == "bounded" else None

    def _advise(self, style: Style, seconds: float) -> None:
        advice.suggest_symmetry(self.query, self._problem, seconds, "--symmetry", self.reporter)
