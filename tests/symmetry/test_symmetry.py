"""Finding the group, and what is counted with it."""

import json
import random
import select
import sys
from fractions import Fraction
from itertools import combinations, islice, permutations, product
from math import comb, factorial, prod
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import zerove as library
from support import TOY, generated, oracle, refused, running, wait_for, without, write_ine, zerove
from support.results import result_of
from support.strategies import arrangements, linearities, symmetric_arrangements
from zerove import Arrangement
from zerove._arrangements import Vertices
from zerove._bridge import COUNT, START, TreeSearch
from zerove._geometry import families
from zerove._symmetry import automorphisms, race
from zerove._symmetry import groups as symmetry


def order(rows):
    arrangement = Arrangement(rows)
    return symmetry.find(arrangement, Vertices(arrangement).formulation.problem).order


@settings(max_examples=150)
@given(symmetric_arrangements() | arrangements(), st.booleans(), st.booleans(), st.data())
def test_symmetry_changes_no_answer(case, directions, essential, data):
    d, rows = case
    arrangement = Arrangement(rows, dimension=d, linearity=data.draw(linearities(rows))[:1])
    options = {"directions": directions, "essential": essential}
    points = set(library.vertices(arrangement, **options))
    assert library.count(arrangement, symmetry=True, **options) == len(points)
    orbits = dict(library.orbits(arrangement, **options))
    assert sum(orbits.values()) == len(points) and points.issuperset(orbits)
    plain = library.characteristic_polynomial(arrangement, essential=essential)
    assert library.characteristic_polynomial(arrangement, True, essential=essential) == plain


def linear_permutations(vectors):
    """By trying every signed permutation that keeps the last vector."""
    *movable, fixed = vectors
    rank = oracle.rank(vectors)
    return sum(
        any(
            oracle.rank(
                [
                    [*v, *(s * x for x in w)]
                    for v, w, s in zip(vectors, [*images, fixed], [*signs, 1])
                ]
            )
            == rank
            for signs in product((1, -1), repeat=len(movable))
        )
        for images in permutations(movable)
    )


@settings(max_examples=40)
@given(st.lists(st.tuples(*[st.integers(-1, 1)] * 3), min_size=1, max_size=4))
def test_the_group_is_all_linear_symmetries(rows):
    distinct = {max(row, tuple(-x for x in row)) for row in rows if any(row[1:])}
    assert order(rows) == linear_permutations([*distinct, (1, 0, 0)])


def roots(name, rank):
    """The positive roots, as they are usually written."""
    axes = np.eye(rank, dtype=int).astype(object)
    long = [a + s * b for a, b in combinations(axes, 2) for s in (1, -1)]
    signs = [(1, *rest) for rest in product((1, -1), repeat=rank - 1)]
    halves = [[Fraction(s, 2) for s in row] for row in signs if name == "F" or prod(row) > 0]
    others = {"B": [*axes], "E": halves, "F": [*axes, *halves]}.get(name, [])
    return [[0, *root] for root in long + others]


