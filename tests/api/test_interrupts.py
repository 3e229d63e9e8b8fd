"""Ctrl-C is answered during every long step, and not only between the steps."""

import random
import subprocess
import sys

import pytest

from zerove import _kernel
from zerove._bridge import Subdivision
from zerove._geometry import IntegerLayer, Problem
from zerove._support import cancellation, sorted_in_steps

D = 100
ROWS = [tuple(range(k, k + D + 1)) for k in range(1, 100)] * 150


# A time limit stops the kernel at the same places as Ctrl-C does.
@pytest.mark.parametrize(
    "set_up",
    [
        lambda: _kernel.GrowingCone(ROWS, D + 1, 0),
        lambda: _kernel.LinearProgram(ROWS, D + 1),
        lambda: _kernel.Certifier(D + 1, ROWS, [], ROWS, D),
    ],
)
def test_a_large_input_can_be_left_while_it_is_prepared(set_up):
    with pytest.raises(TimeoutError), cancellation.time_limit(0):
        set_up()


def test_a_large_input_is_prepared_like_a_small_one():
    rows = [(-1, 1), (-2, 1)] * 76_000  # That is just enough to count as large.
    assert _kernel.GrowingCone([*rows, (1, -1)], 2, 0).add_from(0) == len(rows)
    subdivision = Subdivision(Problem.whole(1, rows, []), [IntegerLayer.of_integers(rows)], True)
    assert sorted(region.signs[:2] for region in subdivision.regions()) == [
        (-1, -1),
        (1, -1),
        (1, 1),
    ]


@pytest.mark.parametrize("size", [0, 100, 50_000])
@pytest.mark.parametrize("key", [None, lambda pair: pair[0] // 7, lambda pair: 0])
def test_sorting_in_steps_is_stable_sorting(size, key):
    rng = random.Random(size)
    pairs = [(rng.randrange(size), rng.randrange(9)) for _ in range(size)]
    assert sorted_in_steps(iter(pairs), key) == sorted(pairs, key=key)


def test_the_command_frees_nothing_after_ctrl_c():
    program = """
import signal, zerove_cli.group, zerove_cli.main
class Large:
    def __del__(self):
        print("freed")
def run():
    held = Large()
    print("written")
    signal.raise_signal(signal.SIGINT)
zerove_cli.group.run = run
zerove_cli.main.main()"""
    ended = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
    assert (ended.returncode, ended.stdout) == (130, b"written\n")
    assert ended.stderr == b"zerove: interrupted\n"
