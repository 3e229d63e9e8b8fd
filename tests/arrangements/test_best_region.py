"""The region with the fewest negative signs, against elimination in Fractions."""

import random
import shutil
from collections import Counter
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest

import zerove
from support import ROOT, write_ine
from zerove import Arrangement, InputError, Polyhedron, RoundingError
from zerove._arrangements import BestRegion, RationalFormulation
from zerove._arrangements.best_region import methods
from zerove._bridge import TreeSearch, best_search, styles
from zerove._geometry import primitive
from zerove._runs import RunOptions
from zerove._support import cancellation
from zerove_cli.group import zerove as group


def value(row, point):
    return row[0] + sum(a * y for a, y in zip(row[1:], point))


def has_a_solution(rows):
    """Decides strict inequalities by Fourier and Motzkin's elimination."""
    while rows and len(rows[0]) > 1:
        above, below = [r for r in rows if r[-1] > 0], [r for r in rows if r[-1] < 0]
        sums = [[x / p[-1] - y / q[-1] for x, y in zip(p, q)] for p in above for q in below]
        rows = list({tuple(r[:-1]) for r in sums + [r for r in rows if not r[-1]]})
    return all(row[0] > 0 for row in rows)


def fewest_negatives(rows, guards):
    """Gives up ever more rows, until the others can be positive. None if the guards cannot."""
    rows, guards = ([[*map(Fraction, row)] for row in each] for each in (rows, guards))
    rows = [row for row in rows if any(row)]
    for k in range(len(rows) + 1):
        if any(has_a_solution([*kept, *guards]) for kept in combinations(rows, len(rows) - k)):
            return k
    return None


def negatives(region, rows, guards=()):
    """Checks that the point has the region's signs and keeps to the guards."""
    values = [value([*map(Fraction, row)], region.point) for row in rows]
    assert region.signs == tuple((x > 0) - (x < 0) for x in values)
    assert all(value(guard, region.point) > 0 for guard in guards)
    return region.signs.count(-1)


def awkward_rows(rng, d, n):
    bound, kind = rng.choice([1, 1, 2, 9, 2**70]), rng.randrange(4)
    rows = [[rng.randint(-bound, bound) for _ in range(d + 1)] for _ in range(n)]
    for row in rows:
        if kind == 1:  # The hyperplanes share a point, which need not be the origin.
            row[0] = row[1] * (n % 2)
        if kind == 2:  # There is no vertex.
            row[-1] = row[1] * (d > 1)
    for _ in range(rng.randrange(3)):
        factor = rng.choice([-2, -1, 0, 1, 3])
        rows.append([factor * x for x in rng.choice(rows)])
    return rows


def box_sides(d, low, high):
    axes = [[int(i == j) for j in range(d)] for i in range(d)]
    return [[-low, *axis] for axis in axes] + [[high, *[-x for x in axis]] for axis in axes]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("seed", range(4))
def test_against_elimination(seed):
    rng = random.Random(seed)
    for _ in range(20):
        d = rng.randint(1, 3)
        rows, options, guards = awkward_rows(rng, d, rng.randint(1, 7)), {}, []
        if rng.random() < 0.3:
            options["box"] = (rng.randint(-2, 0), rng.randint(1, 2))
            guards += box_sides(d, *options["box"])
        if rng.random() < 0.3:
            sides = [[rng.randint(-1, 2), 1, *rng.choices(range(-2, 3), k=d - 1)] for _ in range(2)]
            options["within"] = Arrangement(sides)
            guards += sides
        best = zerove.best_region(Arrangement(rows, as_written=True), **options)
        assert (best and negatives(best, rows, guards)) == fewest_negatives(rows, guards), rows


def determinant(rows):
    if len(rows) == 1:
        return rows[0][0]
    return sum(x * y for x, y in zip(rows[0], normal(rows[1:])))


def normal(rows):
    columns = range(len(rows) + 1)
    return [(-1) ** j * determinant([r[:j] + r[j + 1 :] for r in rows]) for j in columns]


def fewest_at_a_ray(forms):
    """In general position, the forms through a ray can all be positive beside it."""
    fewest, width = len(forms), len(forms[0])
    for ray in map(normal, combinations(forms, width - 1)):
        values = [sum(x * y for x, y in zip(form, ray)) for form in forms]
        assert values.count(0) == width - 1
        fewest = min(fewest, sum(x < 0 for x in values), sum(x > 0 for x in values))
    return fewest


