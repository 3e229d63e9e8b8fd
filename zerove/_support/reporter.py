"""How the library tells a person something, since it never prints."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext

Reading = tuple[int, float | None]  # results so far, and the share of the work where known


class Reporter:
    """This one is silent. The command has one that writes to the terminal."""

    def note(self, message: str) -> None:
        pass

    def warn(self, message: str) -> None:
        pass

    def progress(
        self, read: Callable[[], Reading] | None = None, phase: str = "", unit: str = "vertices"
    ) -> AbstractContextManager[None]:
        """Surrounds long work, or one `phase` of it; phases follow each other and do not nest.

        `read` counts in `unit`, and may be called from another thread meanwhile.
        """
        return nullcontext()
