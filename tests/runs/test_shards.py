from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support import ROOT, ext_points, ext_rows, generated, oracle, refused, write_ine, zerove
from support.results import result_of
from support.strategies import arrangements
from zerove import Arrangement
from zerove._geometry import families, fractions
from zerove._runs import Shard


def shards(arrangement, total):
    return [result_of(arrangement, shard=Shard(k + 1, total)) for k in range(total)]


def parts(ine, total, *options, stem="part"):
    for k in range(1, total + 1):
        zerove("enumerate", ine, "--shard", f"{k}/{total}", "-o", f"{stem}-{k}.ext", *options)
    return [f"{stem}-{k}.ext" for k in range(1, total + 1)]


@given(arrangements(), st.integers(1, 5))
def test_shards_are_disjoint_and_complete(case, total):
    d, rows = case
    points = [p for shard in shards(Arrangement(rows, dimension=d), total) for p in shard.points()]
    assert sorted(fractions(p.homogeneous) for p in points) == oracle.vertices(rows, d)


@pytest.mark.parametrize(
    "family", [("random", 4, 60), ("random", 2, 1000), ("cube", 16), ("catalan", 6)]
)
def test_shards_are_balanced(family):
    sizes = [shard.count() for shard in shards(families.generate(*family)[0], 8)]
    assert max(sizes) * 8 < 1.2 * sum(sizes)


def test_merge_and_count():
    ine = generated("shi", "-d", 4)
    names = parts(ine, 3)
    merged, whole = zerove("merge", *names[::-1]).stdout, zerove("enumerate", ine).stdout
    assert sorted(merged.splitlines()) == sorted(whole.splitlines())
    assert int(zerove("count", ine, "--shard", "2/3").stdout) == len(
        ext_rows(Path(names[1]).read_text())
    )


@pytest.mark.parametrize("low", [1, -1])  # a polyhedron with rays and a line, and an empty one
def test_merge_keeps_rays_and_lines_once(low):
    ine = write_ine(
        [[0, 1, 0, 0, 0], [0, 0, 1, 0, 0], [0, 0, 0, 1, 0], [-1, 1, 1, 1, 0], [low, 0, 0, -1, 0]]
    )
    zerove("merge", *parts(ine, 3, "--feasible"), "-o", "all.ext")
    whole = zerove("enumerate", ine, "--feasible").stdout
    assert sorted(Path("all.ext").read_text().splitlines()) == sorted(whole.splitlines())
    zerove("verify", ine, "all.ext", "--feasible")


@pytest.mark.slow
def test_merge_refuses_what_is_not_the_whole():
    ine = generated("random", "-n", 30)
    first, second = parts(ine, 2)

    def cause(*names):
        return refused("merge", *names, "-o", "all.ext")

    assert "missing: 2" in cause(first)
    assert "repeated" in cause(first, second, first)
    assert "foreign" in cause(first, parts(generated("random", "-n", 31), 2, stem="other")[1])
    assert "foreign" in cause(first, parts(ine, 2, "--float", stem="other")[1])
    assert "partial" in cause(first, parts(ine, 2, "--limit", 3, stem="other")[1])
    zerove("enumerate", ine, "-o", "plain.ext")
    assert "without --shard" in cause("plain.ext")
    assert "overwrite the input" in refused("merge", first, second, "-o", first)
    assert "csv" in refused("merge", first, second, "-o", "all.csv")
    lines = Path(second).read_text().splitlines(keepends=True)
    for damaged in (lines[:-5], lines[:9] + lines[10:]):
        Path(second).write_text("".join(damaged))
        assert "partial" in cause(first, second)
    assert not list(Path().glob("all.*"))


def test_shards_of_version_1_merge_also_with_new_ones():
    stored = ROOT / "tests/stored/v1"
    zerove("enumerate", stored / "input.ine", "--shard", "3/3", "-o", "3.ext")
    merged = zerove("merge", stored / "1-of-3.ext", stored / "2-of-3.ext", "3.ext").stdout
    assert ext_points(merged) == ext_points(zerove("enumerate", stored / "input.ine").stdout)


@pytest.mark.parametrize(
    ("family", "cuts", "vertices"),
    [
        (("random", 4, 40), "4466a315ba4884eb", 30446),
        (("catalan", 5), "b7c13a5d78751b0b", 1583),
        (("cube", 12), "af4712be140507c3", 1376),
    ],
)
def test_shards_are_cut_as_in_version_1(family, cuts, vertices):
    """Stored checkpoints and parts depend on these cuts. To change them needs a migration."""
    second = shards(families.generate(*family)[0], 3)[1]
    assert (second.description.part.cuts, second.count()) == (cuts, vertices)


@pytest.mark.parametrize("command", ["enumerate", "count"])
def test_merge_takes_parts_that_were_saved_again(command):
    ine, names = generated("random", "-d", 4, "-n", 44), [f"part-{k}" for k in (1, 2, 3)]
    for k, name in enumerate(names, 1):
        zerove(command, ine, "--shard", f"{k}/3", "-o", name)
    expected = zerove("merge", *names).stdout
    for name, encoding, ending in zip(
        names, ["ascii", "utf-8-sig", "utf-16"], ["\r\n", "\n", "\r\n"]
    ):
        text = Path(name).read_text()
        Path(name).write_text(
            text.rstrip() if ending == "\n" else text + "\n", encoding, None, ending
        )
    assert zerove("merge", *names).stdout == expected


def test_merge_refuses_a_part_with_another_inside_it():
    [name] = parts(generated("cube"), 1)
    Path(name).write_text(Path(name).read_text() * 2)
    assert "damaged" in refused("merge", name, "-o", "all.ext")


def test_merge_takes_a_part_with_spaces_at_its_line_ends():
    [name] = parts(generated("cube"), 1)
    expected = zerove("merge", name).stdout
    Path(name).write_text(Path(name).read_text().replace("\n", " \t\n"))
    assert zerove("merge", name).stdout == expected


def test_a_shard_without_a_vertex_still_has_the_lines():
    command = ["enumerate", write_ine([[-1, 1, 0]]), "--feasible", "--format", "csv", "--shard"]
    texts = [zerove(*command, f"{k}/2").stdout for k in (1, 2)]
    assert [text.count("line,0,1\n") for text in texts] == [1, 1]
    assert sorted(text.count("vertex,1,0\n") for text in texts) == [0, 1]


def test_a_part_with_a_long_run_of_spaces_or_of_digits():
    [name] = parts(write_ine([[0, 1, 0], [-2, 0, 1]]), 1)
    text = Path(name).read_text()
    Path(name).write_text(text.replace("1 0 2\n", f"1 0{' ' * 500_000}2 \n"))
    assert zerove("merge", name).stdout.splitlines()[3].split() == ["1", "0", "2"]
    Path(name).write_text(text.replace("version=2", f"version={'9' * 5000}"))
    assert "is damaged" in refused("merge", name)
