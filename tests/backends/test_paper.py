"""The propositions of the paper, and the backends that rest on them."""

from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given, settings

import zerove
from support import TOY_ROWS, oracle
from support.strategies import arrangements, edgy_arrangements
from zerove._geometry import integral
from zerove.backends import Counters, _af, _criss_cross, _enhanced_af, _moss, _zero_paper
from zerove.backends._dictionary import F, G, backend, first_dictionary

MODULES = [_zero_paper, _af, _enhanced_af, _moss]
PYTHON = ["zero-paper", "af", "enhanced-af", "moss"]

with_a_vertex = arrangements(most_n=7).filter(lambda c: oracle.rank([r[1:] for r in c[1]]) == c[0])


def first(rows):
    return first_dictionary(zerove.Arrangement(rows), Counters())[0]


def every_dictionary(start, d, rows):
    """By pivoting to each independent subset, with no help from a search."""
    for cobasis in combinations(range(1, len(rows) + 1), d):
        if oracle.rank([rows[j - 1][1:] for j in cobasis]) == d:
            at = start
            for r in set(cobasis) - set(start.cobasis):
                at = at.pivot(r, next(s for s in at.cobasis if s not in cobasis and at.a[r][s]))
            yield at


def assert_iff(dictionaries, test, rule):
    for at in dictionaries:
        for s in at.basis:
            for r in at.cobasis:
                assert test(at, s, r) == (at.a[s][r] != 0 and rule(at.pivot(s, r)) == (r, s))


@settings(max_examples=150)
@given(arrangements() | edgy_arrangements(most_d=3, most_n=5))
def test_the_four_agree_with_brute_force(case):
    d, rows = case
    wanted = oracle.vertices(rows, d)
    for algo in PYTHON:
        assert sorted(zerove.vertices(zerove.Arrangement(rows, dimension=d), algo=algo)) == wanted


@pytest.mark.slow
@settings(max_examples=30)
@given(with_a_vertex)
def test_cdd_agrees_with_brute_force(case):
    d, rows = case
    assert sorted(zerove.vertices(zerove.Arrangement(rows), algo="cdd")) == oracle.vertices(rows, d)


@given(with_a_vertex)
def test_each_walk_visits_every_dictionary_once(case):
    d, rows = case
    wanted = [at.cobasis for at in every_dictionary(first(rows), d, rows)]
    for module in MODULES:
        assert sorted(visit.dictionary.cobasis for visit in module.walk(first(rows))) == wanted


@given(with_a_vertex)
def test_one_terminal_within_d_zero_pivots(case):
    d, rows = case
    terminals = set()
    for at in every_dictionary(first(rows), d, rows):
        for _ in range(d):
            if pivot := _zero_paper.zero_rule(at):
                at = at.pivot(*pivot)
        assert _zero_paper.zero_rule(at) is None
        terminals.add(at.cobasis)
    assert terminals == {first(rows).cobasis}


@given(with_a_vertex)
def test_reversibility_is_pivoting_and_asking_the_zero_rule(case):
    dictionaries = every_dictionary(first(case[1]), *case)
    assert_iff(dictionaries, _zero_paper.reversibility, _zero_paper.zero_rule)


@given(with_a_vertex)
def test_the_appendix_is_pivoting_and_asking_the_criss_cross_rule(case):
    dictionaries = every_dictionary(_criss_cross.with_objective(first(case[1])), *case)
    assert_iff(dictionaries, _enhanced_af.criss_cross_iff, _criss_cross.criss_cross_rule)


@given(with_a_vertex)
def test_all_optimal_dictionaries_are_found(case):
    root = _criss_cross.with_objective(first(case[1]))
    optimal = [
        at.cobasis
        for at in every_dictionary(root, *case)
        if all(at.a[i][G] >= 0 for i in at.basis) and all(at.a[F][j] <= 0 for j in at.cobasis)
    ]
    assert sorted(at.cobasis for at in _criss_cross.optimal_dictionaries(root)) == optimal


def test_the_toy_examples_dictionaries():
    visits = list(_zero_paper.walk(first([integral(row) for row in TOY_ROWS])))
    # Our x3 is negated, being negative at the root, and our x5 is doubled to clear its fraction.
    scale = {G: 1, 1: 1, 2: 1, 3: -1, 4: 1, 5: 2}

    def printed(at):
        return {
            i: " ".join(
                str(Fraction(at.a[i][j] * scale[j], at.det * scale[i])) for j in (G, *at.cobasis)
            )
            for i in at.basis
        }

    by_cobasis = {visit.dictionary.cobasis: visit for visit in visits}
    path = [by_cobasis[cobasis] for cobasis in [(1, 2), (2, 4), (3, 4)]]
    assert visits[:3] == path
    assert [printed(visit.dictionary) for visit in path] == [
        {3: "-5/2 1/2 1/2", 4: "5 -1 0", 5: "0 1/2 -1/2"},
        {1: "5 0 -1", 3: "0 1/2 -1/2", 5: "5/2 -1/2 -1/2"},
        {1: "5 0 -1", 2: "0 2 1", 5: "5/2 -1 -1"},
    ]
    assert [(visit.depth, visit.dictionary.is_lex_min()) for visit in path] == [
        (0, False),
        (1, False),
        (2, True),
    ]
    assert len(visits) == 9


@pytest.mark.parametrize(("module", "trees"), list(zip(MODULES, [1, 2, 2, 1])))
def test_counters_on_the_toy_example(module, trees):
    counters = Counters()
    found = list(backend(module.walk)(zerove.Arrangement(map(integral, TOY_ROWS)), counters))
    assert (len(found), counters.dictionaries, counters.trees) == (5, 9, trees)
    if module is _zero_paper:
        # 8 pivots down, and 3 back from layer 1. The 5 dictionaries of layer 2 are not searched.
        assert (counters.pivots, counters.reverse_tests, counters.depth) == (11, 4 * 6, 2)


def test_moss_needs_the_zero_ratios():
    pencil = zerove.Arrangement([[0, 1, 0], [0, 0, 1], [0, 1, 1]])
    assert list(zerove.vertices(pencil, algo="moss")) == [(0, 0)]
