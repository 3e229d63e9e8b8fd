"""The public API, and the options that select vertices."""

import gc
import io
import os
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st

import zerove
from support import TOY_ROWS, TOY_VERTICES, ext_points, files, generated, oracle, tool, wait_for
from support.by_cdd import generators_by_cdd, modulo
from support.results import write_vertices
from support.strategies import arrangements, boxes, edgy_arrangements, linearities
from zerove import Arrangement, InputError
from zerove._geometry import families

ALGOS = st.sampled_from(["zero", "zero", "af"])


@settings(max_examples=250)
@given(arrangements() | edgy_arrangements(most_d=3, most_n=5), ALGOS, st.data())
def test_linearity_and_box(case, algo, data):
    d, rows = case
    linearity, box = data.draw(linearities(rows)), data.draw(st.none() | boxes(d))
    arrangement = Arrangement(rows, linearity=linearity, dimension=d)
    for ignored in (False, True):
        wanted = oracle.vertices(rows, d, () if ignored else linearity)
        wanted = [p for p in wanted if oracle.in_box(p, box or ())]
        options = {"algo": algo, "box": box, "ignore_linearity": ignored}
        assert sorted(zerove.vertices(arrangement, **options)) == wanted
        assert zerove.count(arrangement, **options) == len(wanted)


def test_feasible_agrees_with_cdd_on_every_kind_of_polyhedron():
    kinds = set()

    @settings(max_examples=400)
    @given(arrangements(), ALGOS | st.just("cut"), st.booleans(), st.data())
    def check(case, algo, around_origin, data):
        d, rows = case
        rows = [[abs(b), *a] for b, *a in rows] if around_origin else rows
        linearity = data.draw(linearities(rows))
        points, rays, lines = generators_by_cdd(d, rows, linearity)
        kinds.add("empty" if not points else "lines" if lines else "rays" if rays else "bounded")

        arrangement = Arrangement(rows, linearity=linearity, dimension=d)
        ours = list(zerove.vertices(arrangement, feasible=True, algo=algo))
        assert modulo(lines, ours) == modulo(lines, points)
        whole = zerove.polyhedron(arrangement, algo=algo)
        assert sorted(zip(whole.vertices, map(list, whole.incidence), strict=True)) == [
            (point, oracle.incidence(rows, point)) for point in sorted(ours)
        ]
        assert modulo(lines, whole.rays, rays=True) == modulo(lines, rays, rays=True)
        assert oracle.echelon(whole.lines) == oracle.echelon(lines)

    check()
    assert kinds == {"empty", "lines", "rays", "bounded"}


@settings(max_examples=150)
@given(arrangements(), ALGOS)
def test_essential_gives_one_orthogonal_point_for_each_smallest_flat(case, algo):
    d, rows = case
    arrangement = Arrangement(rows, dimension=d)
    cone = Arrangement([[0, *row[1:]] for row in rows], dimension=d)
    lines = [[0, *line] for line in zerove.polyhedron(cone).lines]
    assert oracle.rank(lines) == len(lines) == d - oracle.rank([row[1:] for row in rows])
    assert all(oracle.value([0, *row[1:]], line[1:]) == 0 for row in rows for line in lines)
    points = zerove.vertices(arrangement, essential=True, algo=algo)
    assert sorted(points) == oracle.vertices(rows + lines, d)


@settings(max_examples=200)
@given(arrangements(st.integers(-99, 99)) | edgy_arrangements(most_d=3, most_n=5), ALGOS)
def test_the_array_is_float_of_each_fraction(case, algo):
    d, rows = case
    arrangement = Arrangement(rows, dimension=d)
    try:
        wanted = [[float(y) for y in point] for point in zerove.vertices(arrangement, algo=algo)]
    except OverflowError:
        with pytest.raises(OverflowError):
            zerove.vertex_array(arrangement, algo=algo)
    else:
        array = zerove.vertex_array(arrangement, algo=algo)
        assert (array.dtype, array.shape) == (np.float64, (len(wanted), d))
        assert array.tolist() == wanted


