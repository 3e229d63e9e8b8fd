"""Bad options and bad files that no other test tries. Each must get one line with its cause."""

import io
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import zerove as library
from support import EXAMPLES, TOY, generated, refused, with_plugin, write_ine, zerove
from zerove import Arrangement, InputError, relu

FILES = {
    "book.xlsx": "PK\x03\x04 a workbook",
    "prose.txt": "Nothing here is a number.\n",
    "count.ine": "linearity -1 1\nbegin 1 2 integer 0 1 end",
    "line.ine": "begin 1 3 integer 0 1 1 end",
    "root.ext": "V-representation\nbegin 1 3 real 1 0 sqrt(2) end",
    "late.ext": "begin 1 3 real 1 0 sqrt(2) end\nhull",
    "negative.ext": "V-representation\nbegin 1 2 integer -1 1 end",
    "wide.ext": "V-representation\nbegin 0 502 integer end",
    "model.txt": "",
}


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("count book.xlsx", "read that with zerove convert"),
        ("count prose.txt", "no 'begin' line"),
        ("count count.ine", "linearity needs a count of rows, not '-1'"),
        ("facets negative.ext", "row 1 is neither a point, a ray nor a line"),
        ("facets wide.ext", "500 dimensions"),
        ("generate cube -n 3", "takes no -n"),
        ("generate grid -d 3 -n 400000", "1,000,000 rows"),
        ("compare --algos cut", "finds a polyhedron"),
        ("merge absent.ext", "no such file"),
        ("plot line.ine --tree moss -o t.png", "no dictionary"),
        ("plot line.ine --tree cdd -o t.png", "--tree takes one of"),
        (
            "plot line.ine --feasible --regions -o t.png",
            "--regions does not work with a polyhedron",
        ),
        ("plot root.ext -o t.png", "is algebraic"),
        ("plot late.ext -o t.png", "points must be rational"),
        ("relu model.txt", "must end in .onnx"),
        ("relu one.npz --activation relu -q --plot p.png", "two free inputs, not 1"),
        ("relu two.npz --activation relu -q --plot p.png --box 0:0,0:1", "two free inputs, not 1"),
        ("relu two.npz --activation relu -q --cells prose.txt", "needs a folder"),
    ],
)
def test_a_command_names_the_cause(command, cause):
    for name, text in FILES.items():
        Path(name).write_text(text)
    for name, size in (("one", 1), ("two", 2)):
        np.savez(name, **{"0.weight": np.eye(size), "2.weight": np.ones((1, size))})
    assert cause in refused(*command.split())


@pytest.mark.parametrize(
    ("options", "cause"),
    [("--box 1", "give LO:HI"), ("--shard one", "give K/N"), ("--shard 3/2", "give K/N")],
)
def test_a_malformed_option(options, cause):
    assert cause in zerove("count", TOY, *options.split(), code=2).stderr


def test_an_unknown_command_and_the_module_as_a_command():
    assert "No such command" in zerove("vertices", code=2).stderr
    assert subprocess.check_output([sys.executable, "-m", "zerove_cli", "count", TOY]) == b"5\n"


def test_closed_standard_input():
    assert "input is closed" in refused("count", "-", preexec_fn=lambda: os.close(0))


def test_a_plugin_that_cannot_be_loaded():
    env = with_plugin("broken", "raise RuntimeError('it is broken')")
    assert "cannot be loaded: it is broken" in refused("count", TOY, "--algo", "broken", env=env)


def test_an_ecd_that_is_no_file():
    os.symlink(os.devnull, "out.ecd")
    assert "not a regular file" in refused("enumerate", TOY, "--incidence", "-o", "out.ext")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [("version=2", "version=9", "newer zerove"), ("vertices=8", "vertices=7", "counts disagree")],
)
def test_a_part_that_was_edited(old, new, cause):
    Path("p.ext").write_text(
        zerove("enumerate", generated("cube"), "--shard", "1/1").stdout.replace(old, new)
    )
    assert cause in refused("merge", "p.ext")


def test_a_line_that_the_polyhedron_lacks():
    ine = write_ine([[0, 1, 0]])
    claim = "V-representation\nlinearity 1 2\nbegin 2 3 integer 1 0 0  0 1 1 end"
    assert "extra line" in refused("verify", "--feasible", ine, "-", input=claim, code=1)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: Arrangement([], dimension=0), InputError, "at least 1, not 0"),
        (lambda: library.read(io.StringIO("begin")), TypeError, "binary stream"),
        (lambda: library.read(b"toy.ine"), TypeError, "a path or a binary stream, not bytes"),
        (lambda: library.write(library.read(TOY), None), TypeError, "stream, not NoneType"),
        (lambda: relu.Network([[[1]], [0], [[1]]]), InputError, "give pairs"),
        (lambda: relu.read(EXAMPLES / "moons.onnx").evaluate([1]), InputError, "2 inputs, not 1"),
    ],
)
def test_a_function_names_the_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
