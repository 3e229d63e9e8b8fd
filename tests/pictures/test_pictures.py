from pathlib import Path

import pytest

from support import EXAMPLES, TOY, TOY_VERTICES, files, generated, refused, zerove
from zerove import Arrangement, InputError, plot, read, relu


def test_the_drawing_holds_the_lines_and_marks_degenerate_vertices():
    lines, simple, degenerate = plot(read(TOY)).collections
    assert len(lines.get_segments()) == 5
    marks = [sorted(map(tuple, dots.get_offsets().tolist())) for dots in (simple, degenerate)]
    assert sorted(marks[0] + marks[1]) == [tuple(map(float, p)) for p in TOY_VERTICES]
    assert marks[1] == [(11 / 14, 15 / 14), (8 / 7, -5 / 7)]


def test_degeneracy_goes_by_the_rank():
    [legend] = plot(read(EXAMPLES / "braid.ine"), essential=True).figure.legends
    assert [text.get_text() for text in legend.texts] == ["2 simple", "1 degenerate"]


def test_titles_have_the_singular_for_one():
    point = Arrangement([[0, 1]])
    axes = plot(point, tree="af")
    assert axes.get_title().startswith("af: 1 dictionary,")
    axes = plot(Arrangement([[0, 1, 1]]), essential=True)
    assert axes.get_title() == "1 hyperplane, 1 vertex"


def test_only_hyperplanes_that_meet_the_box_count_towards_the_limit():
    grid = Arrangement([row for k in range(1500) for row in ([-k, 1, 0], [-k, 0, 1])])
    axes = plot(grid, box=((0, 2), (0, 1)))
    assert len(axes.collections[0].get_segments()) == 5
    assert axes.get_title() == "5 of 3,000 hyperplanes, 6 vertices"
    with pytest.raises(InputError, match="`box` that fewer meet"):
        plot(grid, box=((0, 1500), (0, 600)))


@pytest.mark.parametrize(("algo", "edges"), [("zero", 8), ("af", 7), ("moss", 8)])
def test_the_tree_holds_every_dictionary(algo, edges):
    axes = plot(read(TOY), tree=algo)
    assert len(axes.collections[0].get_segments()) == edges
    assert len({text.get_text().split()[0] for text in axes.texts}) == 9


@pytest.mark.parametrize(
    ("ine", "name", "start"),
    [("toy", "p.png", b"\x89PNG"), ("cut-cube", "p.svg", b"<?xml"), ("braid", "p.pdf", b"%PDF")],
)
def test_each_kind_of_file(ine, name, start):
    zerove("plot", EXAMPLES / f"{ine}.ine", "-o", name)
    assert Path(name).read_bytes().startswith(start)


def test_an_arrangement_beyond_the_doubles_is_moved_into_them():
    axes = plot(Arrangement([[-(10**400), 1, 0], [-(10**400) - 1, 1, 0], [0, 0, 1]]))
    assert sorted(axes.collections[1].get_offsets().tolist()) == [[0, 0], [1, 0]]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("$y_1$ − 1e400", "$y_2$")


def test_a_network_is_drawn_if_two_inputs_are_free():
    network = relu.Network([([[1, 0, 0], [0, 1, 1]], [0, 0]), ([[1, 1]], [-1])])
    axes = plot(network, box=[(-2, 2), (0, 0), (-2, 2)])
    assert axes.get_title() == "3 → 2 → 1: 4 linear regions in view"
    with pytest.raises(InputError, match="two free inputs, not 3"):
        plot(network)
    with pytest.raises(InputError, match="`regions` does not work with a network"):
        plot(network, regions=True)


def test_what_cannot_be_drawn_is_refused():
    ine = generated("cube", "-d", 12)
    assert "dimensions 2 and 3" in refused("plot", ine, "-o", "p.png")
    assert "too many" in refused("plot", ine, "-o", "p.png", "--tree", "moss")
    assert ".png, .svg or .pdf" in refused("plot", TOY, "-o", "p.gif")
    assert files() == [ine]


def test_regions_are_filled_by_their_kind():
    axes = plot(read(TOY), regions=True)
    filled = axes.collections[0]
    assert len(filled.get_paths()) == 13 and axes.get_title().endswith("13 regions in view")
    warm = [red > blue for red, _, blue, _ in filled.get_facecolors()]
    triangles = [path.vertices[:-1] for path, is_warm in zip(filled.get_paths(), warm) if is_warm]
    assert [len(corners) for corners in triangles] == [3, 3, 3]
    assert {tuple(p) for t in triangles for p in t} == {tuple(map(float, p)) for p in TOY_VERTICES}
    assert "dimension 2" in refused("plot", EXAMPLES / "cut-cube.ine", "--regions", "-o", "p.png")
    assert "--tree" in refused("plot", TOY, "--regions", "--tree", "af", "-o", "p.png")
