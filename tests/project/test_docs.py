"""Runs the examples in the manual and in --help, and checks the manual's links and reference.

In a `console` block, a line that starts with "$ " is a command, and the lines below it are what it
prints. Those that start with "zerove: " are expected on standard error. "..." matches any text.
A time or an estimate differs from run to run, so it and the rest of its line match any text too.
"""

import doctest
import os
import re
import runpy
import shutil
import subprocess
import tomllib
from math import comb

import click
import pytest

from support import BIN, EXAMPLES, ROOT, TOY, TOY_VERTICES, ext_points, with_plugin, zerove
from zerove_cli.group import zerove as group

README = ROOT / "README.md"
PAGES = [
    README,
    ROOT / "CONTRIBUTING.md",
    ROOT / "CHANGELOG.md",
    *sorted(ROOT.glob("docs/**/*.md")),
]
COMMANDS = group.list_commands(click.Context(group))


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def prose(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text())


def for_each(pages):
    return pytest.mark.parametrize("page", pages, ids=[page.name for page in pages])


def shell(command, code=0):
    env = os.environ | {"PATH": f"{BIN}:{os.environ['PATH']}:/usr/lib/cdd-tools"}
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", command], capture_output=True, text=True, env=env
    )
    assert done.returncode == code, (command, done.stderr)
    return done


def comparable(lines):
    """Removes what differs between runs: times, estimates, and so the widths of columns."""
    text = re.sub(r"(about )?\b[\d.]+ (µs|ms|s|min)\b.*|about \d.*", "VARIES", "\n".join(lines))
    return re.sub(r"([ ─])\1+", r"\1", re.sub(r"(?m) +$", "", text))


def pattern(lines):
    return ".*".join(map(re.escape, comparable(lines).split("...")))


def run_shell_example(example):
    command, *shown = example.splitlines()
    if command.endswith("<<EOF"):
        shell(example)
        return
    done = shell(command, 2 * any(line.startswith("zerove: error: ") for line in shown))
    messages = [line for line in shown if line.startswith("zerove: ")]
    said = comparable(done.stderr.splitlines())
    assert re.search(pattern(messages), said, re.DOTALL), (command, said)
    if results := [line for line in shown if line not in messages]:
        printed = comparable(done.stdout.splitlines())
        assert re.fullmatch(pattern(results), printed, re.DOTALL), (command, printed)


@for_each([page for page in PAGES if blocks(page, "console") or blocks(page, "pycon")])
def test_the_examples_of_a_page(page):
    if page.name != "tutorial.md":  # The tutorial starts in an empty folder.
        os.symlink(EXAMPLES, "examples")
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        run_shell_example(example)
    session = "\n".join(blocks(page, "pycon"))
    examples = doctest.DocTestParser().get_doctest(session, {}, page.name, None, None)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert not failed and attempted == session.count(">>> ")


@pytest.mark.slow
@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_ends_with_examples_that_run(command):
    shutil.copy(EXAMPLES / "moons.onnx", "model.onnx")
    text = zerove(*command.split(), "--help").stdout
    heading, *examples = text.split("\n\n")[-1].splitlines()
    assert heading.strip() == "Examples:"
    assert any(f"zerove {command}" in example for example in examples)
    for example in examples:
        shell(example)


def test_the_reference_is_current():
    for path, text in runpy.run_path(ROOT / "docs/write_reference.py")["pages"]().items():
        assert path.read_text() == text, "run python docs/write_reference.py"


def test_the_plugin_example():
    page = ROOT / "docs/guides/backends.md"
    [source], [project] = blocks(page, "python"), blocks(page, "toml")
    [(name, target)] = tomllib.loads(project)["project"]["entry-points"]["zerove.backends"].items()
    env = with_plugin(name, source, target.removesuffix(":vertices"))
    assert ext_points(zerove("enumerate", TOY, "--algo", name, env=env).stdout) == TOY_VERTICES
    table = zerove("compare", EXAMPLES / "simplex.ine", "--algos", f"zero,{name}", env=env).stdout
    assert "same vertex set: zero, zero-paper, subsets" in table


def test_the_dask_commands_say_where_to_listen():
    """Without these options, Dask serves plain HTTP on every interface."""
    script = "".join(blocks(ROOT / "docs/guides/dask.md", "sh")).replace("\\\n", "")
    scheduler, worker = re.findall(r"(?m)^dask .*", script)
    assert "--protocol tls" in scheduler and " tls://" in worker
    for command in (scheduler, worker):
        assert "--host " in command and "--dashboard-address 127.0.0.1:" in command


