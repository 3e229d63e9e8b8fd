"""Redundant rows, shadows and volumes, against cdd, lrs and known values."""

import random
import re
import subprocess
from fractions import Fraction
from itertools import pairwise, permutations, product
from math import factorial
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import zerove as library
from support import (
    EXAMPLES,
    TOY,
    ext_rows,
    files,
    interrupt_once_shown,
    oracle,
    refused,
    tool,
    write_ine,
    zerove,
)
from support.by_cdd import generators_by_cdd, has_a_point, inequalities_by_cdd, modulo
from support.strategies import arrangements, edgy_arrangements, linearities
from zerove import Arrangement, InputError, Polyhedron
from zerove._geometry import Inequalities, families
from zerove._polyhedra.projection.elimination import Elimination
from zerove._polyhedra.projection.hull_method import HullMethod, ImageSupport

pytestmark = pytest.mark.filterwarnings("ignore:the polyhedron is empty:UserWarning")


@st.composite
def polyhedra(draw):
    d, rows = draw(arrangements(most_d=4, most_n=9) | edgy_arrangements(most_d=3, most_n=6))
    if draw(st.integers(0, 3)):  # Then the origin is feasible.
        rows = [[abs(b), *a] for b, *a in rows]
    return Arrangement(rows, dimension=d, linearity=draw(st.just([]) | linearities(rows)))


def write_ext(rows, linearity=(), after=""):
    lines = f"linearity {len(linearity)} {' '.join(map(str, linearity))}" if linearity else ""
    text = Path(write_ine(rows, before=lines)).read_text().replace("H-rep", "V-rep")
    Path("input.ine").unlink()
    Path("input.ext").write_text(text + after)
    return "input.ext"


def as_a_set(arrangement):
    """Names the polyhedron by cdd's generators, or gives None if it is empty."""
    points, rays, lines = generators_by_cdd(
        arrangement.dimension, arrangement.rows, arrangement.linearity
    )
    if points:
        return modulo(lines, points), modulo(lines, rays, rays=True), oracle.echelon(lines)


def without_row(arrangement, k):
    rows, linearity = arrangement.rows, arrangement.linearity
    kept = [i - (i > k + 1) for i in linearity if i != k + 1]
    return Arrangement(rows[:k] + rows[k + 1 :], linearity=kept, dimension=arrangement.dimension)


def is_subsequence(some, rows):
    rest = iter(rows)
    return all(row in rest for row in some)


@settings(max_examples=200)
@given(polyhedra())
def test_no_row_that_stays_can_be_left_out(given):
    least, same = library.irredundant(given), as_a_set(given)
    assert as_a_set(least) == same and is_subsequence(least.rows, given.rows)
    assert all(as_a_set(without_row(least, k)) != same for k in range(len(least.rows)))
    equations = [least.rows[i - 1] for i in least.linearity]
    strict = [row for i, row in enumerate(least.rows, 1) if i not in least.linearity]
    assert same is None or has_a_point(strict, equations, given.dimension)


@settings(max_examples=150)
@given(arrangements(most_d=3, most_n=8), st.data())
def test_no_generator_that_stays_can_be_left_out(case, data):
    d, rows = case
    rows = [[1] * (d + 1), *[[int(b != 0), *a] for b, *a in rows]]
    lines = [i for i in data.draw(linearities(rows)) if not rows[i - 1][0]]

    def hull(given):
        kinds = [[], [], []]
        for i, (b, *a) in enumerate(given.rows, 1):
            kinds[0 if b else 2 if i in given.linearity else 1].append(a)
        if kinds[0]:
            inequalities, equations = inequalities_by_cdd(*kinds)
            numbers = range(1, len(equations) + 1)
            return as_a_set(Arrangement(equations + inequalities, linearity=numbers, dimension=d))

    given = Arrangement(rows, linearity=lines)
    # No public attribute gives the generators as they were kept.
    kept = library.irredundant(Polyhedron.read(write_ext(rows, lines)), jobs=1)._description
    least = Arrangement(list(kept.rows), linearity=kept.linearity, dimension=d)
    assert hull(least) == hull(given) and is_subsequence(least.rows, given.rows)
    assert all(hull(without_row(least, k)) != hull(given) for k in range(len(least.rows)))


