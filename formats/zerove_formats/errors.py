"""How a file is refused."""


class FormatError(ValueError):
    """A file that cannot be read. The message is `name:line: cause`."""


class NoBegin(FormatError):
    """The file is no .ine or .ext at all. It may be of another kind."""


def refusal(name: str, line: int, cause: str) -> FormatError:
    return FormatError(f"{name}:{line}: {cause}")


def quoted(word: str) -> str:
    """A word from a file, short and harmless enough for a message."""
    return repr(word if len(word) <= 40 else word[:37] + "...")
