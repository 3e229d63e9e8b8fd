"""The vertices, rays and facets of polyhedra up to symmetry, as users ask for them."""

import json
import random
import shutil
from contextlib import ExitStack
from fractions import Fraction
from itertools import permutations, product
from math import cos, pi, sin
from operator import mul
from pathlib import Path

import pytest

import zerove as library
from support import ROOT, in_process, interrupt_once_shown, oracle, refused, write_ine, zerove
from support.cluster import Cluster
from support.interrupted import kill_midway
from support.symmetric_polytopes import correlations, cuts, images_of, signed_orbits, triangles
from zerove import Arrangement, InputError, Polyhedron, RoundingError
from zerove._polyhedra import Facets, orbits, redundancy
from zerove._polyhedra.conversion.vertices import PolyhedronOrbits
from zerove._runs import OutputOptions, RunOptions

SIGNS = list(product((1, -1), repeat=2))
SQUARE = [[1, 1, 0], [1, -1, 0], [1, 0, 1], [1, 0, -1]]


def write_ext(rows, name="input.ext", before=""):
    text = Path(write_ine(rows, name, before)).read_text()
    Path(name).write_text(text.replace("H-representation", "V-representation"))
    return name


def of_rows(rows, linearity=()):
    return library.polyhedron(Arrangement(rows, linearity=linearity))


def hull(rows):
    return library.facets([row[1:] for row in rows])


def sizes(polyhedron, of="vertices", **options):
    return sorted(size for _, size in library.orbits(polyhedron, of=of, **options))


def question(polyhedron):
    given = polyhedron._description
    if hasattr(given, "hyperplanes"):
        return PolyhedronOrbits(given.hyperplanes)
    return Facets(given, orbits=True)


def described(polyhedron):
    return orbits.describe(question(polyhedron), RunOptions())


def check_shares(polyhedron, given, found, plain, generators):
    """Each orbit, expanded, must be exactly its share of the plain list.

    A corner goes by the needed rows through it. Any copy of a row may be a generator's image.
    """
    kept = redundancy.needed_rows(polyhedron._description, 1)
    needed = set(kept.numbers) - set(kept.linearity)

    def through(x):
        return frozenset(i for i in needed if not sum(map(mul, given[i - 1], x)))

    def first_copy(i):
        copies = (k for k in needed if len(oracle.echelon([given[i - 1], given[k - 1]])) == 1)
        return i if i in needed else next(copies, i)

    moves = [list(map(first_copy, images)) for images in generators]
    left = set(map(through, plain))
    assert len(left) == len(plain)
    for member, size in found:
        orbit = images_of(through(member), moves, first=1)
        assert member in plain and len(orbit) == size and orbit <= left
        left -= orbit
    assert not left


def shear(rng, d):
    """A random integer matrix with determinant 1."""
    matrix = [[int(i == j) for j in range(d)] for i in range(d)]
    for _ in range(2 * d):
        i, j = rng.sample(range(d), 2)
        matrix[i] = [x + y for x, y in zip(matrix[i], matrix[j])]
    return matrix


def times(matrix, vector):
    return [sum(map(mul, row, vector)) for row in matrix]


@pytest.mark.parametrize("seed", range(25))
def test_inequalities_in_disguise(seed):
    """The disguise adds a line and an equation, and mixes, scales and repeats the rows."""
    rng = random.Random(seed)
    d = rng.randint(2, 4)
    normals = [x for x in signed_orbits(rng, d, 16) if any(x)] or [(1,) * d]
    clean = [[seed % 3, *x] for x in normals]
    extra, matrix = rng.randint(0, 2), shear(rng, d + 2)
    rows = [*clean, rng.choice(clean), [clean[0][0] + 1, *clean[0][1:]]]
    rows = [[*row, 0, 0] for row in rows] + [[0] * (d + 1) + [1, 0], [0] * (d + 2) + [1]][:extra]
    linearity = range(len(rows) - extra + 1, len(rows) + 1)
    factors = [Fraction(rng.randint(1, 9), rng.randint(1, 9)) for _ in rows]
    rows = [[k * x for x in (row[0], *times(matrix, row[1:]))] for k, row in zip(factors, rows)]
    P = of_rows(rows, linearity)

    facts = described(P)
    assert facts["group_order"] >= described(of_rows(clean))["group_order"]
    for of, first, plain in (("vertices", 1, P.vertices), ("rays", 0, P.rays)):
        found = [((first, *x), size) for x, size in library.orbits(P, of=of)]
        check_shares(P, rows, found, [(first, *x) for x in plain], facts["generators"])
        assert sizes(P, of, group=facts["generators"]) == sizes(P, of)
    assert library.count(P, symmetry=True, group=facts["generators"]) == len(P.vertices)
    needed = library.irredundant(P)
    assert sum(sizes(P, "facets")) == len(needed.rows) - len(needed.linearity)


