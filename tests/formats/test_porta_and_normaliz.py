"""`zerove convert` on the files of PORTA, PANDA and Normaliz."""

import io
import random
from fractions import Fraction
from pathlib import Path

import pytest

from support import ext_rows, files, normaliz, oracle, refused, zerove
from support.by_cdd import generators_by_cdd, inequalities_by_cdd, modulo
from zerove_formats.convert import convert
from zerove_formats.errors import FormatError

HALF = Fraction(1, 2)


def converted(text, form=None):
    data = text if isinstance(text, bytes) else text.encode()
    return convert(io.BytesIO(data), "f", form)


def content(text):
    found = converted(text)
    return "V" if found.is_ext else "H", [*map(list, found.rows)], [*found.linearity]


IEQ = """DIM = 3

VALID
0 0 1/2

LOWER_BOUNDS
0 0 0
COMMENT from an earlier run
Vertices
x1 <= 7
INEQUALITIES_SECTION
(  1) +27x1-28x2+ 2x3 == 1

(  1) -  x2     <= 0   #  1 0
(  2) 1/2x1 + x1 - 1 =< 3 + x3
x3=>-4/ 8
END

strong validity table :
1 | ..*
"""
POI = """DIM=2
CONE_SECTION
(  1)    0   1
CONV_SECTION
(  1)  1/  2   0
(  2) -3       4 # a remark
END
DIMENSION OF THE POLYHEDRON : 2
EQUATIONS :
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_porta(encoding):
    ieq, poi = (text.replace("\n", "\r\n").encode(encoding) for text in (IEQ, POI))
    rows = [[1, -27, 28, -2], [0, 0, 1, 0], [4, -3 * HALF, 0, 1], [HALF, 0, 0, 1]]
    assert content(ieq) == ("H", rows, [1])
    assert converted(ieq).notes == ["skipped LOWER_BOUNDS, which does not change the polyhedron"]
    assert content(poi) == ("V", [[0, 0, 1], [1, HALF, 0], [1, -3, 4]], [])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("DIM = 2\nCONE_SECTION\n1 2\nEND", ("V", [[0, 1, 2], [1, 0, 0]], [])),
        ("DIM = 1\nINEQUALITIES_SECTION\nx1 = 2\nEND", ("H", [[2, -1]], [1])),
        ("CONV_SECTION\n1/2\nEND\nCONE_SECTION\n1\nEND", ("V", [[1, HALF], [0, 1]], [])),
        ("Vertices:\n1 2\nRays:\n1 1", ("V", [[1, 1, 2], [0, 1, 1]], [])),
        ("INEQUALITY_SECTION\n-1 2 -3\nEND", ("H", [[3, 1, -2]], [])),
        ("Equations:\n1 1 -1\nInequalities:\n-1 0 0", ("H", [[1, -1, -1], [0, 1, 0]], [1])),
        (
            "Names:\ny p(0|1) y1\nMaps:\ny1 p(0|1) y\nInequalities:\n2y1 -y +3p(0|1) <= 1",
            ("H", [[1, 1, -3, -2]], []),
        ),
        ("DIM=2\nINDEX\ne1 x\nINEQUALITIES_SECTION\n2e1 >= x\nEND", ("H", [[0, 2, -1]], [])),
    ],
)
def test_cones_and_the_files_of_panda(text, expected):
    assert content(text) == expected


def test_a_title_or_a_variable_that_is_also_a_keyword():
    assert converted("Vertices\n0 0\n1 2\n", "points").rows == [[1, 0, 0], [1, 1, 2]]
    assert converted("Inequalities\n5 3\n1 2\n", "ine").rows == [[5, 3], [1, 2]]
    assert content("dim = 3\nx <= dim\n") == ("H", [[3, -1, 0], [0, 1, -1]], [1])
    for text in ("Inequalities\n5 3\n1 2\n", "Vertices\n0,0\n1,2\n", "index\n5\n7\n"):
        with pytest.raises(FormatError, match="say what a row is"):
            converted(text)


def written(rng, rows):
    """A matrix in one of Normaliz's notations."""
    notation, is_transposed = rng.choice(["plain", "sparse", "brackets"]), rng.random() < 0.3
    head, lines = ("transpose ", list(zip(*rows))) if is_transposed else ("", rows)
    if notation == "brackets":
        return head + "[" + ",\n".join("[" + ", ".join(map(str, x)) + "]" for x in lines) + "]"
    if notation == "plain":
        return f"{head}{len(rows)}\n" + "\n".join(" ".join(map(str, x)) for x in lines)
    entries = (" ".join(f"{i}:{x}" for i, x in enumerate(line, 1) if x) for line in lines)
    return f"{head}{len(rows)} sparse\n" + "".join(f"{line};\n" for line in entries)


