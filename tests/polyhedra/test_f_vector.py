"""A polyhedron's f-vector, against brute force, Euler's relation, Normaliz and known values."""

import json
import random
import re
from itertools import combinations, permutations, product
from math import comb
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support import files, interrupt_once_shown, normaliz, oracle, refused, write_ine, zerove
from support.by_cdd import generators_by_cdd, inequalities_by_cdd
from support.strategies import arrangements, edgy_arrangements, linearities
from zerove import Arrangement, InputError, Polyhedron, RoundingError, f_vector, polyhedron

pytestmark = pytest.mark.filterwarnings("ignore:.*(is empty|no face is bounded):UserWarning")


def unit(d, i, sign=1):
    return [sign * (j == i) for j in range(d)]


def cube(d):
    return [[1, *unit(d, i, sign)] for i in range(d) for sign in (1, -1)]


def cross_polytope(d):
    return [[1, *signs] for signs in product((1, -1), repeat=d)]


def birkhoff_points(n):
    return [[x for i in order for x in unit(n, i)] for order in permutations(range(n))]


def cuts(n):
    sides = [(0, *side) for side in product((0, 1), repeat=n - 1)]
    return [[a ^ b for a, b in combinations(side, 2)] for side in sides]


def by_brute_force(rows, points, rays, lines):
    """All faces and the bounded ones. A face is an intersection of rows' sets of generators."""
    if not points:
        return (), ()
    vectors = [(1, *x) for x in points] + [(0, *x) for x in rays]
    faces = {frozenset(vectors)}
    for row in rows:
        on_row = {x for x in vectors if not sum(a * b for a, b in zip(row, x))}
        faces |= {face & on_row for face in faces}
    spans = [(0, *x) for x in lines]
    counts = [[0] * oracle.rank(vectors + spans) for _ in range(2)]
    for face in faces:
        if any(x[0] for x in face):
            dimension = oracle.rank([*face, *spans]) - 1
            counts[0][dimension] += 1
            counts[1][dimension] += not lines and all(x[0] for x in face)
    return tuple(map(tuple, counts))


def both(thing, **options):
    return f_vector(thing, **options), f_vector(thing, bounded=True, **options)


def alternating_sum(faces):
    return sum(faces[::2]) - sum(faces[1::2])


@settings(max_examples=120)
@given(arrangements(most_d=5, most_n=10) | edgy_arrangements(most_d=3, most_n=6), st.data())
def test_inequalities_against_brute_force(drawn, data):
    d, rows = drawn
    if data.draw(st.integers(0, 3)):  # Then the origin is feasible.
        rows = [[abs(b), *a] for b, *a in rows]
    linearity = data.draw(st.just([]) | linearities(rows))
    points, rays, lines = generators_by_cdd(d, rows, linearity)
    arrangement = Arrangement(rows, dimension=d, linearity=linearity, as_written=True)
    assert both(arrangement, feasible=True) == by_brute_force(rows, points, rays, lines)


@pytest.mark.parametrize("seed", range(4))
def test_degenerate_hulls_against_brute_force_in_both_descriptions(seed):
    rng = random.Random(seed)
    for _ in range(20):
        d = rng.randint(1, 6)
        sizes = rng.randint(1, 11), rng.choice([0, 0, 1, 3, 6]), rng.choice([0, 0, 0, 1])
        points, rays, lines = (
            [[rng.choice(entries) for _ in range(d)] for _ in range(size)]
            for size, entries in zip(sizes, [(0, 2, 0, 2, 1), (0, 0, 1, 1, -1), (0, 1)])
        )
        rows, equations = inequalities_by_cdd(points, rays, lines)
        # Written as two inequalities, an equation is hidden. Sums of rows are redundant.
        rows += [[*map(sum, zip(*rng.choices(rows, k=2)))] for _ in rows[:3]]
        rows += equations + [[-2 * x for x in row] for row in equations]
        expected = by_brute_force(rows, *generators_by_cdd(d, rows, []))
        assert both(Polyhedron.from_points(points, rays, lines)) == expected
        assert both(polyhedron(Arrangement(rows, dimension=d))) == expected