@pytest.mark.parametrize("seed", range(25))
def test_hulls_in_disguise(seed):
    """The disguise is an affine map into a larger space, with a repeated and an inner point."""
    rng = random.Random(seed)
    d = rng.randint(2, 4)
    clean = signed_orbits(rng, d, 16) or [(0,) * d]
    matrix, shift = shear(rng, d + 2), [Fraction(rng.randint(0, 9), 7) for _ in range(d + 2)]
    matrix = [[Fraction(x, 1 + i) for x in row] for i, row in enumerate(matrix)]
    inner = [Fraction(2 * x + y, 3) for x, y in zip(clean[0], clean[-1])]
    points = [times(matrix, [*x, 0, 0]) for x in [*clean, clean[0], inner]]
    points = [[x + t for x, t in zip(point, shift)] for point in rng.sample(points, len(points))]
    last_axis = [times(matrix, [0] * (d + 1) + [1])]
    rays, lines = last_axis * (seed % 3 == 1), last_axis * (seed % 3 == 2)
    P = library.facets(points, rays, lines)

    facts = described(P)
    assert facts["group_order"] == described(library.facets(clean))["group_order"]
    rows = [[1, *x] for x in points] + [[0, *x] for x in rays + lines]
    plain = [row for i, row in enumerate(P.rows, 1) if i not in P.linearity]
    check_shares(P, rows, list(library.orbits(P, of="facets")), plain, facts["generators"])
    assert facts["facets"] == len(plain)
    assert sizes(P, "facets", group=facts["generators"]) == sizes(P, "facets")
    for of, plain in (("vertices", P.vertices), ("rays", P.rays)):
        assert sum(sizes(P, of)) == len(plain)
        assert {x for x, _ in library.orbits(P, of=of)} <= set(plain)


@pytest.mark.parametrize(
    ("polyhedron", "of", "orbit_count", "total"),
    [
        (hull(cuts(6)), "facets", 3, 368),
        (hull(cuts(7)), "facets", 11, 116_764),
        (hull(correlations(3, 3)), "facets", 3, 684),
        (hull(correlations(2, 2, 2)), "facets", 46, 53_856),
        (of_rows(triangles(6)), "vertices", 3, 544),
        (of_rows(triangles(6, perimeters=False)), "rays", 8, 296),
        (library.facets([[0] * 15], [row[1:] for row in cuts(6)[1:]]), "facets", 4, 210),
        pytest.param(of_rows(triangles(7)), "vertices", 13, 275_840, marks=pytest.mark.slow),
    ],
)
def test_published_numbers(polyhedron, of, orbit_count, total):
    found = list(library.orbits(polyhedron, of=of, jobs=1))
    assert (len(found), sum(size for _, size in found)) == (orbit_count, total)
    assert list(library.orbits(polyhedron, of=of, jobs=3)) == found


def test_the_group_of_a_polytope_is_that_of_all_affine_maps():
    box = [[0, 1, 0, 0], [1, -1, 0, 0], [0, 0, 5, 0], [2, 0, -1, 0], [0, 0, 0, 1], [7, 0, 0, -3]]
    assert described(of_rows(box))["group_order"] == 48
    assert sizes(of_rows([[0, 1, 0], [0, 0, 1], [6, -2, -3]])) == [3]
    # Projective maps would permute all four corners of a trapezoid.
    trapezoid = library.facets([[0, 0], [3, 0], [1, 1], [0, 1]])
    assert sizes(trapezoid) == sizes(of_rows(trapezoid.rows)) == [2, 2]
    assert sizes(trapezoid, "facets") == [1, 1, 2]
    with pytest.raises(InputError, match=r"generator 1 of `group`: .* no affine map"):
        sizes(trapezoid, "facets", group=[[2, 3, 4, 1]])


def test_rays_are_tried_at_their_written_lengths():
    rays = [[2, 0, 2], [0, 1, 2], [-2, 0, 2], [0, -1, 2]]
    assert sizes(library.facets([[0, 0, 0]], rays), "facets") == [4]


def test_vertices_and_rays_never_share_an_orbit():
    strip = of_rows([[0, 1, 0], [0, 0, 1], [1, 0, -1]])
    assert (sizes(strip), sizes(strip, "rays"), sizes(strip, "facets")) == ([2], [1], [1, 2])
    assert sizes(library.facets([[0, 0]], [[1, 0], [0, 1]]), "facets") == [2]