def test_what_redund_writes():
    rows = [[2, -2, 0], [1, -1, 0], [0, "1/3", 0], [7, -1, 0], [0, 0, 1], [0, 0, -5]]
    done = zerove("redund", write_ine(rows))
    assert done.stdout.splitlines() == [
        *("H-representation", "linearity 1 3", "begin", "3 3 rational"),
        *("2 -2 0", "0 1/3 0", "0 0 1", "end", "* Removed rows: 2 4 6"),
    ]
    assert done.stderr == "zerove: kept 3 of 6 rows, and found 1 equation\n"
    assert ext_rows(zerove("redund", write_ine([[1, 0, 0], [0, 0, 0]])).stdout) == [["1", "0", "0"]]
    assert "is empty" in zerove("redund", write_ine([[0, 1], [5, 1], [-1, -1]])).stderr
    done = zerove("redund", write_ext([[1, 0, 0], [0, 1, 0], [1, 5, 0], [0, -2, 0], [1, 1, 1]]))
    assert done.stdout.startswith("V-representation\nlinearity 1 2\n")
    assert done.stdout.endswith("1 0 0\n0 1 0\n1 1 1\nend\n* Removed rows: 3 4\n")


@pytest.mark.parametrize("is_ext", [False, True])
def test_lrs_removes_the_same_rows_and_reads_ours(is_ext):
    rows = [[6 ** (not is_ext), *a] for _, *a in families.random(3, 400, 0, 3)]
    rows = list(map(list, dict.fromkeys(map(tuple, rows))))
    name = write_ext(rows) if is_ext else write_ine(rows)
    ours = zerove("redund", name, "-j", 2).stdout
    assert ours.count("* Removed rows") > 1
    for text in (Path(name).read_text(), ours):
        # The program acts as lrs unless it is called by its bare name.
        theirs = subprocess.check_output(
            ["redund"], executable=tool("redund"), input=text, text=True
        )
        scaled = [
            modulo([], [list(map(int, x)) for x in ext_rows(t)], True) for t in (ours, theirs)
        ]
        assert scaled[0] == scaled[1]
    by_cdd = subprocess.run(
        [tool("cddexec_gmp"), "--rep"], input=ours, capture_output=True, text=True
    )
    # cdd prints the other description, which must have as many rows as ours does.
    other = zerove(*(["facets", name] if is_ext else ["enumerate", name, "--feasible"])).stdout
    assert len(ext_rows(by_cdd.stdout)) == len(ext_rows(other)) > 3


def test_a_polytope_with_a_billion_vertices():
    rows = [*families.cube(30), *[[30, *[(-1) ** (i % k) for i in range(30)]] for k in range(1, 9)]]
    assert library.irredundant(Arrangement(rows)).rows == tuple(families.cube(30))


@settings(max_examples=200)
@given(polyhedra(), st.data())
def test_the_shadow_is_the_hull_of_the_generators_shadows(given, data):
    d = given.dimension
    keep = data.draw(st.lists(st.integers(1, d), min_size=1, unique=True))
    generators = generators_by_cdd(d, given.rows, given.linearity)
    points, rays, lines = ([[x[i - 1] for i in keep] for x in kind] for kind in generators)
    shadow = library.project(given, keep)
    if points:
        inequalities, equations = inequalities_by_cdd(points, rays, lines)
        numbers = range(1, len(equations) + 1)
        by_cdd = Arrangement(equations + inequalities, linearity=numbers, dimension=len(keep))
        assert as_a_set(shadow) == as_a_set(by_cdd)
        hull = library.facets(points, rays, lines)
        assert (shadow.rows, shadow.linearity) == (hull.rows, hull.linearity)
    else:
        assert shadow.rows == ((-1,) + (0,) * len(keep),)
    for method in (by_elimination, by_the_hull_method):
        found = method(Inequalities(given), keep)
        assert (tuple(found.rows), found.linearity) == (shadow.rows, shadow.linearity)


def by_elimination(given, keep):
    elimination = Elimination(given, keep, 1)
    while elimination.steps_left:
        elimination.step()
    return elimination.shadow()


def by_the_hull_method(given, keep):
    outputs = [[int(i == j) for j in range(given.dimension + 1)] for i in (0, *keep)]
    return HullMethod(ImageSupport(given, outputs), 1).hull().inequalities()


