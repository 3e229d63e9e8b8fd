"""Rounded input is refused where the answer depends on a near miss, and is answered elsewhere."""

import re
from fractions import Fraction
from itertools import combinations, product
from math import cos, pi, sin
from pathlib import Path

import numpy as np
import pytest
from sklearn import datasets

import zerove as library
from support import ext_rows, oracle, refused, write_ine, zerove
from support.rounded import BOX, CUBE, PYRAMID, gaussian, in_digits, rotation, turned
from zerove import Arrangement, InputError, RoundingError
from zerove._geometry import families

# On paper, the first four of these lines pass through one point.
THIRDS = [[k / 3, 1, k] for k in (1, 2, 3, 4)] + [[7 / 3, 1, 5]]
RAYS = np.array([[1, 0, 0], [0, 1, 0], [3, 7, 0], [0, 0, 1]])  # The third lies between two others.
SEEDS = range(5)


def polygon_diagonals(corners):
    points = [(1, cos(2 * pi * k / corners), sin(2 * pi * k / corners)) for k in range(corners)]
    return np.array([np.cross(p, q) for p, q in combinations(points, 2)])


def family(name, *size):
    return families.generate(name, *size)[0].rows


def refusal(call, *arguments, **options):
    try:
        found = call(*arguments, **options)
        if isinstance(found, library.Polyhedron):  # It computes only what is read.
            getattr(found, "incidence" if call is library.polyhedron else "rows")
    except RoundingError as error:
        return str(error)
    return None


def on_opening(rows, **options):
    """The refusal comes when the iterator is made, so no vertex has to be read."""
    return refusal(library.vertices, Arrangement(rows, **options))


ROUNDED = {
    "thirds": THIRDS,
    "thirds in 17 digits": in_digits(THIRDS, 17),
    "binary fractions": [list(map(Fraction, row)) for row in THIRDS],
    "a polygon": polygon_diagonals(12),
    "7 digits": in_digits(turned(polygon_diagonals(12)), 7),
    "10 digits": in_digits(polygon_diagonals(12), 10),
    "30 digits": in_digits(polygon_diagonals(12), 30),
    "float32": turned(family("catalan", 3)).astype(np.float32),
    "float32 as doubles": turned(family("catalan", 3)).astype(np.float32).astype(float),
    "float32 as text": turned(family("catalan", 3)).astype(np.float32).astype(str),
    "unequal units": turned(polygon_diagonals(12)) * [1e-9, 1e12, 1],
    "low rank": np.c_[np.zeros(14), gaussian(14, 4) @ gaussian(4, 7, seed=1)],
    "a repeat": np.r_[gaussian(40, 4), gaussian(1, 4) * 3],
    "parallels": np.r_[gaussian(9, 3), [[1, *gaussian(1, 3)[0, 1:] * 3]]],
    "one point": [[1 / 3, 1], [1, 3], [5, 1]],
    "many rows": turned(family("grid", 3, 2000)),
    "many dimensions": turned(family("shi", 12)),
}


@pytest.mark.parametrize("name", ROUNDED)
def test_the_named_rows_do_miss_a_coincidence_by_the_named_gap(name):
    message = on_opening(ROUNDED[name])
    assert message == on_opening(ROUNDED[name]) and "as_written=True" in message
    subject, gap = re.match(r"(.*) are almost .* The gap is (\S+) ", message).groups()
    rows = Arrangement(ROUNDED[name]).rows
    named = [rows[int(number) - 1] for number in re.findall(r"\d+", subject)]
    if "normals" in subject:
        named = [row[1:] for row in named]
    assert oracle.rank(named) == len(named)
    if name != "unequal units":
        unit_rows = np.array([[x / max(map(abs, row)) for x in row] for row in named], dtype=float)
        assert np.linalg.svd(unit_rows, compute_uv=False)[-1] < 30 * float(gap) + 1e-15
    assert on_opening(ROUNDED[name], as_written=True) is None


