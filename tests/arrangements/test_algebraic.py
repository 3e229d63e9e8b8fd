"""Algebraic coefficients, from reading them to checking the answers."""

import io
import json
import math
import pickle
import subprocess
import sys
from contextlib import ExitStack
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure

import zerove as library
from support import ROOT, ext_rows, generated, refused, without, write_ine, zerove
from support.cluster import Cluster
from support.results import result_of, write_vertices
from support.strategies import arrangements, boxes, linearities
from zerove import Arrangement, InputError
from zerove._arrangements import CharacteristicPolynomial, RegionCount, Regions, Vertices, info
from zerove._bridge import Numbers, Style
from zerove._checks import verify
from zerove._fields import reduction
from zerove._geometry import families
from zerove._runs import RunOptions, Shard, estimate
from zerove._stored import merge
from zerove._support import CheckFailed
from zerove_formats.convert import convert

IRRATIONAL = ["sqrt(2)", "-2^(1/3)", "cos(pi/7)", "(1+sqrt(5))/2", "sqrt(2+sqrt(3))", "tan(pi/5)"]


def polygon(n):
    return families.generate("polygon", n=n)[0]


def read(text):
    stream = io.BytesIO(text.encode())
    stream.name = "in.ine"
    return library.read(stream)


def written(arrangement, name="out.ext", **options):
    write_vertices(arrangement, name, **options)
    return Path(name).read_text()


def verified(arrangement, text, **options):
    question = Vertices(arrangement, **options)
    return verify.verify_stream(question, io.BytesIO(text.encode()), "v.ext", None)


def value_of(word):
    """The one vertex of the hyperplane y = word, as zerove writes it."""
    [[_, text]] = ext_rows(written(Arrangement([[word, -1], ["sqrt(2)", 0]])))
    return text


# ---- Known answers


@pytest.mark.parametrize(
    ("n", "vertices", "regions", "bounded"),
    [
        (5, 15, 36, 16),
        (7, 91, 141, 99),
        (8, 145, 232, 176),
        (12, 901, 1284, 1152),
        (30, 51_661, 64_440, 63_570),
    ],
)
def test_polygons(n, vertices, regions, bounded):
    lines = polygon(n)
    assert library.count(lines) == vertices
    assert library.count_regions(lines) == regions
    assert library.count_regions(lines, bounded=True) == bounded


@pytest.mark.parametrize(("n", "inside"), [(5, 5), (7, 35), (8, 49), (12, 301)])
def test_the_crossings_inside_a_polygon(n, inside):
    lines = polygon(n)
    sides = []
    for (j, k), row in zip(combinations(range(n), 2), lines.rows):
        if k - j in (1, n - 1):
            sides.append(row if row[0] > 0 else [-x for x in row])
    assert library.count(lines, within=Arrangement(sides)) == inside + n


@pytest.mark.filterwarnings("ignore:the output is partial")
def test_the_limit_admits_the_60_gon():
    assert len(written(polygon(60), "out.csv", limit=300).splitlines()) == 301
    assert len(polygon(59).rows) == 1711
    assert "degree above the limit of 64" in refused("generate", "polygon", "-n", 67)


@pytest.mark.parametrize(("d", "exponents"), [(3, [1, 5, 9]), (4, [1, 11, 19, 29])])
def test_the_polynomial_of_a_reflection_group_has_its_exponents_as_roots(d, exponents):
    mirrors = families.generate("coxeter-h", d)[0]
    assert library.characteristic_polynomial(mirrors) == tuple(np.poly(exponents).astype(int))
    assert library.count_regions(mirrors) == {3: 120, 4: 14_400}[d]


def test_too_small_a_prime_would_merge_two_points(monkeypatch):
    """The points 0 and 1000 + 3·sqrt(2) are the same modulo a prime that divides the norm."""
    prime = (1000**2 - 2 * 3**2) // 158
    assert prime * 158 == 1000**2 - 18 and sympy.isprime(prime)
    points = Arrangement([[0, 1], ["1000+3*sqrt(2)", -1]])
    assert library.count(points) == 2
    root = -1000 * pow(3, -1, prime) % prime
    monkeypatch.setattr(reduction, "prime_above", lambda *_: (prime, root))
    assert library.count(points) == 1
    with pytest.raises(CheckFailed, match=r"missing point \(0\)"):  # The check uses no prime.
        written(points, check=True)


