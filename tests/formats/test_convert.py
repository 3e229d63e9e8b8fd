"""`zerove convert`. What it writes is read back here without zerove's help."""

import csv
import gzip
import io
import random
import shlex
import subprocess
import zipfile
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial import ConvexHull

from support import EXAMPLES, ext_points, ext_rows, files, refused, tool, zerove
from zerove_formats import limits
from zerove_formats.convert import convert
from zerove_formats.errors import FormatError

CSV = "4,-1,-3\n0.5,1250,0\n-2.25,0,1\n"
SEMICOLONS = CSV.replace(",", ";").replace(".", ",")
ROWS = [[4, -1, -3], [Fraction(1, 2), 1250, 0], [Fraction(-9, 4), 0, 1]]


def converted(data, form=None):
    return convert(io.BytesIO(data if isinstance(data, bytes) else data.encode()), "f", form)


def text_of(data, form=None):
    return b"".join(converted(data, form).text()).decode()


def rows_of(data, form=None):
    return [list(map(Fraction, row)) for row in ext_rows(text_of(data, form))]


def saved(save, *arrays, **named):
    save(file := io.BytesIO(), *arrays, **named)
    return file.getvalue()


def declared(shape, descr="<f8"):
    header = {"descr": descr, "fortran_order": False, "shape": shape}
    return saved(np.lib.format.write_array_header_1_0, header)