def random_input(rng, d, types):
    items = [f"/* A # remark\n on two lines */ amb_space {d}"]
    for name in types:
        if name.endswith("signs"):
            items.append(f"{name} {' '.join(map(str, [1, *rng.choices([-1, 0, 1], k=d - 1)]))}")
        elif name == "nonnegative" or " " in name:
            items.append(name)
        else:
            width = d + name.startswith("inhom") - (name == "polytope")
            entries = [-1, 0, 1, 2, 3] + [Fraction(1, 3), 0.5] * (name != "strict_inequalities")
            count = 1 if name.endswith(("equations", "subspace")) else rng.randint(2, 4)
            rows = [[1, *rng.choices(entries, k=width - 1)] for _ in range(count)]
            rows = [[*row, rng.choice([1, 2, HALF])] if name == "vertices" else row for row in rows]
            items.append(f"{name} {written(rng, rows)}")
    return "\n".join(items)


def as_a_set(d, rows, linearity):
    points, rays, lines = generators_by_cdd(d, rows, linearity)
    return points and (modulo(lines, points), modulo(lines, rays, True), oracle.echelon(lines))


@pytest.mark.parametrize(
    "types",
    [
        ["inequalities", "equations"],
        ["inhom_inequalities", "inequalities", "inhom_inequalities"],
        ["inhom_equations"],
        ["equations"],
        ["inhom_equations", "inhom_inequalities 0"],
        ["inhom_equations", "signs"],
        ["strict_inequalities", "nonnegative"],
        ["strict_signs", "equations"],
        ["signs unit_vector 2", "inhom_equations"],
        ["inhom_inequalities unit_matrix"],
        ["inequalities 1 sparse 1..2:3 2:-1;", "cone 0"],
        ["cone"],
        ["subspace"],
        ["vertices", "cone", "subspace"],
        ["polytope"],
    ],
    ids="+".join,
)
def test_the_set_is_the_one_that_normaliz_reads(types):
    rng = random.Random(str(types))
    for size in (3, 4):
        text = random_input(rng, size, types)
        found = converted(text)
        d, rows, linearity = found.width - 1, [*map(list, found.rows)], found.linearity
        if found.is_ext:
            others = [row for i, row in enumerate(rows, 1) if i not in linearity]
            points, rays = ([row[1:] for row in others if row[0] == k] for k in (1, 0))
            sides, equations = inequalities_by_cdd(
                points, rays, [rows[i - 1][1:] for i in linearity]
            )
            rows, linearity = equations + sides, range(1, len(equations) + 1)

        report = normaliz.output(text, "SupportHyperplanes")
        equations = normaliz.matrix(report, "equations")
        theirs = equations + normaliz.matrix(report, "support hyperplanes.*")
        theirs = [[row[-1], *row[:-1]] if len(row) > d else [0, *row] for row in theirs]
        expected = as_a_set(d, theirs, range(1, len(equations) + 1))
        assert as_a_set(d, rows, linearity) == expected, text


def test_normaliz_keeps_the_order_of_rows_and_says_what_it_assumes():
    text = (
        "amb_space auto vertices [[1 3 2]] cone 1 0 1 subspace [[1; 1]] face_codim_bound 2 FVector"
    )
    assert content(text) == ("V", [[1, HALF, 3 * HALF], [0, 0, 1], [0, 1, 1]], [3])
    assert converted(text).notes[0].startswith("skipped face_codim_bound, FVector")
    text = "```\n/*" + "a remark\n" * 300 + "# */ amb_space 2 inhom_equations 1 1 2 -3\n```"
    assert content(text) == ("H", [[-3, 1, 2], [0, 1, 0], [0, 0, 1]], [1])
    assert converted(text).notes == ["added y >= 0, as Normaliz does if there is no inequality"]


