"""The import directions of docs/architecture.md, read from the source."""

import ast
import re
from graphlib import TopologicalSorter
from importlib import import_module
from importlib.util import resolve_name

import pytest

from support import ROOT

# Each may import only what stands before it.
PYTHON = [
    "zerove_formats",
    "zerove._kernel",
    "zerove._support",
    "zerove._geometry",
    "zerove.backends",
    "zerove._search",
    "zerove._regions",
    "zerove._output",
    "zerove._pictures",
    "zerove.relu",
    "zerove._checks",
    "zerove",
    "zerove_cli",
]
KERNEL = [
    "backoff.hpp",
    "interrupts.hpp",
    "numbers",
    "lanes",
    "text",
    "run",
    "flats",
    "cells",
    "checks",
    "bindings",
]

SOURCES = {
    ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__"): path
    for root, pattern in [(ROOT, "zerove*/**/*.py*"), (ROOT / "formats", "*/*.py")]
    for path in root.glob(pattern)
    if path.suffix in (".py", ".pyi")
}


def part(module):
    return max((p for p in PYTHON if f"{module}.".startswith(f"{p}.")), key=len, default=None)


def imports(module):
    """Pairs of a module of ours and a name taken from it, wherever the statement stands."""
    path = SOURCES[module]
    package = module if path.stem == "__init__" else module.rpartition(".")[0]
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from ((alias.name, None) for alias in node.names if part(alias.name))
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            yield from ((source, alias.name) for alias in node.names if part(source))


def imported_modules(module):
    return {f"{m}.{name}" if f"{m}.{name}" in SOURCES else m for m, name in imports(module)}


def test_imports_point_one_way():
    assert {part(module) for module in SOURCES} == set(PYTHON)
    for module in SOURCES:
        for other in imported_modules(module):
            assert PYTHON.index(part(other)) <= PYTHON.index(part(module)), (module, other)


def test_no_modules_import_each_other():
    graph = {module: imported_modules(module) - {module} for module in SOURCES}
    assert len(list(TopologicalSorter(graph).static_order())) == len(SOURCES)


def test_a_private_package_is_entered_through_what_it_offers():
    for module in SOURCES:
        for source, name in imports(module):
            package = part(source)
            if package != part(module) and re.fullmatch(r"zerove\._(?!kernel)\w+", package):
                assert source == package, (module, source)
                assert name in import_module(package).__all__, (module, source, name)


def test_includes_point_one_way():
    for path in ROOT.glob("kernel/**/*.?pp"):
        own = KERNEL.index(path.relative_to(ROOT / "kernel").parts[0])
        for included in re.findall(r'#include "([^/"]+)', path.read_text()):
            assert KERNEL.index(included) <= own, (path, included)


@pytest.mark.parametrize("top", ["zerove", "zerove_cli", "kernel"])
def test_the_manual_has_every_folder(top):
    listed = set(re.findall(rf"`{top}/(\w+)/`", (ROOT / "docs/architecture.md").read_text()))
    assert listed == {path.parent.name for path in ROOT.glob(f"{top}/*/*.*p[yp]")}