def zipped(method=zipfile.ZIP_DEFLATED, **members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive:
        for name, data in members.items():
            archive.writestr(f"{name}.npy", data)
    return file.getvalue()


SAME = {
    "plain": CSV,
    "tabs": CSV.replace(",", "\t"),
    "aligned": "\t" + CSV.replace(",", " \t ").replace("\n", "\n  ").replace(" \t ", "   ", 1),
    "spaces after commas": CSV.replace(",", ", "),
    "semicolons": SEMICOLONS,
    "semicolons and points": CSV.replace(",", ";"),
    "tabs and decimal commas": SEMICOLONS.replace(";", "\t"),
    "spaces and decimal commas": SEMICOLONS.replace(";", " "),
    "quoted decimal commas": '"' + SEMICOLONS.replace(";", '","').replace("\n", '"\n"')[:-1],
    "excel's hint": "sep=;\n" + SEMICOLONS,
    "title and header": 'Run 3, with n = 3,,\n,,\nb,"x, in\nmetres",x2\n' + CSV,
    "empty rows": CSV.replace("\n", "\n,,\n\n"),
    "margins": ",b,x,y,\n" + "".join(f",{line},,\n" for line in CSV.split()),
    "comments": "# 1,2,3\n% 4,5,6\n" + CSV.replace("-3\n", "-3 # the first\n"),
    "windows-1252": ("Größe €\r\n" + SEMICOLONS).encode("cp1252"),
    "markdown": f"```csv\n{CSV}```\n",
    "utf-16": CSV.replace(",", "\t").encode("utf-16"),
    "utf-8 mark": CSV.replace("-", "\N{MINUS SIGN}").encode("utf-8-sig"),
    "gzip": gzip.compress(CSV.encode()),
    "other spellings": "+4,-1.,-3E+00\n1/2,1.25e3,-0\n-9/4,.0,01",
    "npy": saved(np.save, np.array(ROWS, float)),
    "npy by columns": saved(np.save, np.asfortranarray(np.array(ROWS, ">f4"))),
    "npy in gzip": gzip.compress(saved(np.save, np.array(ROWS, np.float16))),
}


@pytest.mark.parametrize("name", SAME)
def test_spellings_of_one_table(name):
    assert rows_of(SAME[name], "ine") == ROWS


def test_seeded_tables_as_the_csv_module_writes_them():
    rng = random.Random(1)
    for _ in range(200):
        width, mark = rng.randint(2, 5), rng.choice(".,")
        cents = [[rng.randint(-(10**6), 10**6) for _ in range(width)] for _ in range(3)]
        quoting = rng.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
        writer = csv.writer(file := io.StringIO(), delimiter=rng.choice(",;\t"), quoting=quoting)
        writer.writerows([["A title"], [], [f"x{i}" for i in range(width)]][rng.randint(0, 3) :])
        writer.writerows([f"{x / 100:.2f}".replace(".", mark) for x in row] for row in cents)
        assert rows_of(file.getvalue(), "ine") == [[Fraction(x, 100) for x in row] for row in cents]


def test_each_form():
    assert rows_of("1 2 3", "Ab") == [[3, -1, -2]]
    assert rows_of("1 2 3", "scipy") == [[-3, -1, -2]]
    assert rows_of("1\n-2.5", "points") == [[1, 1], [1, Fraction(-5, 2)]]
    assert rows_of('x\n"1"\n"2"', "points") == rows_of("\t1\n 2", "points") == [[1, 1], [1, 2]]
    box = [(0, 0), (0, 3), (2, 0), (2, 3)]
    ine = text_of(saved(np.save, ConvexHull(box).equations), "scipy")
    assert ext_points(zerove("enumerate", "--feasible", "-", input=ine).stdout) == box


@pytest.mark.parametrize("command", [["lrs"], ["cddexec_gmp", "--rep"]])
def test_lrs_and_cdd_read_what_is_written(command):
    def run(text):
        return subprocess.check_output([tool(command[0]), *command[1:]], input=text, text=True)

    facets = ext_rows(run(text_of("x,y\n0,0\n0.5,0\n0,0.5\n0.1,0.1", "points")))
    assert sorted(facets) == [["0", "0", "1"], ["0", "1", "0"], ["1", "-2", "-2"]]
    assert ext_points(run(text_of("hull + y = 1\n0 <= y <= 1"))) == [(0, 1), (1, 0)]


def test_arrays_keep_every_bit():
    computed = [0.1, 5e-324, 1 / 3]
    assert rows_of(saved(np.save, [computed]), "ine") == [list(map(Fraction, computed))]
    assert rows_of(saved(np.save, np.array([[2**64 - 1, 1]], "u8")), "Ab") == [[1, 1 - 2**64]]
    assert rows_of(saved(np.save, [[True, False]]), "ine") == [[1, 0]]
    tiny = np.finfo(np.longdouble).eps
    [[x]] = [row[1:] for row in rows_of(saved(np.save, [[1 + tiny]]), "points")]
    assert x == 1 + Fraction(1, 2 ** np.finfo(np.longdouble).nmant)


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
@pytest.mark.parametrize("shape", [(600,), (600, 1), (1, 600)])
def test_an_archive_is_a_y_at_most_b(save, shape):
    data = saved(save, A=[[1, -2]] * 600, b=np.arange(600).reshape(shape) / 2)
    assert rows_of(data) == rows_of(data, "Ab") == [[Fraction(i, 2), -1, 2] for i in range(600)]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("2x + 3y = 1", [[1, -2, -3]]),
        ("x/2 <= 1 - y", [[1, "-1/2", -1]]),
        ("2 * (x - 1) ≥ −y·3;", [[-2, 2, 3]]),
        ("1/2x - -0.1 y => (x + y)/4", [[0, "1/4", "-3/20"]]),
        ("0 <= x <= 1e2", [[0, 1], [100, -1]]),
        ("x10 + 2x2 + 3x₁ + 4 w + 0 z == 0", [[0, -4, -3, -2, -1, 0]]),
        ("α[10] >= 2α[9]  # a note", [[0, -2, 1]]),
    ],
)
def test_equations(text, rows):
    assert rows_of(text) == [list(map(Fraction, row)) for row in rows]


def test_seeded_expressions_have_the_value_that_python_gives():
    rng = random.Random(2)

    def expression(depth):
        if not depth:
            return rng.choice(["x", "y", "-x", "3", "7"])
        a, b, k = expression(depth - 1), expression(rng.randrange(depth)), rng.randint(1, 9)
        return rng.choice([f"{a} + {b}", f"{a} - ({b})", f"{k}*(y + {a})", f"{a}/{k}", f"-{a}*{k}"])

    for _ in range(200):
        left, right = expression(4) + " + 0*x + 0*y", expression(3)
        [[b, p, q]] = rows_of(f"{left} >= {right}".replace("*(", "("))
        point = {
            "x": Fraction(rng.randint(1, 99)),
            "y": Fraction(rng.randint(1, 99)),
            "F": Fraction,
        }
        exact = "".join(f"F({c})" if c.isdigit() else c for c in f"{left} - ({right})")
        assert b + p * point["x"] + q * point["y"] == eval(exact, point)


