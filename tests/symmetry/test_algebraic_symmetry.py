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
from zerove._arrangements import RegionCount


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