def test_the_gap_is_the_true_one():
    rows = [["0.1234567890123456789", 1], ["0.1234567890123456789000001", 1], [1, 1]]
    assert 2e-26 < float(re.search(r"gap is (\S+) ", on_opening(rows))[1]) < 2e-25


def test_a_normal_that_is_all_noise():
    assert "the normal of row 2 is almost zero" in on_opening([[0.1, 1], [1, cos(pi / 2)]])


EXACT = {
    "repeats in doubles": np.r_[gaussian(9, 4), gaussian(9, 4) * -4],
    "a moment curve": family("moment", 14, 300),
    "a short perturbation": [[0, 1, 0], [0, 0, 1], ["1e-20", 1, 1], [1, 1, 2]],
    "beside a long number": [[0, 1, 0], [0, 0, 1], ["1e-20", 1, 1], [pi, 1, 2]],
    "whole numbers": np.round(turned(family("catalan", 3)) * 1e15),
    "a shear": [[0, 10**18 + 1, 10**18 + 2], [0, 10**18, 10**18 + 1]],
    "fractions": [[1, 1], [Fraction(10**15 + 1, 10**15), 1]],
    "fractions as text": [[1, 1], [f"{10**15 + 1}/{10**15}", 1]],
    "not all binary": [[1, 1], [1 + Fraction(1, 2**52), 1], [Fraction(1, 3), 1]],
    "wider than a double": [[1, 1], [1 + Fraction(1, 2**60), 1]],
    "five digits": in_digits(turned(polygon_diagonals(12)), 5),
    "tiny": gaussian(30, 4) * [1e-30, 1, 1e20, 1e-3],
    "zeros": [[0.0, 0.0], [pi, 0.0]],
}


@pytest.mark.parametrize("name", EXACT)
def test_no_refusal_without_a_near_miss_of_rounded_numbers(name):
    assert on_opening(EXACT[name]) is None


def test_fractions_in_a_file_are_exact():
    assert zerove("count", write_ine(EXACT["fractions"])).stdout == "2\n"


@pytest.mark.parametrize("form", [np.array, np.float32, lambda rows: in_digits(rows, 6)])
def test_ordinary_data_is_never_refused(form):
    for seed, (n, d) in enumerate([(3000, 2), (900, 1), (100, 4), (40, 6), (60, 30), (5, 9)]):
        assert on_opening(form(gaussian(n, d + 1, seed=seed))) is None
    sphere = gaussian(2000, 3) / np.linalg.norm(gaussian(2000, 3), axis=1)[:, None]
    for points in (sphere, gaussian(500, 2) + 1000, np.exp(4 * gaussian(500, 3))):
        assert refusal(library.facets, form(points)) is None
    for table in (datasets.load_iris(), datasets.load_wine(), datasets.load_breast_cancer()):
        assert refusal(library.facets, form(table.data[:, :4])) is None
        assert on_opening(form(table.data)) is None


def test_a_standardised_table_is_refused_where_its_hull_is_not_that_of_the_measurements():
    raw, scaled = (datasets.load_diabetes(scaled=x).data for x in (False, True))
    for columns in map(list, combinations(range(10), 2)):
        meant = len(library.facets(raw[:, columns]).rows)
        is_wrong = len(library.facets(scaled[:, columns], as_written=True).rows) != meant
        assert bool(refusal(library.facets, scaled[:, columns])) == is_wrong


def test_a_near_miss_within_the_equations_is_found_among_many_rows():
    rows = gaussian(9900, 7)
    rows[700] = 3 * rows[100] - rows[400] / 7
    assert "rows 101, 401 and 701 are" in on_opening(rows, linearity=[101, 401, 701])


