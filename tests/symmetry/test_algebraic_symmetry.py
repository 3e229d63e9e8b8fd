"""Symmetry with algebraic numbers."""

import json
import random
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import zerove as library
from support import generated, zerove
from support.results import result_of
from support.strategies import linearities, symmetric_arrangements
from zerove import Arrangement, InputError
from zerove._arrangements import Orbits, RegionCount, info
from zerove._bridge import COUNT
from zerove._fields import small_images
from zerove._geometry import algebraic
from zerove._runs import RunOptions
from zerove._symmetry.automorphisms import TooCostly
from zerove._symmetry.field_rows import FieldRows


def group_of(arrangement, **options):
    return result_of(arrangement, orbits=True, **options).description.group


@pytest.mark.parametrize(
    ("d", "exponents", "order", "sizes"),
    [(3, (1, 5, 9), 60, [6, 10, 15]), (4, (1, 11, 19, 29), 7200, [60, 300, 360, 600])],
)
def test_the_reflection_groups_are_found_whole(d, exponents, order, sizes):
    """The directions are those of the corners of the fundamental chamber."""
    mirrors = library.generate("coxeter-h", d=d)
    result = result_of(mirrors, RegionCount, symmetry=True, as_list=False)
    assert result.description.group.order == order and result.count() == 2 * order
    polynomial = library.characteristic_polynomial(mirrors, symmetry=True)
    assert list(polynomial) == np.poly(exponents).tolist()
    assert sorted(size for _, size in library.orbits(mirrors, directions=True)) == sizes


def test_symmetries_that_keep_distances_are_found_at_any_scale():
    factors, draw = ["1", "-3/7", "sqrt(5)", "(2+sqrt(5))"], random.Random(0)
    rows = library.generate("coxeter-h", d=3).rows
    scaled = [[f"{k}*({x})" for x in row] for row in rows for k in [draw.choice(factors)]]
    assert group_of(Arrangement(scaled), directions=True).order == 60


@pytest.mark.parametrize("n", [5, 8, 9])
def test_the_orbits_of_a_polygons_vertices_lie_on_circles(n):
    lines = library.generate("polygon", n=n)
    assert group_of(lines).order == 2 * n
    radii, shares = Counter(), Counter()
    for x, y in library.vertex_array(lines):
        radii[round(x * x + y * y, 6)] += 1
    for (x, y), size in library.orbits(lines):
        shares[round(float(x * x + y * y), 6)] += size
    assert shares == radii


@settings(max_examples=40)
@given(symmetric_arrangements(), st.booleans(), st.booleans(), st.data())
def test_an_irrational_stretch_changes_no_count_and_no_orbit(case, directions, essential, data):
    d, rows = case
    linearity = data.draw(linearities(rows))[:1]
    stretched = [[*row[:-1], f"({row[-1]})*sqrt(2)"] for row in rows]
    plain, algebraic = (Arrangement(x, dimension=d, linearity=linearity) for x in (rows, stretched))
    options = {"directions": directions, "essential": essential}
    total = library.count(plain, **options)
    assert library.count(algebraic, symmetry=True, **options) == total
    through = [set(rows) for _, rows in library.incidences(plain, **options)]
    orbits = list(result_of(algebraic, orbits=True, incidence=True, **options).points())
    assert sum(point.orbit_size for point in orbits) == total
    assert all({i + 1 for i in point.incidence} in through for point in orbits)
    polynomial = library.characteristic_polynomial(plain, essential=essential)
    assert library.characteristic_polynomial(algebraic, True, essential=essential) == polynomial


@pytest.mark.parametrize("d", [2, 3, 4])
def test_normals_of_rank_d_minus_1_have_their_common_line_as_a_direction(d):
    braid = library.generate("braid", d=d).rows
    rows = [[1, f"{a}*sqrt(2)", *rest] for _, a, *rest in braid]
    slabs = Arrangement([*rows, *([-1, *row[1:]] for row in rows)])
    assert library.count(slabs, directions=True, symmetry=True) == 1
    [((first, *others), size)] = library.orbits(slabs, directions=True)
    assert size == 1 and all(x**2 == 2 * first**2 != 0 for x in others)


@pytest.mark.filterwarnings("ignore:the linearity rows have no common point")
@pytest.mark.parametrize("group", [None, [[-2, -1]]])
def test_equations_without_a_solution_leave_no_orbit(group):
    parallels = Arrangement([["sqrt(2)", 1], ["-sqrt(2)", 1]], linearity=[1, 2])
    assert library.count(parallels, symmetry=True, group=group) == 0
    assert list(library.orbits(parallels, group=group)) == []
    question = Orbits(parallels)
    facts = info.describe(question, RunOptions(group=group), COUNT, with_generators=True)
    assert (facts["group_order"], facts["vertices"]) == (1, 0)


def test_a_prime_that_divides_a_coordinate_loses_no_symmetry():
    field = algebraic.rows_of(Arrangement([["sqrt(2)", 1]])).evaluation.field
    prime = next(small_images(field, [])).prime
    normals = (1, 0), (-1, 0), (0, prime), (0, -prime)
    assert group_of(Arrangement([["sqrt(2)", *normal] for normal in normals])).order == 8
    normals = (1, 0), (-1, 0), (2, prime), (-2, -prime)  # These keep their lengths modulo it.
    assert group_of(Arrangement([["sqrt(2)", *normal] for normal in normals])).order == 8


def test_one_scaling_is_enough_if_the_other_is_too_costly(monkeypatch):
    of_one_scaling = FieldRows._group

    def only_as_written(rows, is_normalised):
        if is_normalised:
            raise TooCostly("a large graph")
        return of_one_scaling(rows, is_normalised)

    monkeypatch.setattr(FieldRows, "_group", only_as_written)
    assert group_of(Arrangement([["sqrt(2)", 1], ["sqrt(2)", -1]])).order == 2
    with pytest.raises(InputError, match="too costly"):
        group_of(Arrangement([["sqrt(2)", 1], [1, -1], [5, 1]]))


def test_a_given_group_is_checked_in_the_field():
    lines = Arrangement([["sqrt(2)", 1, 0], ["sqrt(2)", 0, 1], [0, 1, -1], [0, 1, "sqrt(3)"]])
    with pytest.raises(InputError, match="no symmetry"):
        library.count(lines, symmetry=True, group=[[2, 1, -3, 4]])
    three = Arrangement(lines.rows[:3])
    assert [size for _, size in library.orbits(three, group=[[2, 1, -3]])] == [1]


def test_the_commands_give_the_generators_and_take_them_back():
    name = generated("coxeter-h", "-d", 4)
    facts = json.loads(zerove("info", name, "--directions", "--symmetry", "--json").stdout)
    assert (facts["group_order"], facts["orbits"], facts["vertices"]) == (7200, 4, 1320)
    mirrors = library.read(name)
    assert library.count_regions(mirrors, symmetry=True, group=facts["generators"]) == 14400
    listed = zerove("enumerate", name, "--directions", "--orbits", "--format", "jsonl").stdout
    assert sum(json.loads(line)["orbit_size"] for line in listed.splitlines()) == 1320
