"""How the library tells a person something, since it never prints."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext

# The results so far, or words where there are none yet; and the share of the work where known.
Reading = tuple[int | str, float | None]


class Reporter:
    """This one is silent. The command has one that writes to the terminal."""

    shows_notes = False  # if not, none need be worked out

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