@pytest.mark.parametrize("power", [1, 5, 60])
def test_the_prime_exceeds_the_norm_of_every_minor(power):
    """A power of 1 − sqrt(2) is tiny, and its conjugate is huge."""
    rows = [[f"(1-sqrt(2))^{power}", 1, 0], [1, f"(sqrt(2)-1)^{power}", 3], [2, 5, "7*sqrt(2)"]]
    lines = Arrangement(rows)
    minor = sympy.Matrix(lines.rows).det()
    norm = sympy.expand(minor * minor.subs(sympy.sqrt(2), -sympy.sqrt(2)))
    assert Vertices(lines).formulation.problem.prime > abs(norm) > 0


def test_a_power_of_a_prime_tells_what_coincides():
    """Three lines meet in one point, and a fourth misses it by 10^−200."""
    point = "(sqrt(2)+cos(pi/7))"
    rows = [[f"-{point}*({k}+1)", k, 1] for k in ("1e50", "0", "sqrt(2)")]
    lines = Arrangement([*rows, [f"1e-200-{point}", 1, 0]])
    assert sympy.perfect_power(Vertices(lines).formulation.problem.prime, [*range(2, 80)])
    assert sorted(len(through) for _, through in library.incidences(lines)) == [2, 2, 2, 3]


@pytest.mark.parametrize(
    "word", ["cos(pi/9)", "2^(1/3)+sqrt(3)", "(1+2*cos(2*pi/5))^(1/3)+sqrt(2)", "sqrt(2)+5^(1/4)"]
)
def test_the_conjugates_of_a_generator_are_the_roots_of_its_polynomial(word):
    field = Vertices(Arrangement([[word, 1]])).formulation.field
    found = np.array([complex(x) for x in field.generator.conjugates()])
    roots = mpmath.polyroots(
        [int(x) for x in field.modulus.numer().coeffs()[::-1]], 500, extraprec=200
    )
    assert len(found) == len(roots)
    assert all(abs(found - complex(root)).min() < 1e-9 for root in roots)


# ---- Rational input sent through a field


@settings(max_examples=60)
@given(st.data(), arrangements(most_n=7), st.sampled_from(IRRATIONAL), st.booleans())
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_rows_times_an_irrational_give_the_rational_answers(data, arrangement, factor, essential):
    d, rows = arrangement
    rows = [*rows, [1] + [0] * d]
    linearity = data.draw(linearities(rows))
    plain = Arrangement(rows, linearity=linearity)
    scaled = Arrangement([[f"({factor})*({x})" for x in row] for row in rows], linearity=linearity)
    assert Vertices(scaled).is_algebraic

    box = data.draw(st.none() | boxes(d))
    limit, sort = data.draw(st.none() | st.integers(0, 4)), data.draw(st.booleans())
    options = {"essential": essential, "box": box, "limit": limit, "sort": sort, "incidence": True}
    options["floats"] = data.draw(st.booleans())
    wanted = written(plain, "out.jsonl", **options)
    assert written(scaled, "out.jsonl", **options) == wanted
    assert written(scaled, "out.jsonl", check=True, **options) == wanted
    options = {"essential": essential, "directions": True, "sort": True, "incidence": True}
    assert written(scaled, "out.csv", **options) == written(plain, "out.csv", **options)
    for function, options in [
        (library.count, {"box": box}),
        (library.characteristic_polynomial, {}),
        (library.count_regions, {"bounded": True}),
    ]:
        options["essential"] = essential
        assert function(scaled, **options) == function(plain, **options)


@settings(max_examples=25)
@given(arrangements(most_d=3, most_n=6), st.sampled_from(IRRATIONAL), st.sampled_from(IRRATIONAL))
def test_an_irrational_change_of_coordinates_moves_the_vertices(arrangement, shear, shift):
    """Substituting y1 + shear·yd + shift for y1 keeps all incidences."""
    d, rows = arrangement
    shear = shear if d > 1 else "0"
    moved = [
        [f"({b})+({shift})*({a[0]})", *a[:-1], f"({a[-1]})+({shear})*({a[0]})"] for b, *a in rows
    ]
    plain, moved = Arrangement(rows, dimension=d), Arrangement(moved, dimension=d)
    wanted = list(library.incidences(plain))
    found = list(library.incidences(moved))
    assert [through for _, through in found] == [through for _, through in wanted]
    with mpmath.workdps(80):
        s, t = (mpmath.mpf(sympy.sympify(x).evalf(80)) for x in (shear, shift))
        for (old, _), (new, _), doubles in zip(wanted, found, library.vertex_array(moved)):
            old = [mpmath.mpf(x.numerator) / x.denominator for x in old]
            old[0] = mpmath.chop(old[0] - s * old[-1] - t, 1e-70)
            assert all(abs(x - mpmath.mpf(sympy.N(y, 80))) < 1e-70 for x, y in zip(old, new))
            assert list(doubles) == list(map(float, old))


