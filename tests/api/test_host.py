"""zerove inside another program, and on a machine with limits."""

import os
import platform
import resource
import subprocess
import sys
from pathlib import Path

import pytest

from support import generated, zerove
from zerove._support import machine

# Each setting is made through the C library, in a process of its own. `state` shows it in effect.
HOST = """
import ctypes, ctypes.util, platform, random, sys
import numpy as np
import zerove
from zerove import Arrangement, relu

libm, is_x86 = ctypes.CDLL(ctypes.util.find_library("m")), platform.machine() == "x86_64"
rng = random.Random(0)
planes = Arrangement([[rng.randint(-5, 5) for _ in range(4)] for _ in range(14)])
many = Arrangement([[rng.randint(-9, 9) for _ in range(4)] for _ in range(70)])
doubles = Arrangement([[rng.random() - 0.4 for _ in range(4)] for _ in range(30)])
tiny, tiny32 = np.array([[1e-310, 1]]), np.array([[1e-40, 1]], dtype=np.float32)
tiny_list, one, small = tiny.tolist(), 1.0, 1e-300

def state():
    values = (one / 10, -one / 10, one / 3, small / 1e10)
    return np.array(values).tobytes()

def answers():
    yield zerove.count(planes), list(zerove.incidences(planes)), zerove.count_regions(planes)
    for each in (many, doubles, Arrangement([[1, 10**310], [3, -(10**320)]])):
        yield zerove.vertex_array(each, jobs=3).tobytes()
    yield list(zerove.regions(planes)), zerove.polyhedron(doubles), zerove.facets(doubles.rows)
    yield [Arrangement(rows).rows for rows in (tiny, tiny32, tiny_list, [list(tiny32[0])])]
    yield list(relu.vertices([(tiny32[:, :1], tiny32[0, 1:]), ([[1]], [0])]))
    before = state()
    for _ in zip(range(20_000), zerove.vertices(many, jobs=2)):
        assert state() == before

expected, default = list(answers()), state()
if sys.argv[1] == "flush":
    environment = (ctypes.c_uint32 * 8)()
    libm.fegetenv(environment)
    environment[7 if is_x86 else 0] |= 0x8040 if is_x86 else 1 << 24
    libm.fesetenv(environment)
else:
    libm.fesetround(int(sys.argv[1]) << (10 if is_x86 else 22))
changed = state()
assert changed != default
assert list(answers()) == expected
assert state() == changed
"""


def run(program, *arguments):
    subprocess.run([sys.executable, "-c", program, *arguments], check=True, timeout=120)


on_linux = pytest.mark.skipif(platform.system() != "Linux", reason="it uses Linux's interfaces")


@on_linux
@pytest.mark.parametrize("setting", ["1", "2", "3", "flush"])
def test_the_hosts_floating_point_changes_nothing_and_is_given_back(setting):
    run(HOST, setting)


SET_BEFORE_THE_IMPORT = """
import ctypes, ctypes.util, platform, sys
from fractions import Fraction
import numpy as np

epsilon = Fraction(float(np.float32(1e-5)))
libm = ctypes.CDLL(ctypes.util.find_library("m"))
libm.fesetround(int(sys.argv[1]) << (10 if platform.machine() == "x86_64" else 22))
from zerove import relu

# With the right epsilon, this batch norm divides by 2.
state = {"0.weight": [[1]], "1.running_mean": [0], "1.running_var": [4 - epsilon]}
assert relu.Network(state).evaluate([1]) == (Fraction(1, 2),)
"""


@on_linux
@pytest.mark.parametrize("mode", ["1", "2", "3"])
def test_a_rounding_mode_that_is_set_before_the_import(mode):
    run(SET_BEFORE_THE_IMPORT, mode)


ALLOCATOR = """
import ctypes, ctypes.util, sys
gmp, libc = ctypes.CDLL(ctypes.util.find_library("gmp")), ctypes.CDLL(None)

def allocator():
    functions = [ctypes.c_void_p() for _ in range(3)]
    gmp.__gmp_get_memory_functions(*map(ctypes.byref, functions))
    return [function.value for function in functions]

has_its_own = sys.argv[1] == "own"
if has_its_own:
    gmp.__gmp_set_memory_functions(libc.malloc, None, libc.free)
before = allocator()
import zerove
assert (allocator() == before) == has_its_own
assert zerove.count(zerove.Arrangement([[10**50, 1, 3], [1, 10**60, 2], [5, 1, 1]])) == 3
"""


@on_linux
@pytest.mark.parametrize("allocator", ["own", "default"])
def test_only_gmps_default_allocator_is_replaced(allocator):
    if "zerove.libs/libgmp" in Path("/proc/self/maps").read_text():
        pytest.skip("a wheel has a GMP of its own, which the host's settings do not reach")
    run(ALLOCATOR, allocator)