@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_short_decimals_in_an_array_mean_what_they_do_in_text(dtype):
    table = np.array([[0.1, -2.7], [1e-7, 12.345]], dtype)
    np.save("t.npy", table)
    np.savez("t.npz", A=table[:, :1], b=table[:, 1], lb=[-np.inf])
    for name in ("t.npy", "t.npz"):
        command = ["convert", name, "--form", "Ab"]
        assert zerove(*command).stdout == text_of("0.1,-2.7\n1e-7,12.345", "Ab")
        binary = [[str(Fraction(b)), str(Fraction(-a))] for a, b in table.tolist()]
        assert ext_rows(zerove(*command, "--as-written").stdout) == binary
    assert rows_of(saved(np.savez, A=[[0.1]], b=[1 / 3])) == [[Fraction(1 / 3), -Fraction(0.1)]]


@pytest.mark.parametrize(
    "arrays",
    [
        {"A": [[1, 1, 0]], "b": [1], "Aeq": [[0, 1, 1]], "beq": [2], "lb": 0, "f": [1, 1, 1]},
        {"A_ub": [[1, 1, 0]], "b_ub": [1], "A_eq": [[0, 1, 1]], "b_eq": 2, "bounds": (0, np.inf)},
        {
            **{"Aineq": [[1, 1, 0]], "bineq": [1], "Aeq": [[0, 1, 1]], "beq": [2], "c": [1, 2, 3]},
            "bounds": np.array([(0, None), (0, 1), (None, 2)], float),
        },
    ],
)
def test_a_linear_program_keeps_its_equations_and_bounds(arrays):
    ine = text_of(saved(np.savez, **arrays))
    found = ext_points(zerove("enumerate", "--feasible", "-", input=ine).stdout)
    assert found == [(0, 0, 2), (0, 1, 1), (1, 0, 2)]


def test_an_archive_may_have_only_equations():
    text = text_of(saved(np.savez, A=[], b=[], Aeq=[[1, 2]], beq=[3]))
    assert "linearity 1 1\n" in text and ext_rows(text) == [["3", "-1", "-2"]]


@pytest.mark.parametrize(
    "text",
    [
        "3\n3\n0 0 1 \n0 2 1 \n2 0 1 \n",
        "3 vertices of polyhedron\n\nembedding dimension = 3\n\n 0 0 1\n 0 2 1\n 2 0 1\n",
    ],
)
def test_a_file_of_normaliz_is_never_read_with_its_constant_first(text):
    for command in ("count -", "facets -", "convert - --form ine"):
        said = refused(*command.split(), input=text)
        assert "Normaliz, which puts a constant" in said and "'begin'" not in said


def test_equations_become_linearity_only_beside_inequalities():
    assert "linearity" not in text_of("x = 1\ny = 2\nx = y")
    assert "\nlinearity 2 1 4\n" in text_of("x = 1\n0 <= y <= 2\nx = y")
    assert converted("b + x10 = x9 + A").notes == ["variables: A, b, x9, x10"]


@pytest.mark.parametrize("label", ["{}. ", "({}) ", "( {})", '"{}. '])
@pytest.mark.parametrize("items", [(1, 2, 3), (1, 2, 4), (5, 6, 7), (1, 1, 1)])
def test_the_numbers_of_a_list_are_never_taken_for_coefficients(label, items):
    lines = ["x + y <= 4", "x - y <= 1", "-x <= 0"]
    text = "\n".join(label.format(k) + line for k, line in zip(items, lines))
    with pytest.raises(FormatError, match=r"^f:2: the numbers that start the lines may be item"):
        converted(f"y >= 0\n{text}")


def test_a_first_coefficient_may_look_like_the_mark_of_a_list():
    assert rows_of("2. x <= 1\n3.0 x <= 1") == [[1, -2], [1, -3]]
    assert rows_of("- x <= 1\n-2x <= 1") == [[1, 1], [1, 2]]
    assert rows_of("- x <= 1") == [[1, 1]]


def test_the_bullets_of_a_list_are_never_taken_for_signs():
    with pytest.raises(FormatError, match=r"^f:2: the '-' that starts each line may be a bullet"):
        converted("# limits\n- x + y <= 4\n- x - y <= 1")