def test_only_a_near_miss_in_the_box_or_the_polyhedron_counts():
    lines = Arrangement(THIRDS)  # They almost meet at (0, −1/3).
    assert refusal(library.count, lines, box=(-1, 1)) and library.count(lines, box=(1, 9)) == 0
    assert refusal(library.count_regions, lines, within=Arrangement([[0, 0, -1]]))
    assert library.count(lines, within=Arrangement([[-1, 5, 0]])) == 3
    assert library.count(lines, directions=True) == 5
    assert refusal(library.count, Arrangement(ROUNDED["parallels"]), directions=True)
    assert library.count(Arrangement(turned(BOX)), box=(-9, 9)) == 8


def test_a_vertex_that_almost_lies_on_a_side():
    third = Arrangement([[-1, 3]])
    assert "`box` side 2" in refusal(library.count, third, box=(0, 1 / 3))
    assert "`within` row 1" in refusal(library.count, third, within=Arrangement([[1 / 3, -1]]))
    assert library.count(third, box=(0, "0.3333333333")) == 0
    assert library.count(Arrangement([[-1, 3]], as_written=True), box=(0, 1 / 3)) == 0


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("form", [np.array, np.float32, lambda rows: in_digits(rows, 7)])
def test_a_turned_cube_has_corners_but_no_facets(form, seed):
    corners = form(CUBE @ rotation(3, seed) + gaussian(3, seed=seed))
    assert "almost affinely dependent" in refusal(library.facets, corners)
    hull = library.facets(corners, as_written=True)
    assert len(hull.rows) > 6 and len(library.polyhedron(hull).vertices) == 8

    box = Arrangement(form(turned(BOX, seed)))
    assert len(library.polyhedron(box).vertices) == 8 and refusal(library.count, box)
    assert len(library.irredundant(box).rows) == len(library.project(box, [1, 2]).rows) == 6
    assert float(library.volume(box)) == pytest.approx(8, rel=1e-5)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_split_apex_matters_only_to_the_vertices(seed):
    pyramid = Arrangement(turned(PYRAMID, seed))
    assert "rows 1, 2, 3 and 4" in refusal(library.polyhedron, pyramid)
    assert len(library.irredundant(pyramid).rows) == 5
    assert float(library.volume(pyramid)) == pytest.approx(4 / 3)
    around_the_base = Arrangement(turned([[0.5, 0, 0, -1]], seed))
    assert library.count(pyramid, feasible=True, within=around_the_base) == 4
    assert refusal(library.count, pyramid, feasible=True, box=(-9, 9))


@pytest.mark.parametrize("algo", [None, "cut", "zero", "af", "moss"])
def test_one_split_corner_is_found_among_many_by_every_engine(algo):
    sphere = gaussian(3000, 3) / np.linalg.norm(gaussian(3000, 3), axis=1)[:, None]
    # Four points of a circle, far outside the sphere, span one facet of the hull.
    square = np.array([[cos(t), sin(t), 1.5] for t in (0.3, 2, 3.5, 5)]) @ rotation(3)
    points = np.r_[sphere[:1000], square, sphere[1000:]]
    assert "points 1001, 1002, 1003 and 1004 are" in refusal(library.facets, points)
    polar = Arrangement(np.c_[np.ones(len(points)), -points])
    said = refusal(library.vertices, polar, feasible=True, algo=algo)
    assert "rows 1001, 1002, 1003 and 1004 are" in said


def test_a_polytope_too_large_for_the_cutter():
    rows = np.r_[np.c_[np.ones(20), np.eye(20)], np.c_[np.ones(20), -np.eye(20)]]
    assert next(library.vertices(Arrangement(turned(rows)), feasible=True, algo="lex"))
    touching = Arrangement(turned([*rows, [2, 1, 1, *[0] * 18]]))
    assert refusal(library.vertices, touching, feasible=True)