def test_expressions_with_rational_values_make_a_rational_arrangement():
    words = ["sqrt(4)", "cos(pi/3)", "8^(-2/3)", "sqrt(2)*sqrt(8)", "tan(3*pi/4)", "(1+2)/4"]
    arrangement = Arrangement([words])
    assert arrangement.rows == ((2, Fraction(1, 2), Fraction(1, 4), 4, -1, Fraction(3, 4)),)
    assert not Vertices(arrangement).is_algebraic


# ---- Writing numbers


@pytest.mark.parametrize(
    ("word", "text"),
    [
        ("(1+sqrt(5))/2", "1/2+sqrt(5)/2"),
        ("1/(sqrt(2)+sqrt(3))", "-sqrt(2)+sqrt(3)"),
        ("sqrt(6)*sqrt(10)", "2*sqrt(15)"),
        ("sqrt(3+2*sqrt(2))", "1+sqrt(2)"),
        ("-2^(1/3)*4^(1/3)", "-2"),
        ("1/2^(1/4)", "8^(1/4)/2"),
        ("2^(1/8)+72^(1/2)+32^(1/8)", "6*sqrt(2)+2^(1/8)+32^(1/8)"),
        ("(7+5*sqrt(2))^(1/3)", "1+sqrt(2)"),
        ("3*sqrt(2+sqrt(2))/7", "3*sqrt(2+sqrt(2))/7"),
        ("2**-1*sin(pi/14)", None),
        ("tan(pi/8)", None),
        ("(1+2^(1/3))^(-2/3)+cos(2pi/5)", None),
    ],
)
def test_coordinates_are_short_and_read_back(word, text):
    found = value_of(word)
    assert found == text or text is None
    wanted = sympy.sympify(word.replace("2pi", "2*pi"))
    assert abs(sympy.N(sympy.sympify(found) - wanted, 60, maxn=200)) < 1e-50
    assert Arrangement([[found, "sqrt(2)"]]) == Arrangement([[word, "sqrt(2)"]])


@pytest.mark.parametrize(
    ("word", "double"),
    [
        ("1+2^-53+(sqrt(2)-1)^300", 1 + 2**-52),  # These two lie just beside a tie.
        ("1+2^-53-(sqrt(2)-1)^300", 1.0),
        ("1+3*2^-53", 1 + 2**-51),  # A tie goes to the even double.
        ("sqrt(2)*2^-1000*2^-74", 5e-324),
        ("-sqrt(2)*2^1000*2^23", -math.sqrt(2) * 2.0**1023),
        ("0", 0.0),
    ],
)
def test_doubles_are_correctly_rounded(word, double):
    line = Arrangement([[f"({word})*(sqrt(2)-3)", "3-sqrt(2)"]])
    assert library.vertex_array(line).tolist() == [[double]]


def test_a_coordinate_that_is_too_large_for_a_double_is_an_error():
    with pytest.raises(OverflowError, match="too large for a double"):
        library.vertex_array(Arrangement([["sqrt(2)*2^1000*2^24", 1]]))


def test_order_is_exact_below_any_double():
    tiny = "(sqrt(2)-1)^200"
    points = Arrangement([[f"sqrt(3)+({k})*{tiny}", -1] for k in (1, -1, 0)])
    rows = written(points, "out.csv", sort=True, incidence=True).splitlines()[1:]
    assert [row.split(",")[1] for row in rows] == ["2", "3", "1"]
    assert library.count(points, within=Arrangement([["sqrt(3)", -1]])) == 2
    assert library.count(points, within=Arrangement([["sqrt(3)", -1]], linearity=[1])) == 1
    whole_numbers = Arrangement([[k, -1] for k in range(5)])
    assert library.count(whole_numbers, within=Arrangement([["sqrt(5)", -1]])) == 3