@pytest.mark.parametrize("seed", range(20))
def test_both_methods_give_one_shadow_of_a_degenerate_polyhedron(seed):
    rng, d = random.Random(seed), 5 + seed % 3
    rows = [[rng.choice([0, 1, 1, 2]), *rng.choices([-1, 0, 0, 1], k=d)] for _ in range(3 * d)]
    rows[0][0] = 0  # So the origin is feasible, even if this row is an equation.
    given = Arrangement(rows, linearity=[1] if seed % 4 > 1 else [])
    keep = rng.sample(range(1, d + 1), rng.randint(2, 4))
    generators = generators_by_cdd(d, rows, given.linearity)
    hull = library.facets(*([[x[i - 1] for i in keep] for x in kind] for kind in generators))
    for found in (by_elimination, by_the_hull_method):
        assert tuple(found(Inequalities(given), keep).rows) == hull.rows
    assert library.project(given, keep, jobs=1 + seed % 2).rows == hull.rows


def test_a_shadow_with_a_billion_vertices():
    """A cube is swept along its diagonal. Each pair of axes then gives two more facets."""
    rows = [[b, *a, -sum(a)] for b, *a in families.cube(30)] + [[0] * 31 + [1], [1, *[0] * 30, -1]]
    shadow = library.project(Arrangement(rows), range(1, 31))
    assert len(shadow.rows) == 2 * 30 + 30 * 29 and (1, 1, -1, *[0] * 28) in shadow.rows


def test_the_shadow_of_an_ext():
    name = write_ext([[1, 0, 0, 5], [1, 2, 1, 7], [0, 0, 1, 0], [0, 0, 0, 1]], [3])
    assert ext_rows(zerove("project", name, "--keep", "3,1").stdout) == [
        *(["-5", "1", "-1"], ["0", "0", "1"], ["2", "0", "-1"])
    ]


def test_the_shadow_of_a_large_cube_is_a_zonotope():
    """With generators in 40 directions, it is a polygon of 80 sides."""
    sums = [[0, -1, 0, *[1] * 40], [0, 0, -1, *range(40)]]
    rows = sums + [[b, 0, 0, *a] for b, *a in families.cube(40)]
    done = zerove("project", write_ine(rows, before="linearity 2 1 2"), "--keep", "2,1")
    assert done.stderr == "zerove: 80 facets\n"
    found = subprocess.run([tool("lrs")], input=done.stdout, capture_output=True, text=True).stdout
    assert ["1", "780", "40"] in ext_rows(found)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["project", TOY, "--keep", "3"], "--keep names '3', but takes whole numbers from 1 to 2"),
        (["project", TOY, "--keep", "1e99999"], "takes whole numbers from 1 to 2"),
        (["project", TOY, "--keep", "1", "--keep", "1"], "--keep names coordinate 1 twice"),
        (["project", TOY, "--keep", "0,1"], "--keep names '0'"),
        (["project", TOY, "--keep", "1,1"], "--keep names coordinate 1 twice"),
        (["project", TOY, "--keep", "x"], "--keep: 'x' is not a number"),
        (["project", TOY, "--keep", ""], "the value of --keep is empty"),
        (["project", "input.ext", "--keep", "2"], "takes whole numbers from 1 to 1"),
        (["volume", EXAMPLES / "wedge.ine"], "wedge.ine: the polyhedron is unbounded"),
        (["volume", "input.ext"], "input.ext: the polyhedron is unbounded"),
        (["redund", "input.ext", "-o", "input.ext"], "would overwrite the input"),
        (["facets", "input.ext", "--incidence"], "--incidence writes an .icd"),
    ],
)
def test_what_cannot_work_is_refused(arguments, cause):
    write_ext([[1, 0], [0, 1]])
    assert cause in refused(*arguments)
    assert files() == ["input.ext"]


def test_a_shadow_needs_a_coordinate():
    with pytest.raises(InputError, match="keep` must name at least one"):
        library.project(library.read(TOY), [])