def test_corners_on_more_rows_than_a_word_has_bits():
    expected = tuple(2 ** (k + 1) * comb(9, k + 1) for k in range(9))
    assert f_vector(Arrangement(cross_polytope(9)), feasible=True) == (*expected, 1)
    corners = [row[1:] for row in cross_polytope(9)]
    assert f_vector(Polyhedron.from_points(corners)) == (*expected[::-1], 1)
    grid = Polyhedron.from_points(list(product(range(4), repeat=5)))
    assert f_vector(grid) == (32, 80, 80, 40, 10, 1)
    polygon = [[t, t * t] for t in range(150)]
    prism = Polyhedron.from_points([[*x, z] for x in polygon for z in (0, 1)])
    assert f_vector(prism) == (300, 450, 152, 1)
    strip = Polyhedron.from_points([[*x, 0, z] for x in polygon for z in (0, 1)], [[0, 0, 1, 0]])
    assert both(strip) == ((300, 750, 602, 153, 1), (300, 450, 152, 1, 0))
    assert both(polyhedron(Arrangement(strip.rows))) == both(strip)


def test_simple_polyhedra_are_counted_without_visiting_their_faces():
    d = 80
    axes = [unit(d, i) for i in range(d)]
    simplex = tuple(comb(d + 1, k + 1) for k in range(d + 1))
    assert f_vector(Polyhedron.from_points([[0] * d, *axes])) == simplex
    orthant = tuple(comb(d, k) for k in range(d + 1)), (1,) + (0,) * d
    assert both(Polyhedron.from_points([], axes)) == orthant
    assert both(Polyhedron.from_inequalities(axes, [0] * d)) == orthant


@pytest.mark.parametrize("jobs", [1, 2, 7])
def test_threads_share_the_faces_of_one_corner(jobs):
    """Birkhoff's polytope is counted in many turns. Half of a pyramid's faces meet at its apex."""
    base = birkhoff_points(5)
    faces = f_vector(Polyhedron.from_points(base), jobs=jobs)
    assert faces[:2] == (120, 5040) and faces[-2:] == (25, 1) and sum(faces) == 6_092_721
    assert alternating_sum(faces) == 1
    pyramid = f_vector(Polyhedron.from_points([*base, [0] * 25]), jobs=jobs)
    assert pyramid == tuple(map(sum, zip((*faces, 0), (1, *faces))))


@pytest.mark.parametrize("seed", range(4))
def test_larger_polyhedra_against_normaliz_and_euler(seed):
    rng = random.Random(seed)
    points = [cuts(5), birkhoff_points(4)][seed] if seed < 2 else []
    points = points or [[rng.randint(0, 1) for _ in range(8)] for _ in range(22)]
    d = len(points[0])
    rays = [[rng.randint(0, 1) for _ in range(d)] for _ in range(seed % 2 * 3)]
    text = f"amb_space {d} vertices {[[*x, 1] for x in points]} cone {rays}"
    [line] = re.findall(r"f-vector.*:\n(.*)", normaliz.output(text, "FVector"))
    hull = Polyhedron.from_points(points, rays)
    faces, bounded = both(hull)
    assert (1, *faces) == tuple(map(int, line.split()))  # Normaliz counts the empty face.
    assert (alternating_sum(faces), alternating_sum(bounded)) == (not rays, 1)
    assert both(Arrangement(hull.rows, linearity=hull.linearity), feasible=True) == (faces, bounded)


def write_ext(rows, before=""):
    text = Path(write_ine(rows, "p.ext", before)).read_text()
    Path("p.ext").write_text(text.replace("H-rep", "V-rep"))
    return "p.ext"


