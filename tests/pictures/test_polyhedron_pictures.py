"""What the picture of a polyhedron holds."""

from fractions import Fraction
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib import pyplot

from support import EXAMPLES, oracle, refused, zerove
from zerove import Arrangement, InputError, Polyhedron, RoundingError, facets, plot, polyhedron
from zerove._geometry import Inequalities, box_rows, fractions
from zerove._pictures import drawing, outline

WEDGE = Polyhedron.read(EXAMPLES / "wedge.ine")
CUBE = facets(list(product((0, 1), repeat=3)))
TRIANGLE = np.array([[0, 0], [3, 1], [1, 2]], dtype=object)


@st.composite
def systems(draw):
    d = draw(st.integers(2, 3))
    rows = draw(st.lists(st.tuples(st.integers(-1, 3), *[st.integers(-1, 1)] * d), max_size=5))
    return d, rows, draw(st.sampled_from([(), (), (1,)])) if rows else ()


@settings(max_examples=40)
@given(systems(), st.sampled_from([(-2, 2), (0, 1), (-9, 9), (1, 1)]))
def test_the_outline_has_the_faces_that_the_ranks_of_the_rows_define(system, side):
    d, rows, linearity = system
    own = rows + [tuple(-x for x in rows[i - 1]) for i in linearity]
    walls = box_rows((side,) * d)
    every = own + walls
    corners = {
        x for x in oracle.vertices(every, d) if all(oracle.value(row, x) >= 0 for row in every)
    }
    shape = outline.Shape(Inequalities.of_rows(rows, d, linearity), 1)
    if not shape.vertices:
        assert not corners
        return
    found = outline.outline(shape, walls)
    points = list(map(fractions, found.corners))
    assert sorted(points) == sorted(corners)

    zero = [{row for row in every if not oracle.value(row, x)} for x in points]

    def dimension(rows, members):
        tight = set(rows).intersection(*(zero[i] for i in members))
        return d - oracle.rank([row[1:] for row in tight])

    numbers = range(len(points))
    assert found.vertices == [i for i in numbers if dimension(own, [i]) == 0]
    edges = [pair for pair in combinations(numbers, 2) if dimension(every, pair) == 1]
    assert found.edges == [pair for pair in edges if dimension(own, pair) == 1]
    assert found.cuts == [pair for pair in edges if dimension(own, pair) > 1]
    assert found.is_cut == [dimension(own, polygon) == 3 for polygon in found.polygons]
    if points:
        solid = dimension(every, numbers) == 3
        assert len(points) - len(edges) + len(found.polygons) == 1 + solid
    for polygon in found.polygons:
        assert all(tuple(sorted(x)) in edges for x in zip(polygon, polygon[1:] + polygon[:1]))
        if found.is_solid:
            a, b, c = (np.array(points[i], float) for i in polygon[:3])
            assert np.cross(b - a, c - a) @ (np.mean(np.array(points, float), axis=0) - a) < 0


@pytest.mark.parametrize(
    ("thing", "title", "arrows"),
    [
        (CUBE, "8 vertices, 6 facets", []),
        (WEDGE, "3 vertices, 2 rays, 4 facets", [((0, 3), (0, 1)), ((3, 0), (1, 0))]),
        (facets([[3, 4]]), "1 vertex, 2 equations", []),
        (facets([[1, 0, 0], [0, 1, 0], [0, 0, 1]]), "3 vertices, 3 facets, 1 equation", []),
        (
            facets([[1, 2, 3]], [[0, 0, -1]]),
            "1 vertex, 1 ray, 1 facet, 2 equations",
            [((1, 2, 3), (0, 0, -1))],
        ),
        (
            facets([[0, 0, 0], [1, 0, 0], [0, 1, 0]], [[0, 0, 1]]),
            "3 vertices, 1 ray, 4 facets",
            [(start, (0, 0, 1)) for start in [(0, 0, 0), (0, 1, 0), (1, 0, 0)]],
        ),
        (
            polyhedron(Arrangement([[-1, 0, 1], [0, 0, 1], [-2, 0, 2]])),
            "1 ray, 1 line, 1 facet",
            [((0, 1), way) for way in [(-1, 0), (0, 1), (1, 0)]],
        ),
        (
            polyhedron(Arrangement([], dimension=2)),
            "the whole plane",
            [((0, 0), way) for way in [(-1, 0), (0, -1), (0, 1), (1, 0)]],
        ),
    ],
)
def test_the_title_and_the_arrows(thing, title, arrows):
    axes = plot(thing)
    [body] = axes.collections
    assert axes.get_title() == title
    assert sorted((tuple(a), tuple(np.sign(b - a))) for a, b in body.arrows) == arrows
    low, high = np.transpose([getattr(axes, f"get_{x}lim")() for x in "xyz"[: thing.dimension]])
    assert ((low < body.arrows) & (body.arrows < high)).all()


