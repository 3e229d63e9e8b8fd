"""Small inputs that could take gigabytes or hours. Each is answered, or refused for its cause."""

import gzip
import io
import resource
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

import zerove as library
from support import refused, zerove
from zerove import Arrangement, InputError
from zerove._geometry import integral
from zerove_formats.convert import convert
from zerove_formats.errors import FormatError

IMPLIED, SKIPPED = "limit of 2,000,000 digits in all", "limit of 100,000 lines"
COMMON, CLEARED = "limit of 30,000 digits", "limit of 200,000,000 digits in all"
ONE_ROW = "begin\n1 2 rational\n1 1\nend\n"


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (600 << 20, 600 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


def ine(words, head=""):
    return f"{head}begin\n{len(words)} 2 real\n" + "".join(f"1 {x}\n" for x in words) + "end\n"


def of_rows(rows):
    lines = "".join(" ".join(map(str, row)) + "\n" for row in rows)
    return f"begin\n{len(rows)} {len(rows[0])} real\n{lines}end\n"


def unit_fractions(count, digits):
    return [Fraction(1, 10**digits + k) for k in range(count)]


def bomb(head, unit):
    """A gzip of the head, and then of two gigabytes of the unit."""
    block = gzip.compress(unit.encode() * (2**20 // len(unit)))
    return gzip.compress(head.encode()) + block * 2048


def read(data):
    return library.read(io.BytesIO(data.encode() if isinstance(data, str) else data))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces these limits")
@pytest.mark.under_a_limit
class TestUnderACapOnMemoryAndTime:
    @pytest.mark.parametrize(
        ("command", "content", "cause"),
        [
            ("count", lambda: ine(["1e99999"] * 100_000).encode(), IMPLIED),
            ("count", lambda: ine(["(1e99999+1)^(1/64)"]).encode(), "a root has 166,094 bits"),
            ("count", lambda: bomb("", "a title\n"), f"no 'begin' line comes within the {SKIPPED}"),
            ("facets", lambda: bomb("V-representation begin 1 2 real\n", "* so\n"), SKIPPED),
            ("facets", lambda: ine(["1e999999999"], "V-representation\n").encode(), "100,000 dig"),
            ("count", lambda: of_rows([unit_fractions(501, 2000)]).encode(), COMMON),
            ("count", lambda: of_rows([["1e-9999", *range(500)]] * 200).encode(), CLEARED),
        ],
        ids=["exponents", "root", "titles", "comments", "in a result", "denominators", "scaling"],
    )
    def test_refusals(self, command, content, cause):
        Path("input").write_bytes(content())
        assert cause in refused(command, "input", preexec_fn=capped)

    def test_a_high_root_of_a_decimal(self):
        Path("input").write_text(ine(["1.2345678901234567^(1/64)"]))
        done = zerove("enumerate", "input", "--float", "--format", "csv", preexec_fn=capped)
        assert float(done.stdout.split()[1]) == pytest.approx(-(1.2345678901234567 ** (-1 / 64)))


@pytest.mark.parametrize(
    ("head", "unit", "cause"),
    [
        ("", "\n", SKIPPED),
        ("", "nonnegative ", SKIPPED),
        (ONE_ROW, "a" * 1000 + "\n", SKIPPED),
        ("linearity 99999999 ", "1 ", "limit of 1,000,000 rows"),
    ],
    ids=["blank", "keywords", "options", "linearity"],
)
def test_endless_text_without_rows(head, unit, cause):
    with pytest.raises(InputError, match=cause):
        read(bomb(head, unit))


@pytest.mark.parametrize(
    ("content", "form", "cause"),
    [
        (lambda: b"1,1e-99999\n" * 1000, "ine", IMPLIED),
        (lambda: b"x = 1" + b"*1e9999/1e9999" * 1000, None, IMPLIED),
        (lambda: b"y = x" + b"+x" * 10**6, None, "limit of 100,000 numbers, names and signs"),
        (lambda: bomb("1,2\n", "#" * 1000 + "\n"), "ine", SKIPPED),
        (lambda: bomb("1,2\n", ",\n"), "ine", SKIPPED),
        (lambda: b"DIM = 1\nCONV_SECTION\n" + b"1e99999\n" * 1000, None, IMPLIED),
        (lambda: bomb("DIM = 1\nCOMMENT\n", "a" * 1000 + "\n"), None, SKIPPED),
        (lambda: b"amb_space 500\ncone 1 sparse 1..500:1e99999;", None, IMPLIED),
        (lambda: bomb("amb_space 1\n/*\n", "a" * 1000 + "\n"), None, SKIPPED),
    ],
    ids=[
        "cells",
        "products",
        "terms",
        "comments",
        "empty rows",
        "ieq",
        "ieq text",
        "in",
        "in text",
    ],
)
def test_what_convert_reads(content, form, cause):
    with pytest.raises(FormatError, match=cause):
        convert(io.BytesIO(content()), "input", form)


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("1e99999", IMPLIED),
        ("(9^1000)^100", IMPLIED),
        (Decimal("1e-99999"), IMPLIED),
        (Decimal("1e999999999"), "limit of 100,000 digits"),
    ],
)
def test_the_values_of_python(value, cause):
    with pytest.raises(InputError, match=cause):
        Arrangement([[value, 1]] * 1000)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        # The reader refuses these powers, and so does not come to the word after them.
        ([*[f"((1+sqrt(2))^1000)^200+{k}" for k in range(100)], "x"], IMPLIED),
        ([f"((1+sqrt(2))^1000)^5+{k}" for k in range(1000)], IMPLIED),
        (["cos(pi/17)+sqrt(1e500+1)"], "once its denominator is cleared, a root has"),
        (["cos(pi/59)+sqrt(1000000007)"], "written in the field's generator, a root has"),
    ],
    ids=["long powers", "many powers", "root", "field"],
)
def test_long_algebraic_numbers(words, cause):
    with pytest.raises(InputError, match=cause):
        read(ine(words))