ONE = saved(np.save, [[1]])
BAD_TABLES = [
    ("", ": the file is empty"),
    ("# 1,2", ":1: the file has no rows"),
    ("x,y,b", ":1: no line is a row of numbers"),
    ("b,x,y\n1,2,\n3,4,", ":1: column 3: 'y' heads an empty cell"),
    ("1,2,3\n4,,6", ":2: column 2 is empty"),
    ("1,,3\n4,,6", ":1: column 2 is empty"),
    ("1,2,3\n4,5", ":2: the rows differ: column 3"),
    ("1,2,\n4,5,6", ":2: the rows differ"),
    ("1,2,3\n,5,6", ":2: column 1 is empty"),
    ("1,2,3\ntotal,5,6", ":2: column 1: 'total' is not a number"),
    ("a,1,2\nb,3,4", ":2: column 1: 'b' is not a number"),
    ("1,2,O\n4,5,6", ":1: column 3: 'O' is not a number"),
    ("1 2 O 4\n4 5 6", ":1: column 3: 'O' is not a number"),
    ("50%,20%\n4,5", ":1: column 1: '50%' is not a number"),
    ("1 000;2 000\n4;5", ":1: column 1: '1 000' has thousands separators"),
    ("nan nan\n4 5", ":1: column 1: 'nan' is not a number"),
    ("1,2\n#N/A,4", ":2: column 1: '#N/A' is not a number"),
    ("1,2\n#DIV/0!,4", ":2: column 1: '#DIV/0!' is not a number"),
    ("1,2\n3,inf", ":2: column 2: .*finite"),
    ("x,y\n1,5,2,5", ":1: this header has 2 names, and the rows have 4"),
    ("1\t1.250", ":1: column 2: '1.250' is ambiguous"),
    ("–1;–2\n3;4".encode("cp1252"), ":1: this line may be a row, but .* not UTF-8"),
    ("1\xa02\n3 4".encode("cp1252"), ":1: this line may be a row, but .* not UTF-8"),
    ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 5", ": .*Matrix Market"),
    ('"x" "y"\n"1" 5 6\n"2" 7 8', ":3: .*row.names=FALSE"),
    ("1;2\n3;1.234", ":2: column 2: '1.234' is ambiguous: write 1234, or 1.2340"),
    ('1,2\n3,"1,234"', ":2: column 2: '1,234' is ambiguous"),
    ("1\t2\n3\t1,234", ":2: column 2: '1,234' is ambiguous"),
    ("1;0,5\n3;1.234", ":2: column 2: '1.234' is ambiguous beside '0,5' in line 1"),
    ("1;2\n3;1.234,5", ":2: column 2: .*thousands separators"),
    ("1\n2", ": it has one column"),
    ("1 " * 502, ":1: .*500 dimensions"),
    ("1,2\n" + "1," * 2_000_001, ":2: .*2,000,000 cells"),
    ("1,1e100000", ":1: column 2: .*100,000 digits"),
    ("1,1e-100000", ":1: column 2: .*100,000 digits"),
    ("begin\n1 2 integer\n1 2\nend", ": .*an .ine or .ext already"),
    ("x = 1", ": .*drop --form"),
    (b"PK\x03\x04[Content_Types].xml", ": .*save the table in it as CSV"),
    (gzip.compress(CSV.encode())[:-4], r":\d: .*cut short"),
    (saved(np.save, [[1, np.nan]]), r": entry \[0, 1\] is nan"),
    (saved(np.save, [1, 2]), r": .*shape \(2,\)"),
    (saved(np.save, [[1j, 2]]), ": .*not complex128"),
    (saved(np.save, [[Fraction(1), 2]]), ": .*not object"),
    (declared((10**15, 3)), ": .*1,000,000 rows"),
    (declared((1, 10**15)), ": .*limit"),
    (declared((10**6, 21)), ": .*20,000,000 entries"),
    (declared((10**6, 20)), ": .*cut short"),
    (declared((-1, 2)), ": .*no table"),
    (ONE + ONE, ": .*more data after it"),
    (ONE[:20], ": .*header is damaged"),
]
BAD_WITHOUT_FORM = [
    (CSV, ": .*--form ine .*--form Ab .*--form scipy .*--form points"),
    (ONE, ": say what a row is"),
    (saved(np.savez, [[1]]), ": 'arr_0': zerove does not know"),
    (saved(np.savez, A=[[1]], b=[1], integrality=[1]), ": 'integrality': zerove does not know"),
    (saved(np.savez, A=[[1]], b=[1], Aeq=[[1]]), ": it needs just the pair Aeq and beq"),
    (saved(np.savez, A=[[1]], b=[1], A_ub=[[1]], b_ub=[1]), ": it needs just the pair A and b"),
    (saved(np.savez, A=[[1]], b=[1], Aeq=[[1, 1]], beq=[1]), ": the inequalities have 1 var"),
    (saved(np.savez, A_ub=[[1]], b_ub=[1], c=[1]), ": .*SciPy assumes y >= 0"),
    (saved(np.savez, A=[[1]], b=[1], bounds=(0, None)), ": 'bounds': .*write -np.inf or np.inf"),
    (saved(np.savez, A=[[1]], b=[1], bounds=(0, 1, 2)), ": bounds has shape"),
    (saved(np.savez, A=[[1]], b=[1], lb=[np.inf]), ": 'lb': .*finite"),
    (saved(np.savez, A=[[1, 1]], b=[1], lb=[0]), ": lb has shape"),
    (saved(np.savez, lb=[0]), ": it has no constraints"),
    ("xä + xö = 1".encode("cp1252"), ":1: .*not UTF-8"),
    *[(f"x = {x}", ":1: .*looks like a number") for x in ("sqrt2", "2Sqrt[3]", "cos30", "ln2")],
    (saved(np.savez, A=[[1], [2]], b=[1]), ": A has 2 rows"),
    (saved(np.savez, A=[[1]] * 4, b=[[1, 2], [3, 4]]), ": A has 4 rows"),
    (saved(np.savez, A=[[None]], b=[1]), ": 'A': .*not object"),
    (saved(np.savez, A=[[1]], b=[1])[:-30], ": .*damaged"),
    (zipped(A=declared((10**9, 9)), b=ONE), ": 'A': .*1,000,000 rows"),
    (zipped(A=ONE + bytes(10**7), b=ONE), ": 'A': .*more data"),
    (zipped(A=b"\x93NUMPY\x02\x00\xff\xff\xff\xff" + bytes(10**6), b=ONE), ": 'A': .*header"),
    (zipped(zipfile.ZIP_BZIP2, A=ONE, b=ONE), ": 'A': .*not compressed as np.savez"),
    ("x = 1\n2x + y", ":2: this line has no '='"),
    ("x y = 1", ":1: 'x' times 'y' is not linear"),
    ("1/x = 1", ":1: division by 'x'"),
    ("x/(1 - 1) = 1", ":1: division by zero"),
    ("x^2 = 1", ":1: .*powers"),
    ("x² = 1", ":1: .*powers"),
    ("x = exp(2)", ":1: the only functions are sqrt, cos, sin and tan"),
    ("x = 2pi", ":1: pi is not algebraic"),
    ("x < 1", ":1: .*write '<='"),
    ("x != 1", ":1: .*not '!='"),
    ("1,5x = 1", ":1: .*decimals with a point"),
    ("1 000x = 1", ":1: .*not '000'"),
    ("(x = 1", r":1: expected '\)'"),
    ("x =", ":1: .*the end of the line"),
    ("1 = 1", ":1: .*no variable"),
    ("x + y = 1\nxy = 2", ":2: 'xy' looks like a product"),
    ("e1 = 0\n2e1 + e2 = 1", ":2: '2e1' is ambiguous"),
    ("x = __import__('os').getpid()", ":1: expected a number or a variable"),
    ("(" * 5000 + "x = 1", ":1: .*nest too deeply"),
    ("1e99999 * 1e99999 x = 1", ":1: .*100,000 digits"),
    ("\n".join(f"x{i} = 0" for i in range(501)), ":501: .*500 dimensions"),
]
BAD = [(*case, "ine") for case in BAD_TABLES] + [(*case, None) for case in BAD_WITHOUT_FORM]