@pytest.mark.parametrize(
    ("polyhedron", "counts"),
    [
        (of_rows([[-1, 1], [0, -1]]), (0, 0, 0)),
        (of_rows([[1, 0, 0]]), (1, 0, 0)),
        (of_rows([[1, 1], [-1, -1]]), (1, 0, 0)),
        (library.facets([[1, 2]]), (1, 0, 0)),
        (library.facets([[0]], [[1], [-1]]), (1, 0, 0)),
        (library.facets([[0]], [[1]]), (1, 1, 1)),
    ],
)
@pytest.mark.filterwarnings("ignore:.*empty")
def test_polyhedra_with_few_faces(polyhedron, counts):
    assert tuple(sum(sizes(polyhedron, of)) for of in ("vertices", "rays", "facets")) == counts


def test_a_count_of_facets_leaves_out_the_row_of_the_whole_space():
    everything = Facets(library.facets([[0]], [[1], [-1]])._description)
    for algo in ("cut", "lex"):
        assert everything.choose(RunOptions(algo), OutputOptions(as_list=False)).count() == 0


def test_without_symmetry_the_plain_list_is_given():
    rng = random.Random(0)
    P = library.facets([[rng.randint(-99, 99) for _ in range(3)] for _ in range(20)])
    assert list(library.orbits(P, of="facets")) == [(row, 1) for row in P.rows]
    assert list(library.orbits(of_rows(P.rows))) == [(x, 1) for x in of_rows(P.rows).vertices]


def test_a_redundant_row_through_a_vertex_costs_no_symmetry():
    triangle = [[0, 1, 0], [0, 0, 1], [1, -1, -1]]
    assert sizes(of_rows([*triangle, [0, 1, 1], [1, -1, 0], [2, -2, -1]])) == [3]
    on_edges = [[1, 0], [0, 1], [0, 2]]
    assert sizes(library.facets([[0, 0], [3, 0], [0, 3], *on_edges]), "facets") == [3]
    assert sizes(of_rows([*triangle, triangle[0], *triangle[:2]])) == [3]


def test_counts_far_beyond_the_plain_search():
    cube = [[1, *(s * (i == j) for j in range(40))] for i in range(40) for s in (1, -1)]
    assert library.count(of_rows(cube), symmetry=True) == 2**40
    permutahedron = library.facets(list(permutations(range(5))))
    assert sizes(permutahedron, "facets") == [10, 20]


def test_a_given_group():
    P = of_rows([*SQUARE, [5, 1, 1]])  # Where the redundant row is sent does not matter.
    assert sizes(P, group=[[2, 1, 3, 4, 5]]) == [2, 2]
    assert sizes(P, "facets", group=[[2, 1, 3, 4, 5]]) == [1, 1, 2]
    for wrong in ([3, 2, 1, 4, 5], [5, 2, 3, 4, 1], [-1, -2, -3, -4, 5]):
        with pytest.raises(InputError, match="no symmetry"):
            sizes(P, group=[wrong])


def test_no_change_of_sign_is_offered_as_a_way_to_a_symmetry():
    """Swapping two neighbouring corners of a square is linear only if the others are negated."""
    square = library.facets([[0, 0], [1, 0], [1, 1], [0, 1]])
    with pytest.raises(InputError, match="no symmetry of the polyhedron: it changes the sign"):
        sizes(square, "facets", group=[[2, 1, 3, 4]])


def test_a_hull_without_its_linearity_is_the_same_half_strip_for_all_functions():
    segment, options = library.facets([[0, 0], [1, 1]]), {"ignore_linearity": True}
    assert len(library.polyhedron(segment, **options).rays) == 1
    assert sizes(segment, "facets", **options) == [1, 2]
    assert library.f_vector(segment, **options) == (2, 3, 1)


def test_rounded_input_is_refused_as_by_the_plain_search():
    corners = [(cos(k * pi / 3 + 0.1), sin(k * pi / 3 + 0.1)) for k in range(6)]
    prism = [[x + 0.3 * h * y, y, h + 0.7 * x] for h in (0, 1) for x, y in corners]
    for ask in (lambda P: P.rows, lambda P: sizes(P, "facets")):
        with pytest.raises(RoundingError):
            ask(library.facets(prism))
    for ask in (lambda P: P.vertices, sizes):
        with pytest.raises(RoundingError):
            ask(Polyhedron.from_inequalities([[x, y, z - 0.5] for x, y, z in prism], [1] * 12))