def test_what_has_no_point_to_draw_gives_a_warning():
    with pytest.warns(UserWarning, match="is empty"):
        axes = plot(Arrangement([[-1, 1, 0], [0, -1, 0]]), feasible=True)
    assert axes.get_title() == "the empty set" and not axes.collections
    with pytest.warns(UserWarning, match="no point in the part"):
        assert not plot(WEDGE, box=(-2, -1)).collections


def test_box_and_within_cut_the_polyhedron():
    [body] = plot(WEDGE, box=(0, 4), within=Arrangement([[-2, 1, 0]])).collections
    assert sorted(body.corners.tolist()) == [[2, 0.25], [2, 4], [3, 0], [4, 0], [4, 4]]
    assert body.corners[body.outline.vertices].tolist() == [[3, 0]]
    assert body.arrows.tolist() == [[[3, 0], [4, 0]]]


@pytest.mark.parametrize(
    ("corners", "label"),
    [
        (TRIANGLE, "$y_1$"),
        (TRIANGLE + 10**30, "$y_1$ − 1e30"),
        (TRIANGLE + 1_234_567_890_120, "$y_1$ − 1234567890120"),
        (TRIANGLE * 10**400, "$y_1$ / 1e400"),
        (TRIANGLE * Fraction(1, 10**400) - 7, "($y_1$ + 7) / 1e-400"),
    ],
)
def test_coordinates_that_doubles_cannot_show_are_moved_and_scaled(corners, label):
    axes = plot(facets(corners))
    plot(facets(corners[:2]), axes)
    triangle, side = axes.collections
    assert axes.get_xlabel() == label
    assert sorted(triangle.corners.tolist()) == [[0, 0], [1, 2], [3, 1]]
    assert sorted(side.corners.tolist()) == [[0, 0], [3, 1]]


def test_only_the_faces_that_are_turned_to_the_eye_are_filled():
    axes = plot(CUBE)
    [body] = axes.collections
    for view, mirrored, corner in [
        ((30, 40), False, 1),
        ((-30, 220), False, 0),
        ((30, 40), True, 0),
    ]:
        axes.view_init(*view)
        axes.set(**{f"{x}lim": (2, -1) if mirrored else (-1, 2) for x in "xyz"})
        axes.figure.draw_without_rendering()
        paths = [set(map(tuple, path.vertices.round(9))) for path in body.get_paths()]
        [shared] = set.intersection(*paths)
        nearest = axes.M @ [corner, corner, corner, 1]
        assert len(paths) == 3 and shared == pytest.approx(nearest[:2] / nearest[3], abs=1e-8)


def test_a_face_is_not_shown_edge_on():
    axes = plot(facets([[0, 0, 0], [15, 7, 0], [0, 0, 15]]))
    assert abs(axes.azim - np.degrees(np.arctan2(7, 15))) > 20


def test_a_callers_axes_keep_what_they_have():
    _, axes = pyplot.subplots()
    axes.plot([0, 10], [0, 10])
    axes.set(title="mine", xlabel="speed", ylim=(-1, 20))
    assert plot(WEDGE, axes, label="safe", color="red") is axes
    assert (axes.get_title(), axes.get_xlabel(), axes.get_ylim()) == ("mine", "speed", (-1, 20))
    assert axes.collections[0].corners.max(axis=0).tolist() == [10.5, 20]
    assert axes.collections[0].get_facecolor()[0, :3].tolist() == [1, 0, 0]
    assert [text.get_text() for text in axes.legend().texts] == ["safe"]
    assert len(pyplot.get_fignums()) == 1