def ieq(line):
    return f"DIM = 2\nINEQUALITIES_SECTION\n{line}\nEND\n"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ieq("x1 + x3 <= 1"), "f:3: cannot read '+ x3' as a sum of numbers times x1 to x2"),
        (ieq("x1 x2 <= 1"), "f:3: cannot read"),
        (ieq("x1 <= 1 2"), "f:3: cannot read"),
        (ieq("x1 + <= 1"), "f:3: cannot read"),
        (ieq("x1 <= 1,5"), "f:3: cannot read"),
        (ieq("x1 <="), "f:3: cannot read an empty side"),
        (ieq("x1 < 1"), "f:3: a polyhedron is closed, so write '<='"),
        (ieq("0 <= x1 <= 1"), "f:3: a line may have only one"),
        (ieq("1/0x1 <= 1"), "f:3: '1/0' has a zero denominator"),
        (ieq("x1 + x2"), "f:3: 'x1 + x2' has no '='"),
        (ieq("x1 <= 1") * 2, "f:5: a second polyhedron"),
        (ieq("x1 <= 1\nCONV_SECTION\n1 2"), "f:5: the file has both INEQUALITIES_SECTION and CONV"),
        (ieq("x1 <= 1").replace("END", ""), "no END follows INEQUALITIES_SECTION"),
        (ieq("x1 <= 1").replace("DIM = 2", ""), "put a line such as 'DIM = 3' first"),
        (ieq("x1 <= 1").replace("2", "9" * 5000), "f:1: more than the limit of 500 dimensions"),
        (ieq("x1 <= 1").replace("2", "0"), "f:1: the dimension must be at least 1"),
        (ieq("x1 <= 1") + "x2 <= 1", "f:5: this row stands after END"),
        (
            "Names\nx\nEquations\nx = 0\nMaps\n-x\nInequalitie\nx <= 1",
            "f:8: 'x <= 1' is no keyword",
        ),
        (ieq(""), "no constraint"),
        ("DIM = 2\nCONV_SECTION\n1 2 3\nEND", "f:3: this row has 3 numbers, where 2 are needed"),
        ("CONV_SECTION\n" + "1 " * 600, "f:2: more than the limit of 500 dimensions"),
        ("Names\nx y\nReduced Vertices:\n1 0", "f:3: 'Reduced Vertices:' has one row for each"),
        ("DIM=3\nNames\nx y\nVertices\n1 0 0", "2 names in dimension 3"),
        ("Names\nx x\nVertices\n1 0", "f:2: the name 'x' is repeated"),
        ("amb_space 2\ncone 1 1 1\ngrading 0 1", "f:3: zerove does not read the type 'grading'"),
        ("amb_space 2\ncongruences 1 1 1 2", "f:2: zerove does not read the type 'congruences'"),
        ("amb_space 2\nconstraints 1 1 1 <= 2", "the type 'constraints': write the"),
        ("amb_space 2\ninequalities 1 1 1 Nonnegative", "the type 'Nonnegative'"),
        ("amb_space 2\ncone 1 1 1\nnonnegative", "f:3: the file has both cone and nonnegative"),
        ("amb_space 2\npolytope 1 1\ncone 1 1 1", "f:3: polytope cannot be converted together"),
        ("amb_space 2\ncone 1\n1 1\n1 2", "f:4: '1' stands where a keyword should, after 'cone'"),
        ("amb_space 2\ncone 2\n1 1\nVolume", "f:4: cone has fewer than 2 × 2 numbers"),
        ("amb_space 2\ncone [[1 1] [1 2]", "the file ends within cone"),
        ("amb_space 2\ncone [[1 1] [1]]", "this row has 1 entries"),
        ("amb_space 2\nvertices [[1 1]]", "needs rows of 3 entries"),
        ("amb_space 2\nvertices 1 1 1 0", "must be positive"),
        ("amb_space 2\ncone 1 sparse 3:1;", "'3' is not within the columns 1 to 2"),
        ("amb_space 2\nsigns 2 0", "must be -1, 0 or 1"),
        ("amb_space 2\nsigns 0 0 equations 1 1 1", "all signs are 0"),
        ("amb_space 2\nstrict_inequalities 1 1/2 1", "takes only integers"),
        ("amb_space 2\ncone 1 1 1\n/* cone 1 1 2", "f:3: this comment has no '*/'"),
        ("amb_space auto\ncone 1 1 1", "rows in brackets must come before cone"),
        ("amb_space 2\nVolume", "no constraint and no generator"),
        ("amb_space 1000000000\nnonnegative", "f:1: more than the limit of 500 dimensions"),
        ("amb_space 501\ncone unit_matrix", "f:2: more than the limit of 500 dimensions"),
        ("amb_space 2\ncone 1000001 sparse", "f:2: more than the limit of 1,000,000 rows"),
        ("amb_space 400\ncone transpose 900000 sparse", "f:2: more than the limit of 20,000,000"),
    ],
    ids=lambda text: text[:60],
)
def test_a_refusal_names_the_line_and_the_cause(text, cause):
    with pytest.raises(FormatError) as refusal:
        converted(text)
    assert cause in str(refusal.value)


def test_the_command_writes_the_right_kind_of_file_and_other_commands_point_to_it():
    Path("p.in").write_text("amb_space 3\npolytope 3\n0 0\n2 0\n0 3\nVolume\n")
    Path("p.ieq").write_text(ieq("x1 <= 1"))
    assert "ext" in refused("convert", "p.in", "-q", "-o", "p.ine")
    assert "drop --form" in refused("convert", "p.in", "--form", "ine")
    assert files() == ["p.ieq", "p.in"]
    assert ext_rows(zerove("convert", "p.in").stdout) == [[*"100"], [*"120"], [*"103"]]
    assert refused("volume", "p.in").endswith("run: zerove convert p.in")
    assert refused("count", "p.ieq").endswith("run: zerove convert p.ieq")