def birkhoff(n):
    """The doubly stochastic matrices, without their last row and column."""
    cells = list(product(range(n - 1), repeat=2))
    rows = [[0, *[int(c == cell) for c in cells]] for cell in cells]
    rows += [[1, *[-(c[axis] == k) for c in cells]] for axis in (0, 1) for k in range(n - 1)]
    return [*rows, [2 - n, *[1] * len(cells)]]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        *[(families.cube(d), 1) for d in (1, 2, 7)],
        *[
            ([[1, *signs] for signs in product((1, -1), repeat=d)], Fraction(2**d, factorial(d)))
            for d in (2, 3, 7)
        ],
        (birkhoff(3), Fraction(3, factorial(4))),
        (birkhoff(4), Fraction(352, factorial(9))),
        (birkhoff(5), Fraction(4718075, factorial(16))),
    ],
)
def test_known_volumes(rows, expected):
    assert library.volume(Arrangement(rows)) == expected


@pytest.mark.parametrize("n", [3, 4, 6])
def test_the_volume_of_a_permutahedron_counts_trees(n):
    points = [[1, *order[:-1]] for order in permutations(range(n))]
    assert zerove("volume", write_ext(points)).stdout == f"{n ** (n - 2)}\n"


@pytest.mark.parametrize("seed", range(24))
def test_lrs_finds_the_same_volume(seed):
    rng, d = random.Random(seed), 2 + seed % 4
    most = rng.choice([1, 2, 10**12])
    points = [
        [Fraction(rng.randint(-most, most), rng.choice([1, 1, 1, 3])) for _ in range(d)]
        for _ in range(4 * d)
    ]
    rows = [[1, *point] for point in points]
    done = subprocess.run([tool("lrs"), write_ext(rows, after="volume\n")], capture_output=True)
    expected = Fraction(re.findall(r"Volume= *(\S+)", done.stdout.decode())[-1])
    assert library.volume(Polyhedron.from_points(points)) == expected
    facets = library.facets(points).rows
    redundant = [[x + y for x, y in zip(a, b)] for a, b in pairwise(facets)]
    assert library.volume(Arrangement([*facets, *redundant, facets[0], [0] * (d + 1)])) == expected


@settings(max_examples=150)
@given(polyhedra(), st.booleans())
def test_the_volume_is_that_of_the_hull_of_cdds_vertices(given, in_a_box):
    d = given.dimension
    rows = [*given.rows, *[[3, *a] for _, *a in families.cube(d) if in_a_box]]
    given = Arrangement(rows, dimension=d, linearity=given.linearity)
    points, rays, lines = generators_by_cdd(d, rows, given.linearity)
    if points and (rays or lines):
        with pytest.raises(InputError, match="unbounded"):
            library.volume(given, jobs=1)
    else:
        assert library.volume(given) == (library.volume(library.facets(points)) if points else 0)


@pytest.mark.parametrize("seed", range(6))
def test_a_product_with_billions_of_vertices_in_skew_coordinates(seed):
    rng, rows, d = random.Random(seed), [], 36
    factors = [families.cube(1)] * 24 + [[[0, 1, 0], [0, 0, 1], [6, -2, -3]]] * 4 + [birkhoff(3)]
    before = 0
    for factor in factors:
        rows += [[b, *[0] * before, *a, *[0] * (d - before - len(a))] for b, *a in factor]
        before += len(factor[0]) - 1
    rows.append([1000] + [1] * d)  # This row joins all factors, but is redundant.
    expected = 3**4 * Fraction(3, factorial(4))
    for _ in range(60):
        i, j = rng.sample(range(d + 1), 2)
        stretch, shear = rng.choice([1, 1, -1, 2]) if i else 1, rng.randint(-2, 2) if j else 0
        for row in rows:
            row[i] = stretch * row[i] + shear * row[j]
        expected /= abs(stretch)
    rng.shuffle(rows)
    assert library.volume(Arrangement(rows)) == expected


def test_the_volume_of_a_pyramid_with_many_sides():
    """Its base lies between the tangents of a parabola, and a line across that."""
    n = 150
    rows = [[0, -2 * t, 1, t * t] for t in range(-n, n + 1)] + [[0, 0, -1, n * n], [1, 0, 0, -1]]
    base = Fraction(4 * n**3, 3) + Fraction(2 * n, 12)
    assert library.volume(Arrangement(rows)) == base / 3