@pytest.mark.parametrize(("width", "n"), [(2, 200), (3, 70), (4, 24), (5, 13)])
@pytest.mark.parametrize("kind", ["plain", "almost degenerate", "graded", "almost flat"])
def test_the_bounds_rule_out_no_better_region(width, n, kind):
    rng = random.Random(width)
    forms = [[rng.randint(-(10**6), 10**6) for _ in range(width)] for _ in range(n)]
    if kind == "almost degenerate":  # Doubles cannot see the digits that decide.
        forms = [[x + (rng.randint(-1, 1) << 90) for x in form] for form in forms]
    if kind == "graded":
        forms = [[x << rng.choice([0, 0, 30, 250]) for x in form] for form in forms]
    if kind == "almost flat":
        forms = [[x + (form[0] << 45) for x in form] for form in forms]
    rows = [[0, *form] for form in forms]
    best = zerove.best_region(Arrangement(rows, as_written=True))
    assert negatives(best, rows) == fewest_at_a_ray(forms)


def tied_rows(d=4, n=40):
    """Returns small rows with many best regions, since changing the sign of y1 permutes them."""
    rng = random.Random(d)
    rows = [[rng.randint(-2, 2) for _ in range(d + 1)] for _ in range(n // 2)]
    return rows + [[b, -first, *rest] for b, first, *rest in rows]


@pytest.mark.parametrize(("d", "n"), [(2, 60), (3, 40), (4, 24), (6, 14)])
def test_degenerate_rows_against_the_list(d, n):
    arrangement = Arrangement(rows := tied_rows(d, n))
    for options in {}, {"box": (0, 1)}:
        listed = {each.signs: each.bounded for each in zerove.regions(arrangement, **options)}
        best = zerove.best_region(arrangement, **options)
        assert negatives(best, rows) == min(signs.count(-1) for signs in listed)
        assert best.bounded == listed[best.signs]


def test_merging_rows_in_machine_words_changes_no_candidate():
    weights = Counter(primitive(row) for row in tied_rows() if row > [0] * 5)
    rows = [row if i % 3 % 2 else tuple(-x for x in row) for i, row in enumerate(weights)]

    def least(bits):
        search = best_search(rows, list(weights.values()), (99, []), least_bits=bits)
        return min(search.points()), search.tree.arithmetic

    (in_words, words), (in_gmp, gmp) = least(0), least(200)
    assert in_words == in_gmp and (words, gmp) == ("64-bit", "GMP")


def few_wide_rows(d=12):
    """Returns six rows that add up to -1. Any five of them can be positive, but not all."""
    rng = random.Random(0)
    rows = [[rng.randint(-9, 9) for _ in range(d + 1)] for _ in range(5)]
    return [*rows, [-sum(column) for column in zip([1] + [0] * d, *rows)]]


def test_a_box_in_a_high_dimension_is_listed():
    rows = few_wide_rows()
    formulation = RationalFormulation(BestRegion(Arrangement(rows), box=(-9, 9)))
    assert type(methods.choose(formulation, formulation.subdivision())) is methods._ByListing
    best = zerove.best_region(Arrangement(rows), box=(-9, 9))
    assert negatives(best, rows, box_sides(12, -9, 9)) == 1


@pytest.mark.parametrize(
    ("box", "guards_left"), [((-1, 1), 0), ((0, 1), 4), ([(-1, 1), (0, 5), (-2, 0), (-1, 1)], 2)]
)
def test_only_the_guards_through_a_shared_point_are_searched(box, guards_left):
    rng = random.Random(0)
    rows = [[0, *(rng.randint(-99, 99) for _ in range(4))] for _ in range(20)]
    arrangement = Arrangement([*rows, [1, 0, 0, 0, 0], [-1, 0, 0, 0, 0]])
    formulation = RationalFormulation(BestRegion(arrangement, box=box))
    assert len(methods.choose(formulation, formulation.subdivision())._rows) == 20 + guards_left
    fewest = min(region.signs.count(-1) for region in zerove.regions(arrangement, box=box))
    assert zerove.best_region(arrangement, box=box).signs.count(-1) == fewest


def test_separable_samples_need_no_search():
    rng = random.Random(0)
    samples = [[rng.gauss(0, 1) for _ in range(15)] for _ in range(80)]
    rows = [[0, *(x if sum(sample) > 0 else -x for x in sample)] for sample in samples]
    assert negatives(zerove.best_region(Arrangement(rows)), rows) == 0


@pytest.mark.parametrize(("n", "d", "linearity"), [(2, 3, []), (10, 12, []), (12, 5, [1, 2])])
def test_the_point_in_a_flat_of_doubles_has_a_moderate_size(n, d, linearity):
    rng = random.Random(0)
    rows = [[0, *(rng.gauss(0, 1) for _ in range(d))] for _ in range(n)]
    arrangement = Arrangement(rows, linearity=linearity)
    best = zerove.best_region(arrangement)
    assert 1e-3 < max(map(abs, best.point)) < 1e6
    fewest = min(each.signs.count(-1) for each in zerove.regions(arrangement)) if linearity else 0
    assert negatives(best, arrangement.rows) == fewest


def test_linearity_and_flat_polyhedra():
    rows = [[0, 1, -1], [-1, 1, 0], [0, 0, -1], [-2, 0, 1], [0, -2, 2]]
    on_the_diagonal = zerove.best_region(Arrangement(rows, linearity=[1]))
    assert on_the_diagonal.signs == (0, 1, -1, 1, 0) and negatives(on_the_diagonal, rows) == 1
    segment = Polyhedron.from_points([[-1, -1], [1, 1]])
    assert zerove.best_region(Arrangement(rows), within=segment).signs == (0, -1, 1, -1, 0)
    with pytest.warns(UserWarning, match="no common point"):
        assert zerove.best_region(Arrangement([[0, 1], [1, 1]], linearity=[1, 2])) is None


def test_tukey_depth():
    grid = [(x, y) for x in range(5) for y in range(5)]
    for (u, v), depth in {(2, 2): 13, (0, 0): 1, (0, 2): 3, (9, 9): 0}.items():
        signs = zerove.best_region(Arrangement([[0, x - u, y - v] for x, y in grid])).signs
        assert len(grid) - signs.count(1) == depth


def test_rounded_input_is_refused():
    lines = [[-0.1 - 0.2, 1, 1], [-0.1, 1, 0], [-0.2, 0, 1], [-1 / 3, 1 / 7, 1]]
    with pytest.raises(RoundingError):
        zerove.best_region(Arrangement(lines))


def test_a_long_search_shows_progress_and_can_be_stopped():
    result = BestRegion(zerove.generate("random", 9, 150)).choose(RunOptions(jobs=1))
    batches = result.batches(styles.REGIONS)
    cost = next(batch.tally[0] for batch in batches if batch.tally)
    text, share = result.progress()
    assert f"{cost} negative signs" in text and (share or 0) < 0.01
    with pytest.raises(TimeoutError), cancellation.time_limit(0.05):
        list(batches)


def command(*arguments):
    group([*map(str, arguments), "-q"], standalone_mode=False)


def written(*arguments, path="whole.csv"):
    command(*arguments, "-o", path)
    return Path(path).read_text()


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        (tied_rows(), []),
        (tied_rows(), ["--box", "-1:1", "--walls", "--float"]),
        (tied_rows(1), []),
        (few_wide_rows(), ["--box", "-9:9"]),
        ([[1, 1, 0], [1, 0, 1]], []),
    ],
)
def test_ties_go_the_same_way_however_the_work_is_divided(rows, options, monkeypatch):
    best = ["regions", write_ine(rows), "--best", *options]
    whole = written(*best, "-j", 1)
    assert len(whole.splitlines()) == 2
    monkeypatch.setattr(TreeSearch, "grain", lambda *_: 1)
    assert written(*best, "-j", 4) == whole
    for k in range(1, 4):
        command(*best, "--shard", f"{k}/3", "-o", f"part-{k}.csv")
    assert written("merge", *Path().glob("part-*")) == whole