@pytest.mark.parametrize(("data", "message", "form"), BAD, ids=range(len(BAD)))
def test_refusals_give_the_place_and_the_cause(data, message, form):
    with pytest.raises(FormatError, match=f"^f{message}"):
        converted(data, form)


def test_limits_are_reached_but_not_passed(monkeypatch):
    assert len(rows_of("1," * 500, "points")[0]) == 501
    longest = "7" * 100_000 + "/1" + "0" * 99_999
    assert ext_rows(text_of(f"1,{longest}", "ine")) == [["1", longest]]
    with pytest.raises(FormatError, match="500 dimensions"):
        converted("1," * 501, "points")
    monkeypatch.setattr(limits, "ROWS", 2)
    for data, form in [(CSV, "ine"), ("x = 1\n" * 3, None)]:
        with pytest.raises(FormatError, match=r"^f:3: .*2 rows"):
            converted(data, form)


def test_a_mutated_file_is_read_or_cleanly_refused():
    rng = random.Random(3)
    samples = [(data, "Ab") for data in SAME.values()]
    samples += [((EXAMPLES / "triangle.txt").read_text(), None)] * 8
    samples += [(saved(save, A=[[1]], b=[1]), None) for save in (np.savez, np.savez_compressed)] * 4
    for _ in range(2000):
        data, form = rng.choice(samples)
        data = bytearray(data if isinstance(data, bytes) else data.encode())
        for _ in range(rng.randint(1, 3)):
            data[rng.randrange(len(data))] = rng.choice(b'0.,;"\t\n\r\0 #/e(=-x\xff')
        try:
            assert rows_of(bytes(data), form)
        except FormatError as error:
            assert str(error).startswith("f:") and str(error).isprintable()