@pytest.mark.parametrize("d", [2, 3, 4])
def test_a_volume_as_a_double_is_the_nearest_to_the_exact_one(d):
    normals = np.random.default_rng(d).normal(size=(60, d)) * 1e30 ** (d - 3)
    rows = [[1, *map(Fraction, normal)] for normal in normals.tolist()]
    nearest = float(library.volume(Arrangement(rows, as_written=True)))
    assert zerove("volume", write_ine(rows), "--float").stdout == f"{nearest}\n"


@pytest.mark.parametrize(("odd", "even"), [(1, 0), (3, 4)])
def test_a_volume_halfway_between_two_doubles_goes_to_the_even_one(odd, even):
    # The pyramids of this trapezium have volumes that are no binary fractions.
    area = 1 + Fraction(odd, 2**53)
    rows = [[1, 0, 0], [1, Fraction(1, 3), 0], [1, 0, 1], [1, 2 * area - Fraction(1, 3), 1]]
    assert zerove("volume", write_ext(rows), "--float").stdout == f"{1 + even / 2**53}\n"


@settings(max_examples=100)
@given(polyhedra())
def test_a_small_polyhedron_is_listed_as_a_search_lists_it(given):
    direct, searched = library.polyhedron(given), library.polyhedron(given, algo="zero", jobs=1)
    for name in ("vertices", "rays", "lines", "incidence"):
        assert getattr(direct, name) == getattr(searched, name)


def test_volumes_of_zero_and_as_doubles():
    for name, word in [
        (write_ext([[1, 0, 0], [1, 1, 1]]), "flat"),
        (write_ine([[0, 1, 0], [0, -1, 0], [0, 0, 1], [1, 0, -1]], "flat.ine"), "flat"),
        (write_ine([[-1, 1, 0], [0, -1, 0]], "empty.ine"), "empty"),
    ]:
        done = zerove("volume", name)
        assert done.stdout == "0\n" and f"the polytope is {word}" in done.stderr
    assert zerove("volume", write_ine([[0, 1], [1, -3]]), "--float").stdout == f"{1 / 3}\n"
    assert "too large" in refused("volume", write_ine([[0, 1], [10**400, -1]]), "--float")
    assert "too small" in refused("volume", write_ine([[0, 1], [1, -(10**400)]]), "--float")
    with pytest.raises(InputError, match="unbounded"):
        library.volume(Arrangement([], dimension=2))


def test_facets_as_doubles_with_their_incidence():
    rows = [[1, 0, 0, 0], [0, 0, 0, 1], [1, 3, 0, 0], [1, 0, 1, 0], [1, 1, 0, 0], [1, 3, 0, 0]]
    zerove("facets", write_ext(rows, [2]), "--float", "--incidence", "-o", "hull.ine")
    assert [line.rstrip() for line in Path("hull.ine").read_text().splitlines()[2:]] == [
        *("3 4 real", "0 0 1 0", "0 1 0 0", f"1 {-1 / 3} -1 0", "end")
    ]
    assert [line.rstrip() for line in Path("hull.icd").read_text().splitlines()] == [
        *("icd_file: Incidence of inequalities and generators", "begin", "3 6"),
        *(" 1 5 : 1 2 3 5 6", " 2 3 : 1 2 4", " 3 4 : 2 3 4 6", "end"),
    ]


@pytest.mark.parametrize("seed", range(8))
def test_the_incidence_lists_the_rows_on_each_facet(seed):
    rng = random.Random(seed)
    size, points = rng.choice([2, 5, 90]), rng.choice([0, 0.7, 1])
    rows = [[int(rng.random() < points), *rng.choices(range(-1, 4), k=3)] for _ in range(size)]
    zerove("facets", write_ext(rows), "--incidence", "-o", "hull.ine")
    listed = [
        line.split(":")[1].split() for line in Path("hull.icd").read_text().splitlines()[3:-1]
    ]
    assert [list(map(int, numbers)) for numbers in listed] == [
        [i for i, row in enumerate(rows, 1) if not sum(int(a) * x for a, x in zip(facet, row))]
        for facet in ext_rows(Path("hull.ine").read_text())
    ]


