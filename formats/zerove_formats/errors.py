"""The errors with which a file is refused."""

UNDECODED = "\N{REPLACEMENT CHARACTER}"  # It stands for bytes that are not valid text.
NOT_UTF_8 = "it has a byte that is not UTF-8; save the file as UTF-8"


class FormatError(ValueError):
    """A file that cannot be read. The message gives its name, the line if any, and the cause."""


class NoBegin(FormatError):
    """The file has no `begin` line, so it is no .ine or .ext. It may be a table or an array."""


class TooManyLines(FormatError):
    """The file has too many lines that hold no data."""


class ArrayError(ValueError):
    """An array that cannot be read. The message gives only the cause, without the file's name."""


def refusal(name: str, line: int, cause: str) -> FormatError:
    return FormatError(f"{name}:{line}: {cause}")


def quoted(word: str) -> str:
    """Quotes a word from a file for a message. It is shortened, and control characters escaped."""
    return repr(word if len(word) <= 40 else word[:37] + "...")