def test_the_command_counts_the_octahedron_in_either_description():
    assert zerove("faces", write_ine(cross_polytope(3)), "--feasible").stdout == "6 12 8 1\n"
    zerove("faces", "-", "-o", "f.txt", input=Path(write_ext(cube(3))).read_text())
    assert Path("f.txt").read_text() == "6 12 8 1\n"
    counts = ["6", "12", "8", "1"]
    done = zerove("faces", "p.ext", "--feasible", "--json")
    assert json.loads(done.stdout) == {"faces": counts, "bounded": counts}


def test_lines_and_equations():
    ext = write_ext([[0, 0, 0, 1], [1, 0, 0, 0], [1, 1, 0, 0], [0, 0, 1, 0]], "linearity 1 1")
    done = zerove("faces", ext, "--json")
    assert json.loads(done.stdout) == {"faces": ["0", "2", "3", "1"], "bounded": ["0"] * 4}
    done = zerove("faces", ext, "--json", "--essential")
    assert json.loads(done.stdout) == {"faces": ["2", "3", "1"], "bounded": ["2", "1", "0"]}
    done = zerove("faces", ext, "--bounded")
    assert done.stdout == "0 0 0 0\n" and "--essential takes a section" in done.stderr
    side = Arrangement(cube(3), linearity=[1])
    assert f_vector(side, feasible=True) == (4, 4, 1)
    assert f_vector(polyhedron(side), ignore_linearity=True) == (8, 12, 6, 1)


def test_the_empty_polyhedron_has_no_face():
    done = zerove("faces", write_ine([[-1, 1, 0], [0, -1, 0], [0, 0, 1]]), "--feasible")
    assert done.stdout == "\n" and "the polyhedron is empty" in done.stderr
    Path("empty.ext").write_text("V-representation begin 0 3 integer end")
    with pytest.warns(UserWarning, match="is empty"):
        assert f_vector(Polyhedron.read("empty.ext")) == ()


def test_what_does_not_suit_a_polyhedron_is_refused():
    ext = write_ext(cube(2))
    assert "--resume does not work" in refused("faces", ext, "--resume", "-o", "f.txt")
    assert "--ignore-linearity does not work" in refused("faces", ext, "--ignore-linearity")
    assert files() == [ext]
    rows = [[1, "sqrt(2)"], [1, -1]]
    assert "rational" in refused("faces", write_ine(rows), "--feasible")
    assert "rational" in refused("faces", write_ext(rows))
    with pytest.raises(InputError, match="jobs"):
        f_vector(Polyhedron.from_points([[0]]), jobs=0)


def test_rounding_that_splits_a_face_is_refused():
    c, s = 0.955336489125606, 0.295520206661340
    corners = [[c * x - s * y, s * x + c * y, z] for _, x, y, z in cross_polytope(3)]
    turned = [[x, c * y - s * z, s * y + c * z] for x, y, z in corners]
    turned = [[c * x + s * z, y, c * z - s * x] for x, y, z in turned]
    with pytest.raises(RoundingError):
        f_vector(Polyhedron.from_points(turned))
    with pytest.raises(RoundingError):
        f_vector(Polyhedron.from_inequalities(turned, [1] * 8))
    assert f_vector(Polyhedron.from_points(turned, as_written=True))[2] > 6


def test_a_long_count_shows_progress_and_stops_at_ctrl_c():
    cells = list(product(range(5), repeat=2))  # This is Birkhoff's polytope of order 6.
    rows = [[0, *unit(25, i)] for i in range(25)] + [[-4, *[1] * 25]]
    rows += [[1, *(-(cell[axis] == k) for cell in cells)] for axis in (0, 1) for k in range(5)]
    ine = write_ine(rows)
    interrupt_once_shown(rb"[1-9][\d,]* faces", "faces", ine, "--feasible", "-j", 2, "-o", "f.txt")
    assert files() == [ine]
