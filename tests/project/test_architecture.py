"""The import directions of docs/internals/architecture.md, read from the source."""

import ast
import re
from collections import Counter
from functools import cache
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
    "zerove._files",
    "zerove._fields",
    "zerove._geometry",
    "zerove._bridge",
    "zerove._rounding",
    "zerove.backends",
    "zerove._runs",
    "zerove._symmetry",
    "zerove._arrangements",
    "zerove._polyhedra",
    "zerove._stored",
    "zerove._output",
    "zerove._pictures",
    "zerove._models",
    "zerove.relu",
    "zerove._checks",
    "zerove._api",
    "zerove",
    "zerove_cli",
]
KERNEL = [
    "backoff.hpp",
    "huge_pages.hpp",
    "interrupts.hpp",
    "numbers",
    "lanes",
    "text",
    "run",
    "flats",
    "flats/planes",
    "flats/tiny",
    "flats/vertices",
    "flats/regions",
    "flats/best",
    "flats/faces",
    "flats/symmetry",
    "flats/modular",
    "flats/lattice",
    "lp",
    "polyhedra",
    "reverse_search",
    "facet_orbits",
    "subdivision/layers",
    "subdivision/pieces",
    "subdivision/leaves",
    "subdivision/ranges",
    "subdivision",
    "subdivision/maps",
    "region_orbits",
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


TREES = {module: ast.parse(path.read_text()) for module, path in SOURCES.items()}
# Only these packages, which are optional or slow to import, may be imported inside a function.
HEAVY = {
    "click",
    "distributed",
    "importlib.metadata",
    "matplotlib",
    "multiprocessing",
    "numpy",
    "onnx",
    "rich",
}


def imports(module, nodes=None):
    """Yields each imported module with the name taken from it, by default from every statement."""
    package = module if SOURCES[module].stem == "__init__" else module.rpartition(".")[0]
    for node in ast.walk(TREES[module]) if nodes is None else nodes:
        if isinstance(node, ast.Import):
            yield from ((alias.name, None) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            yield from ((source, alias.name) for alias in node.names)


def modules_of(pairs):
    known = {*SOURCES, *HEAVY}
    return {f"{module}.{name}" if f"{module}.{name}" in known else module for module, name in pairs}


def imported_modules(module):
    return set(filter(part, modules_of(imports(module))))


@cache
def is_heavy(module):
    """Says whether importing a module imports one of the heavy packages."""
    if module not in SOURCES:
        return module in HEAVY or module.partition(".")[0] in HEAVY
    if re.search(r"^(\w+ = )?require\(", SOURCES[module].read_text(), re.MULTILINE):
        return True
    return any(map(is_heavy, modules_of(imports(module, TREES[module].body)) - {module}))


def test_only_heavy_packages_are_imported_inside_functions():
    for module, tree in TREES.items():
        for function in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
            for other in modules_of(imports(module, ast.walk(function))):
                assert is_heavy(other) or is_heavy(part(other) or other), (module, other)
    assert not is_heavy("zerove")


def test_only_the_bridge_imports_the_kernel():
    users = {module for module in SOURCES if "zerove._kernel" in imported_modules(module)}
    assert set(map(part, users - {"zerove._support.floating_point"})) == {"zerove._bridge"}


def test_no_two_classes_have_one_name():
    names = Counter(
        node.name
        for module, tree in TREES.items()
        for node in tree.body
        if isinstance(node, ast.ClassDef) and module != "zerove._kernel"
    )
    assert [name for name, count in names.items() if count > 1] == []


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
            if package != part(module) and re.fullmatch(
                r"zerove\._(?!kernel|api)\w+", package or ""
            ):
                assert source == package, (module, source)
                assert name in import_module(package).__all__, (module, source, name)


def kernel_part(name):
    """Returns the entry of KERNEL for a file, which is named as in an #include."""
    return name.rpartition("/")[0] or name


def test_includes_point_one_way():
    files = {str(path.relative_to(ROOT / "kernel")): path for path in ROOT.glob("kernel/**/*.?pp")}
    assert set(map(kernel_part, files)) == set(KERNEL)
    for name, path in files.items():
        own = KERNEL.index(kernel_part(name))
        for included in re.findall(r'#include "([^"]+)"', path.read_text()):
            assert KERNEL.index(kernel_part(included)) <= own, (name, included)


def reached_from(folder):
    """Returns the kernel's files that a folder includes, directly or through other files.

    A header also leads to its source file, so the result covers the code that is called.
    """
    reached, waiting = set(), list((ROOT / "kernel" / folder).glob("*.?pp"))
    while waiting:
        if (path := waiting.pop()) not in reached and path.exists():
            reached.add(path)
            names = re.findall(r'#include "([^"]+)"', path.read_text())
            waiting += [path.with_suffix(".cpp"), *(ROOT / "kernel" / name for name in names)]
    return {(path.relative_to(ROOT / "kernel").parts[0], path.stem) for path in reached}


def test_the_manual_lists_the_kernels_folders_in_their_order():
    manual = (ROOT / "docs/internals/architecture.md").read_text()
    listed = re.findall(r"^\| `kernel/([\w/]+)/`", manual, re.MULTILINE)
    assert listed == [name for name in KERNEL if not name.endswith(".hpp")]


def test_the_cutter_and_the_subdivision_are_separate_algorithms():
    cutter, subdivision = reached_from("polyhedra"), reached_from("subdivision")
    assert not {folder for folder, _ in cutter} & {"flats", "subdivision"}
    assert "flats" not in {folder for folder, _ in subdivision}
    shared = {name for folder, name in subdivision if folder == "polyhedra"}
    assert shared == {"corner", "facet_edges", "simplex", "sparse_forms"}


@pytest.mark.parametrize("top", ["zerove", "zerove_cli", "kernel"])
def test_the_manual_has_every_folder(top):
    listed = set(
        re.findall(rf"`{top}/(\w+)/`", (ROOT / "docs/internals/architecture.md").read_text())
    )
    assert listed == {path.parent.name for path in ROOT.glob(f"{top}/*/*.*p[yp]")}