# It starts an iterator and forks three times. One child reads on, one drops the iterator, and one
# just exits. Each child also searches afresh, and the parent must still get every row.
FORKS = """
import gc, os, random, signal, sys
import zerove
from zerove import Arrangement, relu
from zerove._support import child

rng = random.Random(0)

def rows(count, width):
    return [[rng.randint(-99, 99) for _ in range(width)] for _ in range(count)]

planes, few = Arrangement(rows(60, 4)), Arrangement(rows(5, 3))
lines = Arrangement(rows(150, 3))
mirrored = Arrangement([[b, sign * x, y] for b, x, y in rows(120, 3) for sign in (1, -1)])
cube = Arrangement([[1, *(s * (i == j) for j in range(13))] for i in range(13) for s in (1, -1)])
network = [(rows(150, 2), rows(1, 150)[0]), (rows(1, 150), [0])]

found = eval(sys.argv[1])
first = next(found)
for action in ("read", "drop", "exit"):
    if pid := os.fork():
        assert os.waitpid(pid, 0)[1] == 0, action
        continue
    signal.alarm(100)  # A child that hangs must not outlive the test.
    if action == "read":
        try:
            list(found)
        except RuntimeError as error:
            assert "started before fork()" in str(error)
        else:
            sys.exit("the child read the parent's iterator")
    elif action == "drop":
        del found
        gc.collect()
    assert next(eval(sys.argv[1])) == first
    sys.exit()
assert [first, *found] == list(eval(sys.argv[1]))
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    "iterator",
    [
        "zerove.vertices(planes, jobs=3)",
        "zerove.vertices(few, jobs=1)",
        "zerove.incidences(planes, jobs=3)",
        "zerove.orbits(mirrored, jobs=3)",
        "zerove.regions(lines, jobs=3)",
        "zerove.edges(lines, jobs=3)",
        "zerove.vertices(cube, feasible=True, jobs=3)",
        "zerove.vertices(cube, feasible=True, algo='cut', jobs=3)",
        "relu.vertices(network, jobs=3)",
        "zerove.vertices(few, algo='cdd')",
        "child.stream(range, 20_000)",  # This helper is still at work when the children end.
    ],
)
def test_a_forked_child_cannot_read_a_started_iterator_and_does_it_no_harm(iterator):
    run(FORKS, iterator)


def fake_process(monkeypatch, cgroup, mounts, files):
    root = Path("a root").resolve()
    escaped = str(root).replace(" ", r"\040")
    mountinfo = "".join(
        f"30 20 0:25 {shown} {escaped}/{folder} rw shared:4 - {kind} cgroup {options}\n"
        for shown, folder, kind, options in mounts
    )
    for name, text in {"self/cgroup": cgroup, "self/mountinfo": mountinfo, **files}.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text + "\n")
    monkeypatch.setattr(machine, "PROCESS", root / "self")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)


VERSION_2 = [("/", "v2", "cgroup2", "rw")]
VERSION_1 = [
    ("/docker/a", "cpu", "cgroup", "rw,cpu,cpuacct"),
    ("/other", "elsewhere", "cgroup", "rw,memory"),
    ("/", "memory", "cgroup", "rw,memory"),
]
GROUPS_1 = "4:cpu,cpuacct:/docker/a\n3:memory:/slurm/job\n0::/"
ALL_MEMORY = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGESIZE")


@pytest.mark.parametrize(
    ("cgroup", "mounts", "files", "cores", "memory"),
    [
        ("0::/", VERSION_2, {"v2/cpu.max": "250000 100000", "v2/memory.max": "4096"}, 3, 4096),
        ("0::/", VERSION_2, {"v2/cpu.max": "max 100000", "v2/memory.max": "max"}, 64, ALL_MEMORY),
        (
            "0::/job/step",
            VERSION_2,
            {
                "v2/job/cpu.max": "5000 10000",
                "v2/job/step/cpu.max": "800000 100000",
                "v2/job/memory.max": "5000",
                "v2/job/step/memory.max": "9000",
                "v2/other/memory.max": "1000",
            },
            1,
            5000,
        ),
        (
            GROUPS_1,
            VERSION_1,
            {
                "cpu/cpu.cfs_quota_us": "400000",
                "cpu/cpu.cfs_period_us": "100000",
                "memory/slurm/job/memory.limit_in_bytes": "8192",
                "elsewhere/memory.limit_in_bytes": "1024",
            },
            4,
            8192,
        ),
        (
            GROUPS_1,
            VERSION_1,
            {
                "cpu/cpu.cfs_quota_us": "-1",
                "cpu/cpu.cfs_period_us": "100000",
                "memory/memory.limit_in_bytes": "9223372036854771712",
            },
            64,
            ALL_MEMORY,
        ),
        ("", [], {}, 64, ALL_MEMORY),
    ],
)
def test_the_limits_of_a_cgroup(monkeypatch, cgroup, mounts, files, cores, memory):
    fake_process(monkeypatch, cgroup, mounts, files)
    assert (machine.cores(), machine.memory()) == (cores, memory)


SMALL_CGROUP = """
import os
sysconf = os.sysconf
os.sysconf = lambda name: 2**27 // sysconf("SC_PAGESIZE") if "PHYS" in name else sysconf(name)
import zerove
from zerove._geometry import families
try:
    zerove.count(zerove.Arrangement(families.cube(22)), feasible=True, algo="cut")
except MemoryError:
    pass
else:
    raise SystemExit("the cutter went past the limit")
"""


def test_the_cutter_stops_within_the_memory_that_the_process_has():
    run(SMALL_CGROUP)


@pytest.mark.slow
@on_linux
@pytest.mark.under_a_limit
def test_many_threads_in_little_address_space():
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))

    ine = generated("random", "-d", 4, "-n", 50)
    expected = zerove("enumerate", ine).stdout
    for _ in range(5):
        assert zerove("enumerate", ine, "-j", 64, preexec_fn=limit).stdout == expected
    assert '"jobs": 6' in zerove("info", ine, "--json", "-j", 64, preexec_fn=limit).stdout