@pytest.mark.parametrize(("rows", "box"), [(tied_rows(), None), (few_wide_rows(), (-9, 9))])
def test_a_run_can_go_on_from_any_batch(rows, box, monkeypatch):
    monkeypatch.setattr(TreeSearch, "grain", lambda *_: 1)
    result = BestRegion(Arrangement(rows), box=box).choose(RunOptions(jobs=2))
    positions = [result.reached for _ in result.batches(styles.REGIONS)]
    assert len(positions) > 3
    whole = list(result.regions())
    for position in positions[:-1][:: 1 + len(positions) // 6]:
        assert list(styles.read_regions(result.batches(styles.REGIONS, position))) == whole


def test_it_is_written_as_the_list_writes_it():
    ine = ROOT / "examples/four-lines.ine"
    for name in "out.csv", "out.jsonl":
        *head, row = written("regions", ine, "--best", "--walls", path=name).splitlines()
        listed = written("regions", ine, "--list", "--walls", path=name).splitlines()
        assert "++++" in row and row in listed and head == listed[: len(head)]


@pytest.mark.parametrize(
    "option", ["--bounded", "--polynomial", "--symmetry", "--json", "--limit=1"]
)
def test_other_questions_are_refused(option):
    with pytest.raises(InputError, match="`best` does not work with"):
        command("regions", write_ine(tied_rows()), "--best", option)


def test_a_stored_part_and_a_stored_checkpoint():
    shutil.copytree(ROOT / "tests/stored/best", ".", dirs_exist_ok=True)
    best = ["regions", "input.ine", "--best"]
    whole = written(*best)
    assert written(*best, "--resume", path="resumed.csv") == whole
    assert not Path("resumed.csv.checkpoint").exists()
    command(*best, "--shard", "1/2", "-o", "part-1.csv")
    assert Path("part-1.csv").read_text() != whole
    assert written("merge", "part-1.csv", "part-2.csv") == whole

    Path("part-1.csv").write_text(Path("part-1.csv").read_text().replace("+", "-", 1))
    with pytest.raises(InputError, match=r"part-1\.csv is damaged"):
        written("merge", "part-1.csv", "part-2.csv")
