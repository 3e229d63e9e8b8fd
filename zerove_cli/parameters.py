"""Extends click, so that a slip on the command line is refused and no input file is replaced."""

import re
from collections import Counter
from typing import Any

import click

from zerove._files import inputs
from zerove._support import InputError


class Command(click.Command):
    """Refuses an option whose value is empty or given twice, as an unset variable may cause.

    click would take the last of two values. That stays so only for -j, which changes no answer.
    Standard input can be read only once, so it may not stand for two inputs either.
    """

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not ctx.resilient_parsing:
            values, _, given = self.make_parser(ctx).parse_args(list(args))
            for option, times in Counter(given).items():
                if isinstance(option, click.Option) and not option.is_flag:
                    _check(option, values[str(option.name)], times)
            _check_standard_input(self.params, values)
        return super().parse_args(ctx, args)


def _check(option: click.Option, value: Any, times: int) -> None:
    if times > 1 and not option.multiple and option.name != "jobs":
        raise InputError(f"{option.opts[0]} is given {times} times; give it once")
    if "" in (value if option.multiple else [value]):
        raise InputError(f"the value of {option.opts[0]} is empty")


def _check_standard_input(parameters: list[click.Parameter], values: dict[str, Any]) -> None:
    readers = []
    for each in parameters:
        if each.type is INPUT:
            value = values.get(str(each.name))
            name = each.opts[0] if isinstance(each, click.Option) else each.human_readable_name
            files = value if isinstance(value, tuple) else (value,)
            readers += [name.strip("[].")] * files.count("-")
    if len(readers) > 1:
        both = "two files" if readers[0] == readers[1] else f"{readers[0]} and {readers[1]}"
        raise InputError(f"{both} cannot both be standard input")


def items_of(value: str) -> list[str]:
    """Splits the value of an option that lists numbers, at commas or spaces."""
    return re.split(r"\s*,\s*|\s+", value.strip())


class _Input(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        inputs.add(value)
        return super().convert(value, param, ctx)


# These types check nothing, since the commands themselves report a file that cannot be opened.
INPUT = _Input(allow_dash=True, readable=False)
OUTPUT = click.Path(allow_dash=True, readable=False)