def test_near_misses_inside_a_hull_or_a_facet_do_not_matter():
    inner = CUBE @ rotation(3) / 9
    assert len(library.facets(np.r_[inner, np.eye(3), -np.eye(3)]).rows) == 8
    grid = np.array(list(product(np.linspace(0, 1, 7), repeat=3)))
    assert len(library.facets(grid).rows) == 6
    assert refusal(library.facets, grid @ rotation(3))


@pytest.mark.parametrize("seed", SEEDS)
def test_rounding_that_changes_the_dimension_or_repeats_a_corner(seed):
    assert refusal(library.facets, gaussian(9, 2, seed=seed) @ gaussian(2, 3))
    square = np.array([[1, 0], [0, 1], [-1, 0], [0, -1]]) @ rotation(2, seed)
    again = square[0] + 1e-15 * square[1]
    assert "points 1 and 5 are" in refusal(library.facets, [*square, again])
    flat = Arrangement(turned([*BOX, [0, 1, 1, 1], [0, -1, -1, -1]], seed))
    assert refusal(library.polyhedron, flat) and refusal(library.irredundant, flat)
    twice = Arrangement(turned([*BOX, [0, 1, 1, 1], [0, 1, 1, 1]], seed), linearity=[7, 8])
    assert refusal(library.polyhedron, twice) and refusal(library.irredundant, twice)


def test_a_row_that_only_rounding_keeps():
    """The last row touches the square in a corner. If it is dropped, the answer is as meant."""
    outcomes = set()
    for seed in range(12):
        rows = turned([[1, 1, 0], [1, -1, 0], [1, 0, 1], [1, 0, -1], [2, 1, 1]], seed)
        is_kept = len(library.irredundant(Arrangement(rows, as_written=True)).rows) == 5
        assert bool(refusal(library.irredundant, Arrangement(rows))) == is_kept
        assert bool(refusal(library.project, Arrangement(rows), [2, 1])) == is_kept
        assert bool(refusal(library.count, Arrangement(rows), feasible=True)) == is_kept
        assert refusal(library.polyhedron, Arrangement(rows))  # It has the incidence.
        outcomes.add(is_kept)
    assert outcomes == {True, False}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_volume_is_refused_if_boundedness_hangs_on_rounding(seed):
    for open_box in (BOX[1:], BOX[[0, 1, 3, 4]]):
        assert "the normals of rows" in refusal(library.volume, Arrangement(turned(open_box, seed)))
    with pytest.raises(InputError, match="unbounded"):
        library.volume(Arrangement(turned(PYRAMID[:4], seed)))


def test_rationalizing_is_promised_only_where_it_helps():
    assert "`Arrangement.rationalized(1e-12)`" in on_opening(THIRDS)
    assert library.count(Arrangement(THIRDS).rationalized()) == 5
    assert "rationalized(1e-10)" in on_opening(in_digits([[1 / 3, 1], [2 / 3, 2], [1, 1]], 12))
    assert "rationalize" not in on_opening(np.array(THIRDS) * [1, 2**-60, 1])
    for name in ("a polygon", "low rank", "a repeat", "many dimensions"):
        assert "sqrt(3)/2" in on_opening(ROUNDED[name])


@pytest.mark.parametrize(
    "command",
    [
        "enumerate -o out.ext",
        "enumerate --feasible",
        "enumerate --feasible --limit 1 -j 2",
        "enumerate --feasible --shard 1/2",
        "enumerate --feasible --adjacency -o out.ext",
        "count --symmetry",
        "regions --list",
        "faces",
        "info",
        "compare --algos zero",
        "plot -o out.png",
    ],
)
def test_every_command_refuses_before_any_output(command):
    ine = write_ine(in_digits(turned(PYRAMID), 17))
    said = refused(*command.split(), ine)
    assert "input.ine: " in said and "give --as-written" in said
    assert not list(Path().glob("*out*"))
    assert "rounding" not in zerove(*command.split(), ine, "--as-written").stderr