def test_an_option_of_lrs_is_answered_with_our_command():
    ext = write_ext([[1, 0], [1, 2]], after="volume\nincidence\n")
    said = zerove("facets", ext).stderr
    assert "for volume, run zerove volume; for incidence, run zerove facets --incidence" in said
    assert "zerove volume" not in zerove("volume", ext).stderr
    Path("p.ine").write_text(TOY.read_text() + "redund 0 0\nproject 1 2\n")
    assert "run zerove redund; for project, run zerove project" in zerove("count", "p.ine").stderr


CLOUDS = {
    "Gaussian": lambda rng: rng.normal(size=(400, 3)),
    "sphere": lambda rng: (x := rng.normal(size=(90, 4))) / np.hypot.reduce(x, axis=1)[:, None],
    "grid with repeats": lambda rng: rng.integers(-2, 3, (300, 3)) / 4,
    "flat": lambda rng: rng.normal(size=(200, 3)) * [1, 0, 1],
    "far and thin": lambda rng: rng.normal(size=(200, 2)) * [1e-300, 1e-3] + [0, 1e12],
    "single precision": lambda rng: rng.normal(size=(200, 2)).astype("f4")[::-2],
    "subnormal": lambda rng: rng.integers(-99, 99, (100, 2)) * 5e-324,
}


@pytest.mark.parametrize("cloud", CLOUDS)
def test_arrays_of_floats_give_what_their_fractions_give(cloud):
    array = CLOUDS[cloud](np.random.default_rng(0))
    points = [list(map(Fraction, point)) for point in array.tolist()]
    d, hull = array.shape[1], library.facets(array, as_written=True)
    inequalities, equations = inequalities_by_cdd(list(set(map(tuple, points))), [], [])
    ours = hull.rows[len(hull.linearity) :]
    assert modulo(equations, ours, rays=True) == modulo(equations, inequalities, rays=True)
    with_a_ray = [library.facets(x, [[1] * d], as_written=True) for x in (array, points)]
    assert with_a_ray[0].rows == with_a_ray[1].rows

    given = Arrangement.from_equations(array, np.ones(len(array)), as_written=True)
    exact = Arrangement([[1, *[-x for x in point]] for point in points], as_written=True)
    first, second = library.polyhedron(given), library.polyhedron(exact)
    for name in ("vertices", "rays", "lines", "incidence"):
        assert getattr(first, name) == getattr(second, name)
    assert given == exact and hash(given) == hash(exact)


def test_an_array_is_copied_and_checked():
    array = np.array([[0.5, 1.0], [1.0, -0.25]])
    arrangement = Arrangement(array)
    array[0, 0] = np.nan
    assert arrangement.rows == ((Fraction(1, 2), 1), (1, Fraction(-1, 4)))
    with pytest.raises(InputError, match="row 1 of the arrangement: nan is not finite"):
        Arrangement(array)


def test_an_older_icd_is_replaced_or_else_refused():
    Path("hull.icd").write_text("old")
    zerove("facets", write_ext([[1, 0], [1, 2]]), "--incidence", "-o", "hull.ine")
    before = [Path(name).read_text() for name in ("hull.ine", "hull.icd")]
    assert before[1].startswith("icd_file")
    other = write_ext([[1, 0], [1, 3]])
    assert "hull.icd is from an earlier run" in refused("facets", other, "-o", "hull.ine")
    assert [Path(name).read_text() for name in ("hull.ine", "hull.icd")] == before


@pytest.mark.parametrize(
    ("rows", "command"),
    [
        (families.random(60, 3000, 0, 99), ["redund", "-o", "out.ine"]),
        (families.random(30, 90, 0, 99), ["project", "--keep", "1,2,3,4,5,6,7,8", "-o", "out.ine"]),
        (birkhoff(6), ["volume"]),
    ],
    ids=["redund", "project", "volume"],
)
def test_a_long_job_shows_progress_and_stops_on_ctrl_c(rows, command):
    name = write_ine([[abs(b) + 900, *a] for b, *a in rows] if "-o" in command else rows)
    interrupt_once_shown(rb"\d%|[1-9][\d,]* facets", *command, name)
    assert files() == [name]


def test_a_constant_that_underflows_is_refused_only_as_a_double():
    Path("t.ext").write_text("V-representation begin 2 2 real 1 1e-400 1 1 end")
    assert "too small for a double" in refused("facets", "t.ext", "--float")
    assert ext_rows(zerove("facets", "t.ext").stdout) == [["-1", str(10**400)], ["1", "-1"]]