def test_the_array_outgrows_its_first_room(monkeypatch):
    monkeypatch.setattr("zerove._bridge.chores._MOST_RESERVED", 3)
    array = zerove.vertex_array(Arrangement(families.grid(3, 40)))
    assert sorted(map(tuple, array)) == list(np.ndindex(40, 40, 40))


@pytest.mark.parametrize("jobs", [1, 2, 5])
@pytest.mark.parametrize("room", [3, 1 << 25])
def test_an_array_that_several_threads_fill_has_the_rows_of_an_npy(monkeypatch, room, jobs):
    monkeypatch.setattr("zerove._bridge.chores._MOST_RESERVED", room)
    arrangement = Arrangement(families.random(4, 70, 0, 100))
    write_vertices(arrangement, "out.npy", jobs=1)
    array = zerove.vertex_array(arrangement, jobs=jobs)
    assert array.nbytes > 20 << 20 and np.array_equal(array, np.load("out.npy"))
    assert array.flags.writeable and array.flags.owndata


@pytest.mark.parametrize("jobs", [1, 3])
@pytest.mark.parametrize("size", [7, 5985, 100_000, 10**30])
def test_batches_of_one_size_hold_the_rows_of_the_array(size, jobs):
    arrangement = Arrangement(families.random(4, 21 if size < 10_000 else 50, 0, 100))
    array = zerove.vertex_array(arrangement)
    *full, last = batches = list(zerove.vertex_batches(arrangement, size=size, jobs=jobs))
    assert {len(batch) for batch in full} <= {size} and 0 < len(last) <= size
    assert np.concatenate(batches).tobytes() == array.tobytes()
    assert all(batch.flags.owndata and batch.flags.writeable for batch in batches)


def test_batches_are_lazy_and_take_the_options_of_vertices():
    cube = zerove.generate("cube", d=40)
    assert next(zerove.vertex_batches(cube, size=1000)).shape == (1000, 40)
    grid = Arrangement(families.grid(2, 5))
    inside = np.concatenate(list(zerove.vertex_batches(grid, size=3, box=(1, 2))))
    assert sorted(inside.tolist()) == [[1, 1], [1, 2], [2, 1], [2, 2]]
    assert list(zerove.vertex_batches(grid, box=(9, 10))) == []
    for size in (0, -1, 2.5, None):
        with pytest.raises(zerove.InputError, match="`size` must be a whole number from 1"):
            zerove.vertex_batches(grid, size=size)


@pytest.mark.parametrize("dtype", ["i1", "u8", ">i4", "f2", "f4", ">f8", "g", "?", "O", "U8"])
def test_arrays_of_any_real_dtype_and_layout(dtype):
    array = np.array([[1, 0, 1], [0, 1, 1]]).astype(dtype)
    for given_ in (
        array,
        np.asfortranarray(array),
        np.repeat(array, 2, axis=1)[:, ::2],
        list(map(list, array)),
    ):
        assert Arrangement(given_).rows == ((1, 0, 1), (0, 1, 1))


def test_a_float_means_its_binary_value():
    third = np.longdouble(1) / 3
    row = [0.1, np.float32(0.1), Decimal("0.1"), "0.1", np.uint64(2**64 - 1), third]
    tenth = Fraction(1, 10)
    wanted = (
        Fraction(0.1),
        Fraction(13421773, 2**27),
        tenth,
        tenth,
        2**64 - 1,
        Fraction(*third.as_integer_ratio()),
    )
    assert Arrangement([row]).rows == (wanted,)
    assert Arrangement(np.array([[third, third]])).rows[0][0] == wanted[-1]


def test_vertices_are_ordinary_fractions():
    [(y, z)] = zerove.vertices(Arrangement([[6, 4, 0], [10**5000, 0, -3]]))
    assert (type(y), y.numerator, y.denominator, hash(y), y + 2) == (
        Fraction,
        -3,
        2,
        hash(-1.5),
        0.5,
    )
    assert pickle.loads(pickle.dumps(y)) == y and z == Fraction(10**5000, 3)