@pytest.mark.parametrize("save", ["text", "doubles", "float32"])
def test_points_stay_rounded_through_convert(save):
    corners = np.r_[CUBE, np.eye(3), -np.eye(3)] @ rotation(3) + gaussian(3)
    with open("points", "wb") as file:
        write = np.savetxt if save == "text" else np.save
        write(file, corners.astype("f4" if save == "float32" else "f8"))
    ext = zerove("convert", "points", "--form", "points").stdout
    assert "the points in rows " in refused("facets", "-", input=ext)
    assert float(zerove("volume", "-", "--float", input=ext).stdout) == pytest.approx(8)
    least = zerove("redund", "-", "--as-written", input=ext).stdout
    assert zerove("redund", "-", input=ext, code=0 if len(ext_rows(least)) == 8 else 2)
    hull = zerove("facets", "-", input=least).stdout
    assert hull == zerove("facets", "-", "--as-written", input=ext).stdout
    vertices = zerove("enumerate", "-", "--feasible", input=hull).stdout
    assert len(ext_rows(vertices)) == len(ext_rows(least))
    assert zerove("facets", "-", input=vertices).stdout == hull


def test_rounded_rays_in_a_file():
    rows = [[1, 0, 0, 0], *[[0, *ray] for ray in (RAYS @ rotation(3)).tolist()]]
    for show in (str, lambda x: str(Fraction(x))):
        body = "\n".join(" ".join(map(show, row)) for row in rows)
        ext = f"V-representation\nbegin\n5 4 rational\n{body}\nend\n"
        said = refused("facets", "-", "--incidence", "-o", "hull.ine", input=ext)
        assert "the rays in rows 2, 3 and 4 are almost linearly" in said


def test_generators_are_named_by_their_row_in_a_file_and_by_their_argument_in_python():
    line, side, up = rotation(3).tolist()
    corner = gaussian(3, seed=1)
    outward = 3e-15 * np.subtract(up, side)
    points = (corner + np.array([side, [0, 0, 0], line + outward])).tolist()
    rows = [[1, *points[0]], [0, *line], [0, *up], [1, *points[1]], [1, *points[2]]]
    body = "\n".join(" ".join(map(str, row)) for row in rows)
    Path("p.ext").write_text(f"V-representation\nlinearity 1 2\nbegin\n5 4 real\n{body}\nend\n")
    named = "p.ext: the line in row 2, and the points in rows 4 and 5 are almost affinely"
    assert named in refused("facets", "p.ext")
    said = refusal(library.facets, points, [up], [line])
    assert said.startswith("points 2 and 3, and line 1 are almost affinely")
    said = refusal(library.facets, [corner], [up, side, line + outward], [line])
    assert said.startswith("ray 3, and line 1 are almost linearly")


def test_verify_takes_the_option_too():
    ine = write_ine(in_digits(THIRDS, 17))
    ext = zerove("enumerate", ine, "--as-written").stdout
    assert "zerove convert --rationalize 1e-12" in refused("verify", ine, "-", input=ext)
    assert "10 points" in zerove("verify", ine, "-", "--as-written", input=ext).stdout


@pytest.mark.parametrize(
    "digits, form",
    [
        *[(digits, np.ndarray.tolist) for digits in (10, 11, 12, 13)],
        (12, np.asarray),
        (12, lambda points: [list(map(Fraction, point)) for point in points]),
        (7, lambda points: in_digits(points, 19)),  # This is how numpy.savetxt prints.
        (12, lambda points: in_digits(points, 17)),
        (5, np.float32),
    ],
)
def test_floats_that_were_rounded_to_fewer_digits_than_they_hold(digits, form):
    for seed in SEEDS:
        points = form((CUBE @ rotation(3, seed) + gaussian(3, seed=seed) / 9).round(digits))
        assert refusal(library.facets, points) or len(library.facets(points).rows) == 6
        assert not refusal(library.facets, form(gaussian(30, 3, seed=seed).round(digits)))
