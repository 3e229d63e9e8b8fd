"""zerove verify"""

import sys
from typing import Any

import click

from zerove._verify import read_claim, verify

from . import inputs, options
from .messages import plain, say


@click.command("verify")
@click.argument("ine", metavar="FILE.ine", type=options.PATH)
@click.argument("ext", metavar="FILE.ext", type=options.PATH)
@options.selection
@options.jobs
@options.quiet
def command(ine: str, ext: str, **choices: Any) -> None:
    """Check that an .ext lists exactly the vertices of an .ine.

    Give the options that selected its vertices; a file from lrs or cdd needs --feasible. A missing,
    extra or repeated point is named, and the exit code is 1.

    \b
    Examples:
      zerove verify arr.ine arr.ext
      lrs cube.ine | zerove verify --feasible cube.ine -
    """
    question = inputs.question(ine, **choices)
    with inputs.reading(ext) as stream:
        claim = read_claim(stream, ext, question.dimension)
    if question.selection.feasible and not claim.vertices and (claim.rays or claim.lines):
        claim.vertices.append((1,) + (0,) * question.dimension)  # cdd leaves out a cone's apex
    verdict = verify(question, claim)
    if not verdict.passed:
        say(f"check failed: {ext}: {verdict.message}")
        sys.exit(1)
    if not choices["quiet"]:
        click.echo(plain(f"{ext}: {verdict.message}"))
