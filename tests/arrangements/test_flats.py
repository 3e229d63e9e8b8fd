"""`zerove flats` and flats()."""

import json
import shutil
from collections import Counter
from dataclasses import dataclass
from itertools import islice
from math import prod
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import zerove
from support import EXAMPLES, ROOT, flat_oracle, interrupt_once_shown, write_ine
from support.interrupted import kill_midway
from support.rounded import in_digits, turned
from support.strategies import arrangements, linearities
from zerove import Arrangement, InputError, RoundingError, flats
from zerove._support import report
from zerove_cli.group import zerove as group

EXPONENTS = {6: [1, 4, 5, 7, 8, 11], 7: [1, 5, 7, 9, 11, 13, 17], 8: [1, 7, 11, 13, 17, 19, 23, 29]}


def command(*arguments, to="out.csv"):
    """Runs a command in this process, and returns what it writes."""
    reporter = report.use(report.Reporter())  # The command would leave its own in place.
    try:
        group.main([*map(str, arguments), "-o", to], "zerove", standalone_mode=False)
    finally:
        report.use(reporter)
    return Path(to).read_text()


def by_their_rows(found):
    found = list(found)
    assert len({flat.rows for flat in found}) == len(found)
    return {flat.rows: (flat.rank, flat.mobius) for flat in found}


def test_the_two_formats():
    ine = write_ine([[0, 1, 0], [0, 0, 1], [0, 1, 1]])
    assert command("flats", ine) == "rank,rows,mobius\n0,,1\n1,1,-1\n1,2,-1\n1,3,-1\n2,1 2 3,2\n"
    assert (
        command("flats", ine, "--orbits")
        == "rank,rows,mobius,orbit_size\n0,,1,1\n1,3,-1,3\n2,1 2 3,2,1\n"
    )
    lines = command("flats", ine, to="out.jsonl").splitlines()
    assert lines[::4] == [
        '{"rank":0,"rows":[],"mobius":"1"}',
        '{"rank":2,"rows":[1,2,3],"mobius":"2"}',
    ]
    line = command("flats", ine, "--rank", 1, "--orbits", to="out.jsonl")
    assert json.loads(line) == {"rank": 1, "rows": [3], "mobius": "-1", "orbit_size": 3}


@pytest.mark.filterwarnings("ignore:the linearity rows have no common point")
@settings(max_examples=60)
@given(arrangements(), st.data())
def test_linearity_takes_the_place_of_the_whole_space(case, data):
    d, rows = case
    linearity = data.draw(linearities(rows))
    arrangement = Arrangement(rows, dimension=d, linearity=linearity)
    expected = flat_oracle.flats(rows, d, linearity)
    assert by_their_rows(flats(arrangement)) == expected
    assert by_their_rows(flats(arrangement, ignore_linearity=True)) == flat_oracle.flats(rows, d)
    in_orbits = Counter()
    for flat, size in flats(arrangement, orbits=True):
        assert expected[flat.rows] == (flat.rank, flat.mobius)
        in_orbits[expected[flat.rows]] += size
    assert in_orbits == Counter(expected.values())


@dataclass(frozen=True)
class Surd:
    """The number a + b·√2, for the oracle."""

    a: int
    b: int

    def __bool__(self):
        return bool(self.a or self.b)

    def __add__(self, other):
        other = other if isinstance(other, Surd) else Surd(other, 0)
        return Surd(self.a + other.a, self.b + other.b)

    def __mul__(self, other):
        other = other if isinstance(other, Surd) else Surd(other, 0)
        return Surd(self.a * other.a + 2 * self.b * other.b, self.a * other.b + self.b * other.a)

    def __sub__(self, other):
        return self + other * -1

    __radd__, __rmul__ = __add__, __mul__