def test_a_limit_on_orbits_of_facets_counts_equations_as_such(capfd):
    pyramid = "1 1 0 0 0\n1 0 1 0 0\n1 -1 0 0 0\n1 0 -1 0 0\n1 0 0 1 0\n"
    Path("p.ext").write_text(f"V-representation\nbegin\n5 5 integer\n{pyramid}end\n")
    in_process("facets", "p.ext", "--orbits", "--limit", 1)
    assert "stopped it at 1 orbit, 1 equation" in capfd.readouterr().err


def test_rounded_input_is_refused_though_it_keeps_some_symmetry():
    """Each corner is doubled, and the copies differ in their last digits."""
    third, other = 0.1 + 0.2, 0.3
    corners = [(s * x, t * y) for x, y in ((third, other), (other, third)) for s, t in SIGNS]
    corners += [(pi / 9, 0), (-pi / 9, 0)]
    assert len(sizes(library.facets(corners, as_written=True), "facets")) < 10
    with pytest.raises(RoundingError):
        sizes(library.facets(corners), "facets")
    with pytest.raises(RoundingError):
        sizes(Polyhedron.from_inequalities(corners, [1] * len(corners)))


def test_the_commands():
    ext = write_ext([[1, *x, 1] for x in product((0, 1), repeat=2)])
    done = zerove("facets", ext, "--orbits", "--incidence", "--format", "jsonl")
    equation, facet = map(json.loads, done.stdout.splitlines())
    assert "equation" in equation and (facet["orbit_size"], len(facet["incidence"])) == (4, 2)
    assert "1 orbit of 4 facets, 1 equation" in done.stderr
    zerove("facets", ext, "--orbits", "-o", "orbits.ine")
    assert "written with --orbits" in refused("volume", "orbits.ine")

    ext = write_ext(cuts(7))
    assert zerove("facets", ext, "--count", "--symmetry").stdout == "116764\n"
    zerove("info", ext, "--symmetry", "--json", "-o", "group.json")
    done = zerove("facets", ext, "--count", "--orbits", "--json", "--group", "group.json")
    assert json.loads(done.stdout) == {"orbits": "11"} and "order 322,560" in done.stderr

    cone = write_ine(triangles(5, perimeters=False))
    done = zerove("enumerate", cone, "--feasible", "--orbits", "--format", "csv")
    rows = [line.split(",") for line in done.stdout.splitlines()[1:]]
    assert sorted((row[0], int(row[-1])) for row in rows) == [
        *[("ray", size) for size in (5, 10, 10)],
        ("vertex", 1),
    ]
    assert "1 orbit of 1 vertex, 3 orbits of 25 rays" in done.stderr
    assert "--shard" in refused("count", cone, "--feasible", "--orbits", "--shard", "1/2")
    assert "--algo does not" in refused("count", cone, "--feasible", "--symmetry", "--algo", "cut")
    assert "works only with --count" in refused("facets", ext, "--symmetry")
    assert "zerove facets --count" in refused("count", ext)


@pytest.mark.slow
@pytest.mark.parametrize("options", [["--orbits", "--format", "csv"], ["--count", "--symmetry"]])
def test_a_killed_run_resumes(options):
    command = ["facets", write_ext(cuts(7)), *options]
    kill_midway(*command, "-o", "out", notes=1)
    done = zerove(*command, "-o", "out", "--resume")
    assert "from the checkpoint" in done.stderr
    assert Path("out").read_text() == zerove(*command).stdout


def test_a_stored_checkpoint_opens_unless_it_is_damaged():
    shutil.copytree(ROOT / "tests/stored/polyhedron-orbits", ".", dirs_exist_ok=True)
    command = ["facets", write_ext(cuts(7)), "--orbits", "-o", "orbits.csv", "--resume"]
    checkpoint = Path("orbits.csv.checkpoint")
    whole = checkpoint.read_text()
    stored = json.loads(whole)
    stored["place"][0] += 1
    checkpoint.write_text(json.dumps(stored))
    assert "damaged" in refused(*command, "-q")
    assert checkpoint.exists()
    checkpoint.write_text(whole)
    assert "11 orbits of 116,764 facets" in zerove(*command).stderr


@pytest.mark.slow
def test_on_a_cluster():
    command = ["enumerate", write_ine(triangles(7)), "--feasible", "--orbits", "--format", "csv"]
    with ExitStack() as stack:
        cluster = Cluster(stack)
        cluster.worker(preload="")
        assert zerove(*command, "--scheduler", cluster.address).stdout == zerove(*command).stdout


@pytest.mark.slow
def test_a_long_run_shows_its_orbits_and_answers_ctrl_c():
    command = ["facets", write_ext(cuts(8)), "--count", "--symmetry", "-j", 2]
    interrupt_once_shown(rb"147 orbits found, 14\d treated", *command)