@pytest.mark.parametrize(
    ("rows", "exponents", "symmetries"),
    [
        (families.braid(7), [0, 1, 2, 3, 4, 5, 6], factorial(7)),
        (families.braid(21), range(21), factorial(21)),
        (roots("B", 7), [1, 3, 5, 7, 9, 11, 13], 2**6 * factorial(7)),
        (roots("D", 4), [1, 3, 3, 5], 576),
        (roots("D", 7), [1, 3, 5, 6, 7, 9, 11], 2**6 * factorial(7)),
        (roots("F", 4), [1, 5, 7, 11], 576),
        (roots("E", 8), [1, 7, 11, 13, 17, 19, 23, 29], 696_729_600 // 2),
    ],
)
def test_root_systems(rows, exponents, symmetries):
    expected = [1]
    for m in exponents:
        expected = [a - m * b for a, b in zip([*expected, 0], [0, *expected])]
    assert order(rows) == symmetries
    assert library.characteristic_polynomial(Arrangement(rows), symmetry=True) == tuple(expected)


def test_e7_as_a_flat_of_e8():
    e7 = [row for row in roots("E", 8) if row[1] + row[2] == 0]
    arrangement = Arrangement([[0, 1, 1, 0, 0, 0, 0, 0, 0], *e7], linearity=[1])
    assert library.count_regions(arrangement, symmetry=True) == 2_903_040
    assert len(list(library.orbits(arrangement, directions=True))) == 7


@pytest.mark.parametrize(
    ("variables", "regions", "directions", "orbits"),
    [
        (6, 15_028_134, 252_434, 21),
        (7, 8_378_070_864, 71_343_208, 143),
        (8, 17_561_539_552_946, 86_246_755_608, 3430),
    ],
)
def test_threshold_arrangements(variables, regions, directions, orbits):
    arrangement = Arrangement(families.threshold(variables))
    assert order(arrangement.rows) == 2**variables * factorial(variables + 1)
    assert library.count_regions(arrangement, symmetry=True) == regions
    sizes = [size for _, size in library.orbits(arrangement, directions=True)]
    assert (len(sizes), sum(sizes)) == (orbits, directions)


@pytest.mark.parametrize(("d", "regions"), [(7, 347_326_352), (8, 419_172_756_930)])
def test_resonance_arrangements(d, regions):
    assert library.count_regions(Arrangement(families.resonance(d)), symmetry=True) == regions


def test_very_large_stabilisers_and_totals():
    catalan = families.generate("catalan", 10)[0]
    assert library.count(catalan, symmetry=True) == 1_622_632_573
    assert library.count_regions(catalan, symmetry=True) == factorial(11) * 58_786
    assert [size for _, size in library.orbits(Arrangement(families.cube(70)))] == [2**70]


@pytest.mark.parametrize("bound", [3, 10**30])
def test_the_group_does_not_depend_on_order_signs_or_coordinates(bound):
    rng, rows = random.Random(0), families.threshold(5)
    change = [[Fraction(rng.randint(-bound, bound), 7) for _ in range(6)] for _ in range(7)]
    rows = [[1, *row[1:]] for row in rows]  # only the normals count
    rows = [[0, *(oracle.value([0, *column], row[1:]) for column in change[:6])] for row in rows]
    rows = [[sign * x for x in row] for row in rows for sign in [rng.choice([1, -1])]]
    rng.shuffle(rows)
    assert order(rows) == 2**5 * factorial(6)
    assert library.count_regions(Arrangement(rows), symmetry=True) == 94_572
    assert library.count(Arrangement(rows), directions=True, symmetry=True) == 3254


def test_rows_scaled_at_random_are_tried_in_coprime_integers():
    rows = [[k * x for x in row] for k, row in enumerate(families.resonance(4), 1)]
    assert order(rows) == factorial(5)


def test_a_prime_that_confuses_values_gives_no_false_symmetry(monkeypatch):
    monkeypatch.setattr(automorphisms, "_PRIMES", (3, 5, 7, 11, 13, 67_108_859))
    for seed in range(20):
        assert order(families.random(2, 7, seed)) == 1
    assert order(families.generate("shi", 3)[0].rows) == 8


def test_many_orbits_of_a_small_group_need_only_the_smallest_graph(monkeypatch):
    rows = [
        (b, *(x * sign for x, sign in zip(moved, signs)))
        for b, *normal in [(1, 2, 3, 7), (5, 1, 8, 19), (3, 4, 11, 29), (2, 13, 17, 41)]
        for moved in permutations(normal)
        for signs in product((1, -1), repeat=3)
    ]
    graphs, of_graph = [], automorphisms._of_graph
    monkeypatch.setattr(automorphisms, "_of_graph", lambda *x: graphs.append(x) or of_graph(*x))
    assert (order(rows), len(graphs)) == (48, 1)


@pytest.mark.slow
def test_the_command_reports_the_group_and_the_orbits():
    ine = generated("cut-cube", "-d", 3)
    done = zerove("count", ine, "--symmetry")
    assert (done.stdout, done.stderr) == ("20\n", "zerove: the symmetry group has order 12\n")
    assert zerove("count", ine, "--orbits").stdout == "4\n"
    command = ["enumerate", ine, "--orbits", "--sort", "--incidence", "--format"]
    head, *rows = [line.split(",") for line in zerove(*command, "csv").stdout.splitlines()]
    assert head == ["y1", "y2", "y3", "incidence", "orbit_size"]
    assert sorted(int(row[-1]) for row in rows) == [2, 6, 6, 6]
    records = map(json.loads, zerove(*command, "jsonl").stdout.splitlines())
    assert [[*r["vertex"], str(r["orbit_size"])] for r in records] == [[*r[:3], r[4]] for r in rows]
    for options in ([], ["--sort"], ["--float"]):
        tail = zerove("enumerate", ine, "--orbits", *options).stdout.splitlines()[-2:]
        assert tail == ["* Totals: vertices=4", "* Orbits: total=20 group_order=12"]
    assert zerove("enumerate", ine, "--orbits", "--limit", 1).stdout.endswith(": group_order=12\n")
    facts = json.loads(zerove("info", ine, "--symmetry", "--json").stdout)
    assert (facts["group_order"], facts["orbits"], facts["vertices"]) == (12, 4, 20)


def test_a_long_list_of_orbits_has_its_total_in_a_pipe():
    half = families.random(3, 75, 0, 1000)
    ine = write_ine(half + [(-b, *normal) for b, *normal in half])
    text = zerove("enumerate", ine, "--orbits").stdout
    assert len(text) > 8 << 20
    assert f"total={zerove('count', ine).stdout.strip()} group_order=2" in text


def test_without_a_useful_group_it_is_the_plain_search():
    command = ["enumerate", generated("random", "-n", 5), "--orbits", "--format", "csv"]
    done = zerove(*command, env=without("igraph"))
    assert "trivial" in done.stderr and done.stdout.count(",1\n") == 10
    half = families.random(3, 50, 0)
    small = write_ine(half + [(-b, *normal) for b, *normal in half], "small.ine")
    many = write_ine([[-k, 1] for k in range(3000)], "many.ine")
    for ine, cause in ((small, "order 2, too small"), (many, "too costly")):
        for command in ("count", "regions"):
            # A shard always looks for the group, however quick the plain count would be.
            done = zerove(command, ine, "--symmetry", "--shard", "1/1")
            assert cause in done.stderr and done.stdout == zerove(command, ine).stdout


@pytest.mark.parametrize("option", ["--box=0:1", "--algo=af"])
@pytest.mark.parametrize("command", [("count", "--symmetry"), ("enumerate", "--orbits")])
def test_what_cannot_work_is_refused_by_name(command, option):
    line = refused(*command, TOY, option)
    assert command[1] in line and option.split("=")[0] in line


def test_the_missing_extra_is_named():
    assert "'symmetry' extra" in refused(
        "count", generated("cube"), "--symmetry", env=without("igraph")
    )


# The command gives up looking for symmetries after some seconds, which a busy machine may exceed.
PATIENT = """
from zerove._symmetry import advice
from zerove_cli.main import main
advice._FINDING_SECONDS = 3600
main()
"""


@pytest.mark.slow
@pytest.mark.parametrize("command", [["regions"], ["count", "--directions"]])
def test_a_long_plain_run_suggests_symmetry(command):
    ine = generated("threshold", "-d", 9)
    with running(sys.executable, "-c", PATIENT, *command, ine, "-j", 1) as process:
        wait_for(lambda: select.select([process.stderr], [], [], 0)[0], process)
        assert "1,857,945,600 symmetries: --symmetry" in process.stderr.readline()
        if sys.platform == "linux":  # a limit on memory that suits the search need not suit NumPy
            assert "numpy" not in Path(f"/proc/{process.pid}/maps").read_text()


def test_info_suggests_it_only_where_it_helps():
    assert "--symmetry" in zerove("info", generated("catalan", "-d", 12)).stderr
    assert zerove("info", generated("random", "-d", 12, "-n", 100)).stderr == ""


def test_long_sums_of_residues_do_not_overflow():
    prime = automorphisms._PRIMES[0]
    residues = np.full((1, 5000), prime - 1)
    assert automorphisms._modular_product(residues, residues.T, prime).tolist() == [[5000]]


@pytest.mark.parametrize("option", ["--orbits", "--directions"])
def test_other_commands_do_not_take_the_file_for_all_vertices(option):
    ine = generated("catalan", "-d", 2)
    zerove("enumerate", ine, option, "-o", "out.ext")
    assert f"written with {option}" in refused("verify", ine, "out.ext")
    assert f"written with {option}" in refused("facets", "out.ext")


def test_npy_says_that_it_drops_the_sizes():
    done = zerove("enumerate", generated("catalan", "-d", 2), "--orbits", "-q", "-o", "out.npy")
    assert "orbits' sizes" in done.stderr and np.load("out.npy").shape[1] == 2


@pytest.mark.parametrize("options", [[], ["-o", "out", "--resume"]])
def test_symmetry_gives_way_where_the_plain_count_is_far_faster(options):
    """The symmetric search alone would not finish either of these."""
    for family, d, regions in (("cube", 40, 3**40), ("braid", 30, factorial(30))):
        done = zerove("regions", generated(family, "-d", d), "--symmetry", *options)
        assert int(Path("out").read_text() if options else done.stdout) == regions
        assert "the plain count" in done.stderr


@pytest.mark.parametrize("answer", [library.count, library.characteristic_polynomial])
@pytest.mark.parametrize("batches", [0, 1, 3])
def test_the_plain_count_completes_what_the_symmetric_one_began(
    answer, batches, monkeypatch, caplog
):
    """The symmetric search runs out of time after a few batches, in each of its turns."""
    catalan, whole = families.generate("catalan", 5)[0], TreeSearch.batches
    expected = answer(catalan)

    def stalling(search, style, ranges, jobs):
        if search.function in ("vertex_tree", "region_tree"):
            yield from whole(search, style, ranges, jobs)
        else:
            yield from islice(whole(search, style, ranges, 1, 1), batches)
            raise TimeoutError

    monkeypatch.setattr(TreeSearch, "batches", stalling)
    monkeypatch.setattr(race, "_IMPORT_SECONDS", 0)  # So the plain count gets no first try.
    caplog.set_level("INFO", "zerove")
    assert answer(catalan, symmetry=True) == expected
    assert "the plain count finished first" in caplog.text


def test_a_plain_count_goes_on_from_its_first_try():
    result = result_of(families.generate("moment", 4, 70)[0], as_list=False)
    tried = START.after(next(result.engine.batches(COUNT, START)))
    batches = list(race.HeadStart(result.engine, tried).batches(COUNT, START))
    assert 0 < batches[0].found == tried.found < comb(70, 4)
    assert sum(batch.found for batch in batches) == comb(70, 4)


def test_orbits_are_refused_if_the_group_is_too_costly():
    with pytest.raises(library.InputError, match="too costly"):
        library.orbits(Arrangement([[-k, 1] for k in range(3000)]))


def test_info_estimates_the_orbits_of_a_long_search():
    ine = generated("threshold", "-d", 9)
    facts = json.loads(zerove("info", ine, "--directions", "--symmetry", "--json").stdout)
    assert facts["estimated"] and facts["group_order"] == 2**9 * factorial(10)
    assert 0 < facts["orbits"] < facts["vertices"]


def test_rows_with_many_different_denominators_are_tried_in_coprime_integers():
    rows = [[Fraction(x, 10**40 + k) for x in row] for k, row in enumerate(families.resonance(4))]
    assert order(rows) == factorial(5)