def test_from_equations():
    A, b = [[1, 3], [5, 1], [3, 2], [-1, -3], [-2, 1]], np.array([4, 5, 2, 1, -0.5])
    assert sorted(zerove.vertices(Arrangement.from_equations(A, b))) == TOY_VERTICES
    assert zerove.vertex_array(Arrangement.from_equations(np.empty((0, 3)), [])).shape == (0, 3)


def test_from_equations_takes_what_loadmat_gives():
    A, b = np.array([[1, 3], [5, 1], [0, -0.5]]), np.array([4, 5, 0])
    rows = ((4, -1, -3), (5, -5, -1), (0, 0, Fraction(1, 2)))
    scipy.io.savemat("m.mat", {"A": scipy.sparse.csc_matrix(A), "row": b, "column": b[:, None]})
    saved = scipy.io.loadmat("m.mat")
    for normals in (saved["A"], scipy.sparse.coo_array(A), scipy.sparse.dok_matrix(A), A):
        for constants in (saved["row"], saved["column"], scipy.sparse.csr_matrix(b), [[4, 5, 0]]):
            arrangement = Arrangement.from_equations(
                normals, constants, linearity=np.array([[3.0]])
            )
            assert (arrangement.rows, arrangement.linearity) == (rows, (3,))
    assert Arrangement.from_equations([[2, 3]], [[1]]).rows == ((1, -2, -3),)
    assert Arrangement.from_equations(scipy.sparse.csr_matrix((0, 3)), [[]]).dimension == 3


@given(arrangements(), ALGOS, st.data())
def test_incidences(case, algo, data):
    d, rows = case
    linearity = data.draw(linearities(rows))
    found = zerove.incidences(Arrangement(rows, linearity=linearity, dimension=d), algo=algo)
    assert sorted((point, list(through)) for point, through in found) == [
        (point, oracle.incidence(rows, point)) for point in oracle.vertices(rows, d, linearity)
    ]


class Index:
    """An integer of some other library, which has nothing but __index__."""

    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


@pytest.mark.parametrize("integer", [np.int64, np.uint8, np.array, Index])
def test_any_integer_serves_wherever_an_int_does(integer):
    one, two = integer(1), integer(2)
    arrangement = Arrangement([[one, two, 0], [0, one, two]], linearity=[one], dimension=two)
    assert arrangement == Arrangement([[1, 2, 0], [0, 1, 2]], linearity=[1])
    assert type(Arrangement([], dimension=two).dimension) is int
    assert zerove.count(arrangement, jobs=two, box=(-1, one)) == 1
    assert zerove.count(arrangement, jobs=one, algo="af") == 1
    assert zerove.count_regions(arrangement, jobs=two) == 2
    assert zerove.relu.count_regions([([[two]], [one]), ([[1]], [0])], jobs=two) == 2


@pytest.mark.parametrize(("no", "yes"), [(None, "yes"), (0, 2), (np.False_, np.True_)])
def test_any_true_or_false_value_serves_as_a_flag(no, yes):
    square = Arrangement([[0, 1, 0], [0, 0, 1], [1, -1, 0], [1, 0, -1], [3, -1, -1]])
    assert zerove.count(square, feasible=no, directions=no, essential=no, symmetry=no) == 8
    assert zerove.count(square, feasible=yes) == 4
    assert zerove.count(square, directions=yes) == 3
    assert zerove.count_regions(square, no, essential=yes) == 14
    assert len(list(zerove.regions(square, yes))) == zerove.count_regions(square, yes) == 4
    assert len(list(zerove.regions(square, no, essential=no))) == 14


def test_arrangements_are_equal_by_their_rows_linearity_and_dimension():
    half = Arrangement([["1/2", 1], [0, 1]])
    same = [half, Arrangement(np.array([[0.5, 1], [0, 1]])), pickle.loads(pickle.dumps(half))]
    others = [
        Arrangement([[0, 1], ["1/2", 1]]),
        Arrangement([[1, 2], [0, 1]]),
        Arrangement(half.rows, linearity=[1]),
        Arrangement([], dimension=1),
        Arrangement([], dimension=2),
    ]
    assert len(set(same)) == 1 and len({half, *others}) == 6
    assert half != half.rows