def test_denominators_in_python():
    with pytest.raises(InputError, match=f"row 2 of the arrangement: .* {COMMON}"):
        Arrangement([[1] * 50, unit_fractions(50, 2000)])
    with pytest.raises(InputError, match=CLEARED):
        Arrangement([[Fraction(1, 10**9999), *range(500)]] * 200)


def test_rows_with_many_denominators_are_scaled_to_coprime_integers():
    rows = [[Fraction(6, 35), Fraction(-10, 21), 0, 4], [Fraction(0), 0], [Fraction(-4, 9), 2]]
    assert list(map(integral, rows)) == [(9, -25, 0, 210), (0, 0), (-2, 9)]


def test_options():
    with pytest.raises(InputError, match=IMPLIED):
        library.count(Arrangement([[1] * 31]), box=[("-1e99999", "1e99999")] * 30)
    with pytest.raises(InputError, match="limit of 1,000 digits"):
        Arrangement([[1, 1]]).rationalized("1e-99999")


def test_what_users_bring_is_within_the_limits():
    assert len(read(ine(["1.2345678901234567e-324"] * 16_000)).rows) == 16_000
    assert read(ine(["1e99999"] * 20)).rows[-1] == (1, 10**99999)
    assert len(read(of_rows([unit_fractions(501, 9)] * 20)).rows) == 20
    assert len(read(of_rows([["1e-50000", "3e-50000", "7e-49999"]] * 10)).rows) == 10
    assert len(read(ine(["((1+sqrt(5))/2)^1000"] * 5000)).rows) == 5000
    assert read(ine(["sqrt(1e99998)"])).rows == ((1, 10**49999),)
    assert Arrangement([[Decimal("1.5e-5000"), 1]]).rows[0][0] == Fraction(15, 10**5001)
    commented = ine([f"{k}\n# a\n# b\n# c" for k in range(35_000)])
    assert len(read(commented).rows) == 35_000
    spreadsheet = b"1,2,3\n" + b",,\n" * 2**20 + b"4,5,6\n"
    assert convert(io.BytesIO(spreadsheet), "input", "ine").rows == [[1, 2, 3], [4, 5, 6]]


def test_lines_are_still_numbered_after_blank_ones():
    with pytest.raises(InputError, match=r":1004: 'x' is not"):
        read("begin\n" + " \n\n" * 500 + "2 2 real\n1 1\n1 x\nend\n")
    with pytest.raises(FormatError, match=r":1003: column 2"):
        convert(io.BytesIO(b"1,2\n3,4\n" + b",\n\n" * 500 + b"5,x\n"), "input", "ine")