def test_the_output_is_whole_or_absent_and_never_the_input():
    Path("table").write_text(CSV)
    assert "overwrite the input" in refused("convert", "table", "--form", "ine", "-o", "table")
    assert "-:4:" in refused("convert", "-", "--form", "ine", "-o", "t.ine", input=CSV + "1,x,2")
    assert files() == ["table"] and Path("table").read_text() == CSV


@pytest.mark.parametrize(
    "data",
    [CSV.encode(), SAME["npy in gzip"], saved(np.savez, A=[[1]], b=[1]), b"2 * x = 1"],
    ids=["table", "npy", "npz", "equations"],
)
def test_other_commands_give_the_line_that_reads_it(data):
    Path("my data").write_bytes(data)
    line = refused("count", "my data").partition("run: zerove ")[2]
    done = zerove(*shlex.split(line.replace("FORM", "Ab")))
    assert done.stdout.startswith("H-representation")


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("a,b\n1kg,2kg\n1,2\n", ":2: column 1: '1kg' is not a number"),
        ("N/A,N/A\n1,2\n", ":1: column 1: 'N/A' is not a number"),
        ("1.234,5;2\n1;2\n", "thousands separators"),
        ("2024\na,b\n1,2\n", "if line 1 is a title"),
    ],
)
def test_a_first_row_is_never_dropped_as_a_title(table, cause):
    assert cause in refused("convert", "-", "--form", "Ab", input=table)


def test_a_misleading_suffix_is_refused():
    points = ["convert", "-", "--form", "points", "-o"]
    assert refused(*points, "p.ine", input="1 2\n").endswith("end the name in .ext")
    assert "does not compress" in refused("generate", "cube", "-o", "c.ine.gz")
    assert zerove(*points, "p.ext", input="1 2\n").stderr == ""
    assert files() == ["p.ext"]


def test_hyperplanes_as_columns():
    table = np.random.default_rng(0).integers(2, 99, (700, 3))  # It has more rows than dimensions.
    np.savetxt("t.csv", table.T, fmt="%d", delimiter=",")
    np.save("t.npy", table.T)
    np.savez("t.npz", A=table[:, :2].T, b=table[:, 2])
    expected = [[str(b), str(-x), str(-y)] for x, y, b in table]
    for name in ("t.csv", "t.npy", "t.npz"):
        assert ext_rows(zerove("convert", name, "--form", "Ab", "--transpose").stdout) == expected
        assert "500 dimensions" in refused("convert", name, "--form", "Ab")
    points = zerove("convert", "-", "--form", "points", "--transpose", input="5 6 7\n8 9 1\n")
    assert ext_points(points.stdout) == [(5, 8), (6, 9), (7, 1)]
    np.savetxt("tall.csv", table, fmt="%d")
    assert "500 dimensions" in refused("convert", "tall.csv", "--form", "Ab", "--transpose")
    assert "--transpose" in refused("convert", EXAMPLES / "triangle.txt", "--transpose")