def record(column):
    """Returns the coefficients of a count, after checking its total in the table of records."""
    text = (ROOT / "docs/guides/symmetry.md").read_text()
    cells = [row.split("|")[column] for row in re.findall(r"(?m)^\| \$b_.*", text)]
    b = [int(x.replace(",", "")) for x in cells if x.strip()]
    assert sum(b[::2]) == sum(b[1::2]) and f"| Regions | {sum(b):,} |" in text
    return b


def test_the_count_for_resonance_10_passes_the_checks_that_the_manual_states():
    def closed_formulas(n):
        b_3 = 4 * 8**n - 15 * 6**n + 15 * 5**n - 14 * 4**n + 18 * 3**n - 7 * 2**n - 1
        return [2**n - 1, (4**n - 3**n - 2**n + 1) / 2, b_3 / 24]

    assert closed_formulas(8) == [255, 29360, 1957200]  # These two are from OEIS A344494.
    assert closed_formulas(9) == [511, 120975, 17153460]
    b = record(column=3)
    assert len(b) == 11 and b[1:4] == closed_formulas(10)
    assert all(x % 11 == 0 for x in b[1:10])


def test_the_count_for_threshold_10_passes_the_checks_that_the_manual_states():
    b = record(column=2)
    assert len(b) == 12 and f"{sum(b):,}" in README.read_text()

    # The threshold functions of 0 to 9 variables are OEIS A000609. Those of k - 1 variables are as
    # many as the self-dual ones of at most k.
    known = [2, 4, 14, 104, 1882, 94572, 15028134, 8378070864, 17561539552946, 144130531453121108]
    self_dual = [0, *known, sum(b)]
    of_exactly_11 = sum((-1) ** (11 - k) * comb(11, k) * x for k, x in enumerate(self_dual))
    assert of_exactly_11 % (11 * 2**11) == 2**11


def links(page):
    return re.findall(r'(?:\]\(|src=")(?!https:)([^)"]+)', page.read_text())


def anchors(page):
    """The page's anchors, as GitHub makes them. It numbers those of repeated headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    names = [re.sub(r"[^\w -]", "", x.lower()).replace(" ", "-") for x in headings]
    repeats = [f"{name}-{k}" for name in names for k in range(1, names.count(name))]
    return names + repeats + re.findall(r'<a id="(.*?)">', page.read_text())


@for_each(PAGES)
def test_links_lead_somewhere(page):
    for target in links(page):
        name, _, anchor = target.partition("#")
        path = page.parent / name if name else page
        assert path.exists(), target
        if anchor:
            assert anchor in anchors(path), target


@for_each(PAGES)
def test_markdown_leaves_the_formulas_alone(page):
    """GitHub reads a line as Markdown before it looks for formulas between dollar signs."""
    for line in re.sub(r"`[^`]*`", "", prose(page)).splitlines():
        assert line.count("$") % 2 == 0, line
        for formula in line.split("$")[1::2]:
            assert not re.search(r"\\\W|\*|\W_|^\s|\s$", formula), formula


@for_each([x for x in PAGES if x.parent.name == "internals" or x.name == "CONTRIBUTING.md"])
def test_the_files_and_constants_that_a_page_names_exist(page):
    """A page may give a path from the top folder, or from any folder of the code."""
    for name in re.findall(r"`([\w./-]+\.(?:[ch]pp|pyi?)|\w[\w/]*/)`", prose(page)):
        places = [name, *(f"{top}/**/{name}" for top in ("kernel", "formats", "zerove*"))]
        assert name == "dist/" or any(any(ROOT.glob(place)) for place in places), name
    kernel = "".join(path.read_text() for path in ROOT.glob("kernel/**/*.?pp"))
    for constant in re.findall(r"`(?:\w+::)?(k[A-Z]\w+)`", prose(page)):
        assert re.search(rf"\b{constant}\b", kernel), constant


def test_the_readme_lists_every_page():
    stubs = {ROOT / f"docs/{name}.md" for name in ("index", "contributing", "changelog")}
    assert set(PAGES) - stubs - {ROOT / target for target in links(README)} == {README}


def test_pages_that_the_source_names_exist():
    for folder in ("kernel", "formats", "zerove", "zerove_cli"):
        for path in (ROOT / folder).rglob("*.*p[yp]"):
            for page in re.findall(r"docs/[\w/-]+\.md", path.read_text()):
                assert (ROOT / page).exists(), path