@pytest.mark.parametrize(
    ("options", "arguments"),
    [("shi", {}), ("random -d 2 -n 4 --seed -7", {"d": np.int8(2), "n": 4, "seed": -7})],
)
def test_generate_gives_the_rows_of_the_command(options, arguments):
    family, *flags = options.split()
    assert zerove.generate(family, **arguments) == zerove.read(generated(family, *flags))


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        (["cubes"], InputError, "choose one of cube, "),
        (["cube", 0], InputError, "`d` must be a whole number from 1"),
        (["grid", 2, 1.5], InputError, "`n` must be a whole number from 1"),
        (["cube", True], InputError, "`d` must be a whole number from 1"),
        (["cube", 2, 3], InputError, "takes no `n`"),
        (["coxeter-h", 5], InputError, "`d` to be 3 or 4"),
        (["resonance", 10**9], InputError, "limit"),
    ],
)
def test_generate_names_the_cause(arguments, error, cause):
    with pytest.raises(error, match=cause):
        zerove.generate(*arguments)


def test_the_repr_gives_the_size():
    assert repr(Arrangement([[0, 1]])) == "<Arrangement of 1 row in dimension 1>"
    assert repr(Arrangement(TOY_ROWS)) == "<Arrangement of 5 rows in dimension 2>"


@pytest.mark.parametrize("linearity", [{3, 1}, [3, 1, 3], range(1, 4, 2), {1: "x", 3: "y"}])
def test_the_linearity_may_be_any_collection_of_row_numbers(linearity):
    assert Arrangement(TOY_ROWS, linearity=linearity).linearity == (1, 3)


def test_an_unbuffered_stream_gets_all_of_a_file():
    class Narrow(io.RawIOBase):
        taken = b""

        def write(self, data):
            self.taken += bytes(data[:5])
            return len(data[:5])

    zerove.write(Arrangement(TOY_ROWS), stream := Narrow())
    assert zerove.read(io.BytesIO(stream.taken)) == Arrangement(TOY_ROWS)


def test_a_quadrant_shows_that_it_is_unbounded():
    quadrant = zerove.polyhedron(Arrangement([[0, 1, 0, 0], [0, 0, 1, 0]]))
    assert (quadrant.vertices, quadrant.incidence) == (((0, 0, 0),), ((1, 2),))
    assert (quadrant.rays, quadrant.lines) == (((0, 1, 0), (1, 0, 0)), ((0, 0, 1),))
    assert not quadrant.is_bounded
    assert {type(x) for x in (*quadrant.rays[0], *quadrant.lines[0])} == {Fraction}


@given(arrangements(st.fractions(-9, 9, max_denominator=4)) | edgy_arrangements(), st.data())
def test_what_is_written_is_read_back(case, data):
    d, rows = case
    linearity = data.draw(linearities(rows))
    zerove.write(Arrangement(rows, linearity=linearity, dimension=d), Path("a.ine"))
    again = zerove.read("a.ine")
    assert (list(map(list, again.rows)), list(again.linearity)) == (rows, linearity)
    assert again.dimension == d


def test_lrs_and_cdd_read_what_is_written():
    zerove.write(Arrangement([[0, 1, 0], [0, 0, 1], ["1/2", -1, -1]], linearity=[3]), "-")
    assert files() == ["-"]
    for command in ([tool("lrs")], [tool("cddexec_gmp"), "--rep"]):
        text = subprocess.check_output(command, input=Path("-").read_text(), text=True)
        assert ext_points(text) == [(0, Fraction(1, 2)), (Fraction(1, 2), 0)]
    with pytest.raises(TypeError, match="'wb'"):
        zerove.write(Arrangement(TOY_ROWS), io.StringIO())


TAKE_A_POLYHEDRON = ["vertices", "count", "incidences", "polyhedron", "volume"]
TAKE_A_POLYHEDRON += ["vertex_array", "vertex_batches", "orbits"]


