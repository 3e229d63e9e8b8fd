"""The benchmarks and their targets. `bench.py [SECTION...]` prints Markdown tables.

Run nothing else meanwhile. The exit code is 1 if an exact count differs. Misses are marked.
"""

import os
import platform
import sys
import tempfile
from contextlib import chdir
from importlib.metadata import version

import arrangements
import library
import scaling
from algebraic import algebraic
from best_region import best_region
from f_vectors import f_vectors
from faces import faces
from flats import flats
from inputs import ROOT
from networks import networks
from polyhedron_costs import polyhedron_costs
from polyhedron_jobs import hulls, polyhedron_jobs
from polyhedron_orbits import polyhedron_orbits
from polytopes import polytopes
from ranges import ranges
from region_maps import region_maps
from regions import high_dimensions, regions
from release import last_release
from reverse_search import reverse_search
from sets import linear_programs, set_operations
from shapes import shapes
from symmetry import symmetry
from vector_paths import vector_paths
from zerove import _kernel

SECTIONS = {
    "numpy": arrangements.against_numpy,
    "doubles": arrangements.as_doubles,
    "digits": arrangements.long_numbers,
    "exact": arrangements.against_exact_tools,
    "degenerate": arrangements.degenerate,
    "vectors": vector_paths,
    "shapes": shapes,
    "verify": library.verify,
    "rounding": library.rounding,
    "games": library.games,
    "release": last_release,
    "polytopes": polytopes,
    "reverse-search": reverse_search,
    "polyhedra": polyhedron_jobs,
    "polyhedron-costs": polyhedron_costs,
    "hulls": hulls,
    "f-vectors": f_vectors,
    "sets": set_operations,
    "programs": linear_programs,
    "scaling": scaling.scaling,
    "large": scaling.large_runs,
    "regions": regions,
    "dimensions": high_dimensions,
    "best": best_region,
    "faces": faces,
    "flats": flats,
    "symmetry": symmetry,
    "polyhedron-orbits": polyhedron_orbits,
    "algebraic": algebraic,
    "relu": networks,
    "ranges": ranges,
    "maps": region_maps,
}


def main(names: list[str]) -> None:
    if unknown := set(names) - set(SECTIONS):
        raise SystemExit(f"no section {', '.join(unknown)}; choose from {', '.join(SECTIONS)}")
    packages = ["numpy", "python-flint", "passagemath-polyhedra", "polypart", "distributed"]
    print(
        f"{os.cpu_count()} cores, {_kernel.vector_paths()[0]}, Python {platform.python_version()},"
    )
    print(", ".join(f"{package} {version(package)}" for package in packages))
    # The files are written in the checkout, because /tmp may be memory and not a disk.
    with tempfile.TemporaryDirectory(dir=ROOT / "build") as folder, chdir(folder):
        for name in names or SECTIONS:
            SECTIONS[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