def test_sympy_numbers_go_in_and_come_out():
    root = sympy.sqrt(5)
    lines = Arrangement.from_equations(sympy.eye(2), [sympy.GoldenRatio, sympy.Rational(1, 3)])
    assert list(library.vertices(lines)) == [(sympy.S.Half + root / 2, sympy.Rational(1, 3))]
    assert lines == Arrangement([["1/2 + sqrt(20)/4", -1, 0], ["1/3", 0, -1]]) != polygon(3)
    assert len({lines, Arrangement(lines.rows), pickle.loads(pickle.dumps(lines))}) == 1
    library.write(lines, "lines.ine")
    assert library.read("lines.ine") == lines
    for value, cause in [(sympy.pi, "not algebraic"), (sympy.I, "complex"), (root * 0.5, "Float")]:
        with pytest.raises(InputError, match=f"row 1 of the arrangement: .*{cause}"):
            Arrangement([[value, 1]])


# ---- Reading


@pytest.mark.parametrize(
    ("word", "cause"),
    [
        ("pi", "pi is not algebraic"),
        ("cos(1)", "rational multiple of pi"),
        ("cos(sqrt(2)*pi)", "rational multiple of pi"),
        ("cos(sqrt(pi))", "pi is not algebraic"),
        ("sqrt(-1)", "complex"),
        ("0*(-8)^(1/3)", "complex"),
        ("sqrt(sqrt(2)-1.4142135623730951)", "complex"),
        ("1+2*I", "complex"),
        ("1/(sqrt(2)*sqrt(3)-sqrt(6))", "division by zero"),
        ("1/(4*cos(pi/5)-1-sqrt(5))", "division by zero"),
        ("tan(pi/2)", "division by zero"),
        ("2^sqrt(2)", "exponent must be rational"),
        ("2^(1/65)", "limit of 64"),
        ("cos(pi/1000000000039)", "limit of 64"),
        ("2^(1/7)+3^(1/11)", "limit of 64"),
        ("9^9^9", "limit of 1,000"),
        ("((1+sqrt(2))^1000)^1000", "limit of 100,000 digits"),
        ("(9^1000)^1000", "limit of 100,000 digits"),
        pytest.param("(" * 51 + "2" + ")" * 51, "limit of 50", id="brackets"),
        pytest.param("-" * 5000 + "2", "nest too deeply", id="signs"),
        pytest.param("+".join(["sqrt(2)"] * 1001), "limit of 2,000", id="terms"),
        ("1/2sqrt(5)", "ambiguous"),
        ("2^1/2", "ambiguous"),
        ("√5", "as in sqrt"),
        ("sqrt(2", "no spaces"),
        ("exp(1)", "'exp' is unknown"),
        ("open('made','w')", "'open' is unknown"),
    ],
)
def test_refusals_name_the_line_and_the_cause(word, cause):
    with pytest.raises(InputError, match=f"^in.ine:4: .*{cause}"):
        read(f"begin\n2 2 algebraic\n1 1\n{word} 1\nend\n")
    assert not Path("made").exists()


def test_a_prime_above_the_limit_is_refused():
    with pytest.raises(InputError, match="limit is 10,000"):
        library.count(Arrangement([["10^1000*10^1000+sqrt(2)", 1]]))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0,5 -sqrt(2) -1\n1,5 -sqrt(3) -2\n", "either commas or spaces"),
        ("SQRT(2),SQRT(3)\n1,2\n", "is not a number"),
        ("Sqrt[2],-Cos[2 Pi/5]\n1,2\n", "is not a number"),
    ],
)
def test_a_table_never_loses_a_cell_that_was_meant_as_an_expression(text, cause):
    Path("t.csv").write_text(text)
    assert cause in refused("convert", "t.csv", "--form", "Ab")


def test_a_misspelt_root_in_an_equation_is_refused():
    Path("t.txt").write_text("y = x + sqrt2\n")
    assert "'sqrt2' looks like a number" in refused("convert", "t.txt")


def test_plain_arithmetic_needs_the_word_algebraic():
    assert read("begin 1 2 algebraic 1-3 1 end").rows == ((-2, 1),)
    assert read("begin 1 2 rational sqrt(2) 1 end").rows == ((sympy.sqrt(2), 1),)
    with pytest.raises(InputError, match="'1-3' is not a number"):
        read("begin 1 2 rational 1-3 1 end")


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("sqrt(3)/2*x + 2^(1/3)y <= cos(pi/5)\n(x - 1)/(1 + sqrt(2)) <= 0\n", None),
        ("x,y,b\nsqrt(3)/2,2^(1/3),cos(pi/5)\nsqrt(2) - 1,0,sqrt(2)-1\n", "Ab"),
        ("cos(pi/5) -sqrt(3)/2 -2^(1/3)\nsqrt(2)-1 1-sqrt(2) 0\n", "ine"),
    ],
)
def test_convert_takes_expressions(text, form):
    ine = b"".join(convert(io.BytesIO(text.encode()), "in.txt", form).text()).decode()
    rows = [["cos(pi/5)", "-sqrt(3)/2", "-2^(1/3)"], ["sqrt(2)-1", "1-sqrt(2)", 0]]
    assert "2 3 algebraic" in ine and read(ine) == Arrangement(rows)


