"""One region of each orbit, against the plain list."""

import json
import random
import shutil
from fractions import Fraction
from itertools import pairwise
from math import factorial
from pathlib import Path
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import zerove as library
from support import ROOT, generated, in_process, oracle, write_ine, zerove
from support.results import result_of
from support.searches import tallied, written
from support.signed_groups import cube_group, found_generators, orbit_of
from support.strategies import linearities, symmetric_arrangements
from zerove import Arrangement, InputError
from zerove._arrangements import RegionOrbits, region_orbits
from zerove._bridge import START, styles
from zerove._geometry import families
from zerove._symmetry import region_groups

STORED = ROOT / "tests/stored/region-orbits"


def by(way):
    """Forces the sieve, or the tree of orbits."""
    return patch.object(region_orbits, "_is_sifting_faster", lambda *_: way == "sieve")


def assert_shares(arrangement, generators, **options):
    """Each orbit, expanded, must give exactly its share of the plain list."""
    group = options.pop("group", None)
    plain = {region.signs: region.bounded for region in library.regions(arrangement, **options)}
    found = list(library.regions(arrangement, orbits=True, group=group, **options))
    expanded = []
    for region, size in found:
        assert tuple(oracle.signs(arrangement.rows, region.point)) == region.signs
        assert region.bounded == plain[region.signs]
        expanded += (orbit := orbit_of(region.signs, generators))
        assert len(orbit) == size
    assert sorted(expanded) == sorted(plain)
    assert library.count_regions(arrangement, orbits=True, group=group, **options) == len(found)
    return found


def scaled(rows, rng):
    factors = [Fraction(rng.randint(1, 9), rng.randint(1, 9)) for _ in rows]
    return [[k * x for x in row] for k, row in zip(factors, rows)]


@settings(max_examples=40)
@given(symmetric_arrangements(most_n=14), st.sampled_from(["sieve", "tree"]), st.data())
def test_each_orbit_gives_its_share_of_the_plain_list(case, way, data):
    d, rows = case
    shape = {"dimension": d, "linearity": data.draw(linearities(rows))[:1]}
    options = {"bounded": data.draw(st.booleans()), "essential": data.draw(st.booleans())}
    arrangement = Arrangement(rows, **shape)
    whole = found_generators(arrangement, essential=True)
    rng = data.draw(st.randoms(use_true_random=True))
    group = [images for images in whole if rng.random() < 0.7]
    with by(way):
        found = assert_shares(arrangement, whole, **options)
        # Neither the generators nor their source decide which regions stand for the orbits.
        assert (
            list(library.regions(arrangement, orbits=True, group=whole[::-1], **options)) == found
        )
        assert_shares(Arrangement(scaled(rows, rng), **shape), group, group=group, **options)


@pytest.mark.parametrize(
    ("variables", "orbits", "regions"),
    [
        (5, 21, 94_572),
        (6, 135, 15_028_134),
        pytest.param(7, 2470, 8_378_070_864, marks=pytest.mark.slow),
    ],
)
def test_threshold_functions(variables, orbits, regions):
    """These are OEIS A001532 at one more than the variables, and A000609."""
    sums = result_of(Arrangement(families.threshold(variables)), RegionOrbits).sums()
    assert (sums.found, sums.tally) == (orbits, (regions,))


@pytest.mark.slow
def test_threshold_functions_in_disguise_under_the_group_of_the_cube():
    rng, rows = random.Random(0), families.threshold(6)
    change = [[rng.randint(-(10**20), 10**20) for _ in range(7)] for _ in range(7)]
    moved = [[0, *(oracle.value([0, *column], row[1:]) for column in change)] for row in rows]
    found = library.regions(Arrangement(scaled(moved, rng)), orbits=True, group=cube_group(rows))
    sizes = [size for _, size in found]
    assert (len(sizes), sum(sizes)) == (1113, 15_028_134)  # OEIS A000617


