"""Turns the keywords in the library's messages into the command's flags."""

import re
from functools import cache
from importlib import import_module

import click

from .commands import NAMES

_KEYWORD = re.compile(r'`([a-z_]+)(?:="([^`]*)")?`')
_RATIONALIZED = re.compile(r"`Arrangement\.rationalized\((.*?)\)`")


@cache
def _flags() -> dict[str, str]:
    """Returns the flag for each keyword. An option's name in click is the library's keyword."""
    commands = [import_module(f"zerove_cli.commands.{name}").command for name in NAMES]
    options = [x for command in commands for x in command.params if isinstance(x, click.Option)]
    return {str(option.name): option.opts[0] for option in options}


def with_flags(message: str) -> str:
    """Rewrites `box` as --box, and `algo="zero"` as --algo zero."""

    def flag(found: re.Match[str]) -> str:
        keyword, value = found.groups()
        if keyword not in _flags():
            return found[0]
        return f"{_flags()[keyword]} {value}" if value else _flags()[keyword]

    message = message.replace("`as_written=True` with them", "--as-written")
    return _RATIONALIZED.sub(r"zerove convert --rationalize \1", _KEYWORD.sub(flag, message))