def test_convert_refuses_what_has_no_value_and_keeps_headers():
    Path("in.txt").write_text("x = 1\nx + y/(sqrt(4) - 2) = 1\n")
    assert "in.txt:2: '-1/(sqrt(4)-2)': division by zero" in refused("convert", "in.txt")
    table = convert(io.BytesIO(b"cos(t),m^2,pi\n1,2,3\n"), "in.csv", "ine")
    assert table.rows == [[1, 2, 3]]
    for text in (b"sqrt(2),oops,3\n1,2,3\n", b"sqrt(-),2,3\n1,2,3\n"):  # No row may be lost.
        with pytest.raises(ValueError, match=r"in.csv:1: column"):
            convert(io.BytesIO(text), "in.csv", "ine")


def test_rational_input_imports_no_field_and_a_missing_extra_is_named():
    code = "import sys, zerove; zerove.count(zerove.read(sys.argv[1])); print(*sys.modules)"

    def modules(name):
        return set(subprocess.check_output([sys.executable, "-c", code, name], text=True).split())

    assert not modules(ROOT / "examples/toy.ine") & {"flint", "sympy", "zerove._fields"}
    name = write_ine([["sqrt(2)", 1]])
    assert modules(name) & {"flint", "sympy"} == {"flint"}
    assert "'algebraic' extra" in zerove("count", name, code=2, env=without("flint")).stderr


# ---- Options


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ({"feasible": True}, "`feasible`"),
        ({"algo": "moss"}, '`algo="moss"`'),
        ({"make": Regions}, "`as_list`"),
        ({"make": RegionCount, "box": (0, 1)}, "`box`"),
        ({"make": RegionCount, "within": Arrangement([[1, 1, 0]])}, "`within`"),
    ],
)
def test_options_that_need_rationals_are_refused_by_name(options, name):
    with pytest.raises(InputError, match=f"{name}.* only with rational numbers"):
        result_of(polygon(5), **options)


def test_commands_that_need_rationals_refuse_by_name():
    name = generated("polygon", "-n", 5)
    written(polygon(5))
    assert "--list" in refused("regions", name, "--list")
    with pytest.raises(library.InputError, match=r"regions\(\) works only"):
        library.regions(library.read(name))
    assert "compare works only" in refused("compare", name)
    assert "--regions works only" in refused("plot", name, "--regions", "-o", "lines.png")
    assert "out.ext:5: '1/2+2*cos(pi/5)' is algebraic" in refused("facets", "out.ext")
    with pytest.raises(InputError, match="walls"):
        library.walls(polygon(3), "+++")
    with pytest.raises(InputError, match="the box: sqrt"):
        library.count(polygon(3), box=(0, "sqrt(2)"))


def test_info_gives_the_field():
    name = generated("polygon", "-n", 8)
    facts = json.loads(zerove("info", name, "--json").stdout)
    assert (facts["hyperplanes"], facts["rank"], facts["field_degree"]) == (28, 2, 4)


@pytest.mark.parametrize(("seconds", "n", "vertices"), [(math.inf, 8, 145), (0, 30, 51_661)])
def test_info_counts_in_a_trial_that_finishes_and_otherwise_estimates(
    seconds, n, vertices, monkeypatch
):
    monkeypatch.setattr(info, "_LONG_TRIAL_SECONDS", seconds)
    monkeypatch.setattr(estimate, "_ENOUGH_SAMPLES", 1000)  # The clock then ends no sampling.
    monkeypatch.setattr(info, "_SAMPLING_SECONDS", 3600)
    facts = info.describe(
        Vertices(polygon(n)), RunOptions(jobs=1), Style(Numbers.EXACT, "", " ", "\n")
    )
    assert facts["estimated"] == (not seconds)
    assert facts["vertices"] == (vertices if seconds else pytest.approx(vertices, rel=0.2))