@pytest.mark.slow
def test_very_large_groups():
    cube = library.regions(Arrangement(families.cube(20)), orbits=True)
    expected = [2**k * factorial(20) // factorial(k) // factorial(20 - k) for k in range(21)]
    assert sorted(size for _, size in cube) == sorted(expected)
    [(_, size)] = library.regions(Arrangement(families.braid(21)), orbits=True)
    assert size == factorial(21)


@pytest.mark.parametrize(("d", "has_a_form"), [(2, True), (3, False)])
def test_a_symmetry_whose_lengths_are_irrational(d, has_a_form):
    """The map has 2 as its d-th power. It takes each axis to the next, and so the other rows."""

    def turned(row):
        return (0, 2 * row[-1], *row[1:-1])

    rows = [(0, 1, *[0] * (d - 1)), (0, *[1] * d)]
    rows += [rows[0], rows[1]] * (d - 1)
    for i in range(2, 2 * d):
        rows[i] = turned(rows[i - 2])
    group = [[*range(3, 2 * d + 1), 1, 2]]
    with by("tree"), patch.object(region_groups, "inverse", wraps=region_groups.inverse) as inverse:
        assert_shares(Arrangement(rows), group, group=group)
    assert inverse.called == has_a_form


def test_any_tasks_and_any_arithmetic_give_the_same_regions():
    search = result_of(library.generate("catalan", d=4), RegionOrbits).engine._engine.search
    whole = written(search, styles.REGION_ORBITS)
    assert written(search, styles.REGION_ORBITS, grain=1, threads=3) == whole
    ends = search.tree.task_ends([], search.tree.end, 1, 10**6)
    pieces = [written(search, styles.REGION_ORBITS, [each]) for each in pairwise([[], *ends])]
    assert b"".join(pieces) == whole and len(pieces) > 1
    orbits = whole.count(b"\n")
    in_doubles = type(search)(search.function, search.problem, (*search.arguments[:-1], 64))
    assert tallied(in_doubles) == tallied(search) == (orbits, (factorial(5) * 42,))
    samples = search.tree.samples(styles.COUNT.compiled(), 1, 5000, 0)
    assert sum(s.weight * s.vertices for s in samples) / 5000 == pytest.approx(orbits, rel=0.2)


@pytest.mark.parametrize("way", ["sieve", "tree"])
def test_the_walls_of_each_region(way):
    rows = [*library.generate("catalan", d=3).rows, (0, 0, 0, 0), (1, 0, 0, 0)]
    arrangement = Arrangement([*rows, [-2 * x for x in rows[0]]])
    style = styles.REGIONS._replace(before_rows=":", between_rows=" ")
    with by(way):
        batches = result_of(arrangement, RegionOrbits, walls=True).batches(style)
        lines = b"".join(bytes(batch.data) for batch in batches).decode().split("\n")[:-1]
    assert len(lines) == library.count_regions(arrangement, orbits=True)
    for line in lines:
        walls = tuple(map(int, line.split(":")[1].split()))
        assert walls == library.walls(arrangement, line.split()[0])


def test_without_symmetry_it_is_the_plain_list():
    arrangement = Arrangement(families.random(3, 9, 0))
    plain = [(region, 1) for region in library.regions(arrangement)]
    assert list(library.regions(arrangement, orbits=True)) == plain
    assert library.count_regions(arrangement, True, orbits=True) == sum(
        region.bounded for region, _ in plain
    )
    central = Arrangement([(0, *row) for row in families.random(2, 9, 0)])
    sizes = [size for _, size in library.regions(central, orbits=True)]
    assert sizes == [2] * (library.count_regions(central) // 2)


@pytest.mark.parametrize("option", [{"box": (0, 1)}, {"within": Arrangement([[1, 1]])}])
def test_a_part_of_the_space_is_refused(option):
    with pytest.raises(InputError, match=f"`orbits` does not work with `{next(iter(option))}`"):
        library.regions(Arrangement([[0, 1]]), orbits=True, **option)


def test_progress_is_the_share_of_the_regions():
    result = result_of(Arrangement(families.threshold(5)), RegionOrbits)
    found, share = result.engine.progress(START._replace(found=9, tally=(94_572 // 4,)))
    assert found == 9 and 0 < share < 1


def test_the_command():
    ine = write_ine([[1, 1], [1, -1]])
    done = zerove("regions", ine, "--orbits", "--list", "--walls", "--bounded", "--format", "jsonl")
    record = {"signs": "++", "bounded": True, "point": ["0"], "walls": [1, 2], "orbit_size": 1}
    assert json.loads(done.stdout) == record and "1 orbit of 1 region" in done.stderr
    in_process("regions", ine, "--orbits", "--json", "-o", "count.json")
    assert json.loads(Path("count.json").read_text()) == {"orbits": "2"}


def test_a_checkpoint_is_refused_under_other_generators():
    shutil.copytree(STORED, ".", dirs_exist_ok=True)
    ine = generated("threshold", "-d", 5)
    group = json.dumps(cube_group(families.threshold(5)))
    command = ["regions", ine, "--orbits", "--list", "--shard", "2/2", "-o", "2.csv", "--resume"]
    Path("group").write_text(group)
    with pytest.raises(InputError, match="the same generators under `group`"):
        in_process(*command, "--group", "group")


def test_a_stored_checkpoint_resumes_and_merges_with_a_stored_part():
    shutil.copytree(STORED, ".", dirs_exist_ok=True)
    command = ["regions", generated("threshold", "-d", 5), "--orbits", "--list", "--shard", "2/2"]
    assert "from the checkpoint" in zerove(*command, "-o", "2.csv", "--resume").stderr
    in_process("merge", "1.csv", "2.csv", "-o", "all.csv")
    head, *rows = Path("all.csv").read_text().splitlines()
    assert head.endswith(",orbit_size") and len(set(rows)) == 21
    assert sum(int(row.rpartition(",")[2]) for row in rows) == 94_572