@pytest.mark.filterwarnings("ignore:the linearity rows have no common point")
@settings(max_examples=30)
@given(arrangements(st.integers(-1, 1), most_d=3), st.data())
def test_algebraic_numbers(case, data):
    d, rows = case
    linearity = data.draw(linearities(rows))
    factors = st.sampled_from([Surd(1, 0), Surd(0, 1), Surd(1, -1)])
    # Scaling a row keeps its coincidences, and scaling its first normal entry changes them.
    rows = [[x * k for x in row] for row in rows for k in [data.draw(factors)]]
    rows = [[b, a * data.draw(st.just(1) | factors), *rest] for b, a, *rest in rows]
    written = [[f"{x.a}+({x.b})*sqrt(2)" for x in row] for row in rows]
    arrangement = Arrangement(written, dimension=d, linearity=linearity)
    assert by_their_rows(flats(arrangement)) == flat_oracle.flats(rows, d, linearity)


def assert_has_the_exponents(orbits, exponents):
    """The characteristic polynomial has the exponents as its roots."""
    rank = len(exponents)
    for t in range(rank + 1):
        value = sum(size * flat.mobius * t ** (rank - flat.rank) for flat, size in orbits)
        assert value == prod(t - e for e in exponents)


@pytest.mark.parametrize(
    ("rank", "number"), [(6, 4_598), pytest.param(7, 90_408, marks=pytest.mark.slow)]
)
def test_the_flats_of_e6_and_e7(rank, number):
    found = list(flats(zerove.generate("coxeter", d=rank, type="E"), jobs=2))
    assert len(by_their_rows(found)) == number
    assert_has_the_exponents([(flat, 1) for flat in found], EXPONENTS[rank])


def test_the_orbits_of_e8_are_its_41_types_of_parabolic_subgroup():
    orbits = list(flats(zerove.generate("coxeter", d=8, type="E"), orbits=True))
    assert (len(orbits), sum(size for _, size in orbits)) == (41, 5_506_504)
    assert_has_the_exponents(orbits, EXPONENTS[8])


def test_the_flats_of_h4():
    h4 = zerove.generate("coxeter-h", d=4)
    found = list(flats(h4))
    assert len(by_their_rows(found)) == 2_104
    assert_has_the_exponents([(flat, 1) for flat in found], [1, 11, 19, 29])
    orbits = list(flats(h4, orbits=True))
    assert (len(orbits), sum(size for _, size in orbits)) == (10, 2_104)
    assert_has_the_exponents(orbits, [1, 11, 19, 29])
    assert zerove.f_vector(h4, symmetry=True) == (1, 2_640, 17_040, 28_800, 14_400)
    for linearity in [], [1]:
        repeated = Arrangement([*h4.rows, *h4.rows[:7]], linearity=linearity)
        assert zerove.f_vector(repeated, symmetry=True) == zerove.f_vector(repeated)


def test_algebraic_rows_that_coincide_only_within_the_linearity():
    rows = [[0, 0, 1], [1, "sqrt(2)", 1], ["sqrt(2)", 2, 5], [0, 0, "sqrt(3)"]]
    expected = [(0, (1, 4), 1), (1, (1, 2, 3, 4), -1)]
    assert list(flats(Arrangement(rows, linearity=[1]))) == expected
    assert [flat for flat, _ in flats(Arrangement(rows, linearity=[1]), orbits=True)] == expected


def test_a_given_group_splits_the_orbits():
    three_lines = Arrangement([[0, 1, 0], [0, 0, 1], [0, 1, 1]])
    orbits = flats(three_lines, 1, orbits=True, group=[[2, 1, 3]])
    assert [(flat.rows, size) for flat, size in orbits] == [((2,), 2), ((3,), 1)]
    with pytest.raises(InputError, match="needs `orbits`"):
        flats(three_lines, group=[[2, 1, 3]])


def test_a_few_flats_of_a_huge_lattice_come_at_once():
    braid = zerove.generate("braid", d=30)
    assert len(list(islice(flats(braid), 1000))) == 1000
    assert sum(1 for _ in flats(braid, 1)) == 435
    [apex] = flats(braid, 29)
    assert (len(apex.rows), apex.mobius) == (435, -prod(range(1, 30)))


@pytest.mark.slow
def test_more_rows_than_a_group_could_number():
    n = 70_000
    assert [flat.rows for flat in flats(Arrangement([[i, 1] for i in range(n)]))][-1] == (n,)