def test_the_picture_of_a_hexagon():
    axes = library.plot(polygon(6), Figure().add_subplot(), box=(-1, 1))
    lines, simple, degenerate = axes.collections
    assert len(lines.get_segments()) == 15
    assert (len(simple.get_offsets()), len(degenerate.get_offsets())) == (12, 7)


def test_shards_and_threads_give_the_same_rows():
    lines = polygon(10)
    whole = written(lines, jobs=1)
    assert written(lines, jobs=3) == whole
    names = [f"part{k}.ext" for k in (1, 2, 3)]
    for k, name in enumerate(names, 1):
        assert ext_rows(written(lines, name, shard=Shard(k, 3), check=True))
    merge.merge(names, "merged.ext")
    merged = Path("merged.ext").read_text()
    assert "algebraic" in merged and sorted(ext_rows(merged)) == sorted(ext_rows(whole))


@pytest.mark.filterwarnings("ignore:the scheduler at .* has no workers")
def test_a_cluster_gives_the_same_rows():
    lines = polygon(9)
    with ExitStack() as stack:
        cluster = Cluster(stack)
        cluster.worker()
        assert written(lines, scheduler=cluster.address) == written(lines)


def test_the_parts_of_a_polynomial_add_up():
    mirrors = families.generate("coxeter-h", 4)[0]
    parts = [result_of(mirrors, CharacteristicPolynomial, shard=Shard(k, 5)) for k in range(1, 6)]
    tallies = [part.sums().tally for part in parts]
    assert list(map(sum, zip(*tallies))) == [1, 60, 1138, 7140, 6061]


def test_a_stored_part_merges_with_a_new_one():
    stored = ROOT / "tests/stored/algebraic"
    lines = library.read(stored / "input.ine")
    written(lines, "2-of-2.ext", shard=Shard(2, 2))
    merge.merge([str(stored / "1-of-2.ext"), "2-of-2.ext"], "merged.ext")
    assert "each of 37 points" in verified(lines, Path("merged.ext").read_text())


def test_a_search_goes_on_from_the_end_of_any_batch():
    result, style = result_of(polygon(12), box=(-2, 2)), Style(Numbers.EXACT, "", " ", "\n")
    steps = [(bytes(batch.data), result.reached) for batch in result.batches(style)]
    assert len(steps) > 2
    for k, (_, reached) in enumerate(steps):
        rest = b"".join(bytes(batch.data) for batch in result.batches(style, reached))
        assert rest == b"".join(data for data, _ in steps[k + 1 :])


# ---- Checks


def test_verify_names_each_fault():
    lines = Arrangement([[0, 0, 1], [0, 1, 0], ["sqrt(2)", -1, -1], ["-1/sqrt(2)", 1, 0]])
    good = ["1 0 0", "2 sqrt(8) 0", "1 0 2*cos(pi/4)", "1 sqrt(1/2) 0", "1 sqrt(1/2) 2^(-1/2)"]

    def check(rows, **options):
        text = "\n".join(["V-representation", "begin", f"{len(rows)} 3 algebraic", *rows, "end"])
        return verified(lines, text, **options)

    assert "each of 5 points" in check(good)
    for rows, options, fault in [
        (good[1:], {}, r"missing point \(0, 0\)"),
        ([*good, "3 0 0"], {}, r"repeated point \(0, 0\)"),
        ([*good, "1 sqrt(3) 0"], {}, "extra point .* rank 1, not 2"),
        ([*good, "0 1 0"], {}, "extra ray"),
        (good, {"box": (0, 1)}, "extra point .* outside the box"),
    ]:
        with pytest.raises(CheckFailed, match=fault):
            check(rows, **options)
    with pytest.raises(CheckFailed, match="rounded points cannot pass"):
        verified(lines, written(lines, floats=True))


def test_verify_takes_any_point_of_a_flat_and_needs_its_lines():
    strips = Arrangement([[0, 1, "sqrt(2)"], [1, 1, "sqrt(2)"]])
    text = (
        "V-representation\nlinearity 1 1\nbegin\n3 3 algebraic\n0 2 -sqrt(2)\n1 0 0\n1 -1 0\nend\n"
    )
    assert "each of 2 points" in verified(strips, text, essential=True)
    assert "each of 2 points" in verified(strips, written(strips, essential=True), essential=True)
    with pytest.raises(CheckFailed, match="extra line"):
        verified(strips, text.replace("0 2 -", "0 2 "), essential=True)