@pytest.mark.parametrize("thing", [CUBE, WEDGE, Arrangement(CUBE.rows), Arrangement(WEDGE.rows)])
def test_the_limits_do_not_grow_with_each_picture(thing):
    axes = pyplot.figure().add_subplot(projection="3d" if thing.dimension == 3 else None)
    limits = {plot(thing, axes).get_xlim() for _ in range(3)}
    [(low, high)] = limits
    assert -2 < low < 0 and 1 < high < 6


def test_several_polyhedra_share_the_view_and_differ_in_colour():
    axes = plot([WEDGE, facets(TRIANGLE * 10)])
    assert axes.get_title() == "2 polyhedra"
    assert axes.collections[0].corners[:, 0].max() == axes.get_xlim()[1] > 30
    plot(facets(-TRIANGLE), axes)
    assert axes.get_title() == "" and axes.get_xlim()[0] < -3 and axes.get_xlim()[1] > 30
    assert len({tuple(body.get_facecolor()[0]) for body in axes.collections}) == 3


def test_a_refusal_leaves_no_figure(monkeypatch):
    monkeypatch.setattr(drawing, "MOST_DRAWN", 7)
    turned = np.array(CUBE.vertices, float) @ np.linalg.qr([[1, 2, 3], [4, 5, 7], [2, 9, 1]])[0]
    for thing, options, error, cause in [
        (CUBE, {}, InputError, "more than 7 vertices"),
        (Polyhedron(CUBE._inequalities), {}, InputError, "more than 7 vertices"),
        (facets(turned), {}, RoundingError, "as_written"),
        (facets([[0] * 4]), {}, InputError, "project"),
        ([CUBE, WEDGE], {}, InputError, "3 and 2"),
        (WEDGE, {"regions": True}, InputError, "`regions` does not work"),
        (WEDGE, {"tree": "af"}, InputError, "`tree` does not work"),
        (WEDGE, {"outputs": True}, InputError, "`outputs` works only with a network"),
        (WEDGE, {"color": "bleu"}, InputError, "bleu"),
        (WEDGE, {"ax": "left"}, TypeError, "Axes"),
        ([], {}, TypeError, "at least one"),
        ("wedge.ine", {}, TypeError, "not str"),
    ]:
        with pytest.raises(error, match=cause):
            plot(thing, **options)
    assert not pyplot.get_fignums()
    with pytest.raises(InputError, match='with projection="3d"'):
        plot(facets([[0, 0, 0]]), pyplot.gca())


def test_the_command_draws_the_same_from_either_file():
    Path("h").mkdir()
    Path("h/p").write_bytes((EXAMPLES / "wedge.ine").read_bytes())
    Path("p").write_text("V-representation begin 5 3 rational 1 0 3 1 3 0 7 9 3 0 0 1 0 1 0 end")
    zerove("plot", "h/p", "--feasible", "-o", "h.png")
    zerove("plot", "p", "-o", "v.png")
    picture = pyplot.imread("h.png")
    assert abs(picture - pyplot.imread("v.png")).max() < 0.1
    assert (picture[..., 2] > picture[..., 0] + 0.1).mean() > 0.4  # So much of it is shaded blue.


def test_a_hull_without_its_linearity_is_drawn_as_the_other_functions_take_it():
    segment = facets([[0, 0], [1, 0]])
    assert plot(segment).get_title() == "2 vertices, 2 facets, 1 equation"
    assert plot(segment, ignore_linearity=True).get_title() == "2 vertices, 1 ray, 3 facets"


def test_the_linearity_of_an_ext_cannot_be_ignored_since_it_holds_lines():
    Path("line.ext").write_text(
        "V-representation\nlinearity 1 2\nbegin 2 3 integer 1 0 0 0 1 1 end"
    )
    line = refused("plot", "line.ext", "--ignore-linearity", "-o", "line.png")
    assert "--ignore-linearity does not work with an .ext" in line