@pytest.mark.parametrize("options", [[], ["--rank", 3], ["--orbits"]])
def test_threads_limits_and_shards_give_the_same_rows(options, capfd):
    run = ["flats", write_ine(zerove.generate("shi", d=5).rows), *options]
    whole = command(*run, "-j", 1)
    assert command(*run, "-j", 3) == whole
    assert command(*run, "--limit", 20).splitlines() == whole.splitlines()[:21]
    assert "partial" in capfd.readouterr().err
    parts = [command(*run, "--shard", f"{k}/3", to=f"{k}.csv") for k in (1, 2, 3)]
    assert all(part.count("\n") > 1 for part in parts)
    merged = command("merge", "1.csv", "2.csv", "3.csv")
    assert sorted(merged.splitlines()) == sorted(whole.splitlines())


def test_parts_of_different_ranks_are_not_merged():
    for k in (1, 2):
        command("flats", EXAMPLES / "toy.ine", "--rank", k, "--shard", f"{k}/2", to=f"{k}.csv")
    with pytest.raises(InputError, match="foreign"):
        command("merge", "1.csv", "2.csv")


@pytest.mark.parametrize("options", [[], pytest.param(["--orbits"], marks=pytest.mark.slow)])
def test_a_killed_run_finishes_with_the_same_bytes(options):
    run = ["flats", write_ine(zerove.generate("shi", d=5).rows), *options]
    kill_midway(*run, "-o", "resumed.csv", notes=3)
    with pytest.raises(InputError, match="checkpoint"):
        command(*run, "--resume", "--rank", 2, to="resumed.csv")
    assert command(*run, "--resume", to="resumed.csv") == command(*run)


@pytest.mark.parametrize(
    ("name", "run"),
    [
        ("all.csv", ["flats"]),
        ("orbits.csv", ["flats", "--orbits"]),
        ("faces.json", ["faces", "--symmetry", "--json"]),
    ],
)
def test_stored_checkpoints_open(name, run):
    shutil.copytree(ROOT / "tests/stored/flats-1", ".", dirs_exist_ok=True)
    resumed = command(*run, "input.ine", "--resume", to=name)
    assert resumed == command(*run, "input.ine", to=f"afresh-{name}")


def test_a_stored_part_merges_with_a_new_one():
    shutil.copytree(ROOT / "tests/stored/flats-1", ".", dirs_exist_ok=True)
    command("flats", "input.ine", "--shard", "2/2", to="part-2.jsonl")
    merged = command("merge", "part-1.jsonl", "part-2.jsonl", to="merged.jsonl")
    whole = command("flats", "input.ine", to="whole.jsonl")
    assert sorted(merged.splitlines()) == sorted(whole.splitlines())


@pytest.mark.slow
def test_a_long_list_shows_progress_and_stops_at_ctrl_c():
    ine = write_ine(zerove.generate("resonance", d=9).rows)
    interrupt_once_shown(rb"[1-9][\d,]* flats", "flats", ine, "-o", "out.csv")


def test_rounded_input_is_refused():
    rows = in_digits(turned(zerove.generate("shi", d=3).rows), 12)
    with pytest.raises(RoundingError):
        flats(Arrangement(rows))
    assert next(flats(Arrangement(rows, as_written=True))).rank == 0


def test_an_empty_list_is_explained():
    rows = [[0, 1, 0, 0], [0, 0, 1, 0], [1, 1, 0, 0]]
    with pytest.warns(UserWarning, match="no flat has rank 3: the greatest rank is 2"):
        assert list(flats(Arrangement(rows), 3)) == []
    with pytest.warns(UserWarning, match="within the flat of the linearity rows is 1"):
        assert list(flats(Arrangement(rows, linearity=[1]), 10**30)) == []
    with pytest.warns(UserWarning, match="no common point"):
        assert list(flats(Arrangement(rows, linearity=[1, 3]), orbits=True)) == []


@pytest.mark.parametrize("rank", [-1, 1.0, "1", True])
def test_a_bad_rank_is_refused(rank):
    with pytest.raises(InputError, match="whole number"):
        flats(Arrangement([[0, 1]]), rank)