@pytest.mark.parametrize(
    "name",
    [
        *TAKE_A_POLYHEDRON,
        "orbits",
        "regions",
        "count_regions",
        "characteristic_polynomial",
        "flats",
    ],
)
def test_a_type_error_names_the_function(name):
    types = "a zerove.Arrangement" + " or a zerove.Polyhedron" * (name in TAKE_A_POLYHEDRON)
    with pytest.raises(TypeError, match=rf"^{name}\(\) needs {types}, not list"):
        getattr(zerove, name)(TOY_ROWS)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Arrangement([[1, 2], [float("nan"), 1]]), "row 2.*not finite"),
        (lambda: Arrangement(np.array([[1, np.inf]], dtype="f4")), "not finite"),
        (lambda: Arrangement([[1, 2], [1, 2, 3]]), "ragged"),
        (lambda: Arrangement([1, 2, 3]), "expected a sequence"),
        (lambda: Arrangement(["12"]), "expected a sequence"),
        (lambda: Arrangement([[1, 2j]]), "real number"),
        (lambda: Arrangement([[1, None]]), "real number"),
        (lambda: Arrangement([[1, "1,5"]]), "not a number"),
        (lambda: Arrangement([[1]]), "at least one coefficient"),
        (lambda: Arrangement([]), "needs its dimension"),
        (lambda: Arrangement([[1, 2]], linearity=1), "linearity: expected a sequence"),
        (lambda: Arrangement([[1, 2]], linearity=[0]), "linearity row 0"),
        (lambda: Arrangement.from_equations([[1, 2]], [1, 2]), "1 row, and b has 2"),
        (lambda: Arrangement.from_equations([[1]] * 4, np.eye(2)), "one column, not 2 × 2"),
        (lambda: zerove.vertices(Arrangement(TOY_ROWS), algo="fast"), "choose from zero"),
        (lambda: Arrangement([], dimension=1.5), "whole number"),
        (lambda: Arrangement([[1, 2]], dimension=2), "cannot have 2 entries"),
        (lambda: zerove.read(io.BytesIO(b"begin")), "<stream>:1: "),
        (lambda: zerove.count(Arrangement(TOY_ROWS), jobs=0), "jobs"),
        (lambda: zerove.count(Arrangement(TOY_ROWS), jobs=2.0), "jobs"),
        (lambda: zerove.count(Arrangement(TOY_ROWS), box=(0, 1, 2)), "a low and a high end"),
        (lambda: zerove.count(Arrangement(TOY_ROWS), box=(1, 0)), "empty"),
        (lambda: zerove.count(Arrangement(TOY_ROWS), box=[(0, 1)] * 3), "3 ranges"),
    ],
)
def test_bad_arguments(make, cause):
    with pytest.raises(zerove.InputError, match=cause) as caught:
        make()
    assert isinstance(caught.value, ValueError)


def threads():
    if os.path.isdir("/proc/self/task"):
        return len(os.listdir("/proc/self/task"))
    return len(subprocess.check_output(["ps", "-M", str(os.getpid())]).splitlines())


def test_the_iterator_is_lazy_and_dropping_it_stops_its_threads():
    gc.collect()
    before = threads()
    iterator = zerove.vertices(Arrangement(families.cube(60)), jobs=4)  # 2^60 vertices
    assert set(next(iterator)) <= {0, 1}
    assert before < threads() <= before + 4
    del iterator
    wait_for(lambda: threads() == before)


def test_the_library_imports_nothing_heavy_and_exits_with_a_live_iterator():
    program = """
import sys, zerove
from zerove._geometry.families import cube
live = zerove.vertices(zerove.Arrangement(cube(60)), jobs=3)
next(live)
print([name for name in ("click", "rich", "numpy", "matplotlib") if name in sys.modules])"""
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, timeout=60
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "[]\n", "")


def test_vertices_survive_the_garbage_collector():
    """Their tuples and Fractions are hidden from it, and must still be kept and freed as usual."""
    [point] = zerove.vertices(zerove.Arrangement([[-1, 3, 0], [-(10**30), 0, 7]]))
    cycle = [point]
    cycle.append(cycle)
    holders = sys.getrefcount(point)
    del cycle
    gc.collect()
    assert sys.getrefcount(point) == holders - 1
    assert point == (Fraction(1, 3), Fraction(10**30, 7))
