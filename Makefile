PYTHON ?= python3
export PYTHON
BIN := .venv/bin
RELEASE := 4afad3f
TORCH := torch-2.13.0
SOURCES := $(wildcard kernel/*.?pp kernel/*/*.?pp kernel/*/*/*.?pp)
# The kernel's own tests, and those of the subjects whose searches are tested only from above.
KERNEL_TESTS := tests/kernel tests/arrangements/test_best_region.py \
	tests/symmetry/test_region_orbits.py $(addprefix tests/relu/test_,classes.py maps.py ranges.py)
PYTEST := pytest -q -n auto --maxprocesses 4
WERROR := cmake.define.ZEROVE_WERROR=$(if $(CI),ON,OFF)
MEMORY_SANITIZERS := address,undefined,float-cast-overflow
pyproject = $(BIN)/python -c 'import tomllib; p = tomllib.load(open("pyproject.toml", "rb")); \
	print(*$(1), sep="\n")'

# pycddlib's build does not look in Homebrew by itself.
ifneq ($(wildcard /opt/homebrew/include),)
export CPATH := /opt/homebrew/include$(if $(CPATH),:$(CPATH))
export LIBRARY_PATH := /opt/homebrew/lib$(if $(LIBRARY_PATH),:$(LIBRARY_PATH))
endif

.PHONY: run test slow torch coverage lint docs sanitize sanitize-threads clang arm wheel bench clean

run: .venv/run.stamp
	$(BIN)/zerove enumerate examples/toy.ine

test: .venv/test.stamp
	$(BIN)/$(PYTEST) -m 'not slow'

slow: .venv/test.stamp
	$(BIN)/$(PYTEST) -m slow

# PyTorch is no dependency, so it stays out of .venv. The second index has its build for the CPU.
torch: .venv/test.stamp build/$(TORCH)
	PYTHONPATH=build/$(TORCH) $(BIN)/pytest -q tests/relu/live_modules.py

build/$(TORCH): | .venv/tools.stamp
	rm -rf $@.partial
	$(BIN)/pip install -q --no-compile --target $@.partial --retries 1 \
		--extra-index-url https://download.pytorch.org/whl/cpu $(subst -,==,$(TORCH))
	mv $@.partial $@

# The branch coverage of the Python code, also in the processes that the tests start. The tests
# that limit a process's memory or its files' size are left out, since measuring needs both.
coverage: export COVERAGE_FILE = $(CURDIR)/build/coverage/data
coverage: .venv/test.stamp
	rm -rf build/coverage
	$(BIN)/coverage run -m $(PYTEST) -m 'not under_a_limit'
	$(BIN)/coverage combine -q
	$(BIN)/coverage report

lint: .venv/test.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $(SOURCES)

# The manual as a web site, in build/docs.
docs: .venv/docs.stamp
	$(BIN)/sphinx-build -q --fail-on-warning --keep-going docs build/docs

# Installs another build of the kernel in a virtual environment of its own, in build/. A .pth file
# lends it the packages of .venv, but not the editable install.
define install_aside
	$(BIN)/python -m venv --clear --without-pip build/$@
	echo "$(CURDIR)"/.venv/lib/python3*/site-packages \
		> "$$(echo build/$@/lib/python3*/site-packages)/packages.pth"
	PATH="$(CURDIR)/$(BIN):$$PATH" $(1) build/$@/bin/python -m pip install -q --no-build-isolation \
		--no-deps --ignore-installed -C$(WERROR) -Cbuild-dir=build/$@-objects $(2) .
endef
test_aside = build/$@/bin/python -P -m $(PYTEST)
# Python is not built with a sanitizer, so the sanitizer's library must be loaded before it.
preload = LD_PRELOAD="$$($(CXX) -print-file-name=$(1)) $$($(CXX) -print-file-name=libstdc++.so)"

# The two sanitizer targets need Linux and GCC. A conversion of a double that overflows gives
# different integers on x86 and on ARM, so UBSan looks for that too.
sanitize: .venv/test.stamp
	$(call install_aside,,-Ccmake.define.ZEROVE_SANITIZE=$(MEMORY_SANITIZERS))
	$(call preload,libasan.so) ASAN_OPTIONS=detect_leaks=0 $(test_aside) --capture=sys \
		-m 'not slow' $(KERNEL_TESTS)

# The kernel's tests, every other test with "thread" in its name, and those of the two searches whose
# threads share a bound.
sanitize-threads: .venv/test.stamp
	$(call install_aside,,-Ccmake.define.ZEROVE_SANITIZE=thread)
	$(call preload,libtsan.so) TSAN_OPTIONS=halt_on_error=1 OPENBLAS_NUM_THREADS=1 \
		$(test_aside) --capture=sys -k 'kernel or thread or test_best_region or test_ranges' \
		-m 'not under_a_limit'

# The compiler and the standard library of macOS.
clang: .venv/test.stamp
	@scripts/system-packages clang
	$(call install_aside,CXX=clang++ CXXFLAGS=-stdlib=libc++)
	$(test_aside) -m 'not slow' $(KERNEL_TESTS)

# A build for 64-bit ARM, tested under emulation. It needs Debian on x86-64. The oracles are slow
# there, so property tests draw fewer examples, and the tests of each vector path take only NEON.
arm: .venv/test.stamp
	@scripts/system-packages arm
	scripts/arm $(WERROR)
	$(test_aside) --examples 20 -k "not portable" tests/kernel tests/project/test_released_outputs.py
	$(BIN)/$(PYTEST) tests/runs/between_processors.py

# The manylinux wheels, in dist/. It needs Debian or Ubuntu on x86-64.
wheel: .venv/tools.stamp
	@scripts/system-packages wheel
	$(BIN)/pip install -q 'pip>=24.2' 'auditwheel>=6.4' patchelf wheel
	scripts/wheel x86_64
	scripts/wheel aarch64

# An ordinary install, as users have it, beside the peers. SECTIONS picks some of the tables.
bench: .venv-bench/release/$(RELEASE).stamp
	@scripts/system-packages bench
	.venv-bench/bin/pip install -q '.[algebraic,cluster,cdd,relu,symmetry]' \
		-r benchmarks/requirements.txt
	@# Debian's lrs cannot project yet. Without micromamba, that one column stays empty.
	-[ -d .venv-bench/lrs ] || micromamba create -q -y -p $(CURDIR)/.venv-bench/lrs -c conda-forge lrslib
	mkdir -p build
	.venv-bench/bin/python benchmarks/bench.py $(SECTIONS)

# igraph imports matplotlib where it is installed, so the release must have it too.
.venv-bench/release/%.stamp:
	@scripts/system-packages run
	[ -x .venv-bench/bin/pip ] || $(PYTHON) -m venv .venv-bench
	$(PYTHON) -m venv --clear $(@D)
	$(@D)/bin/pip install -q igraph matplotlib python-flint 'git+file://$(CURDIR)@$*'
	@touch $@

.venv/tools.stamp: pyproject.toml
	@scripts/system-packages run
	[ -x $(BIN)/pip ] || $(PYTHON) -m venv --clear .venv
	@$(call pyproject,p["build-system"]["requires"]) > .venv/tools.txt
	$(BIN)/pip install -q --no-compile -r .venv/tools.txt cmake ninja
	@touch $@

# The build tools live in .venv and the objects in build/, so only what changed is compiled again.
.venv/run.stamp: .venv/tools.stamp CMakeLists.txt $(SOURCES)
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/pip install -q --no-compile --no-build-isolation \
		-C$(WERROR) -Cbuild-dir=build/objects -e .
	@touch $@

# The tests start Python hundreds of times, so its files are compiled ahead, on all cores.
.venv/test.stamp: .venv/tools.stamp | .venv/run.stamp
	@scripts/system-packages test
	@$(call pyproject,sum(p["project"]["optional-dependencies"].values(), [])) \
		| grep -v '^zerove' > .venv/extras.txt
	$(BIN)/pip install -q --no-compile -r .venv/extras.txt
	-@$(BIN)/python -m compileall -qq -j0 -x '/tests/' .venv/lib zerove zerove_cli formats
	@touch $@

.venv/docs.stamp: docs/requirements.txt | .venv/test.stamp
	$(BIN)/pip install -q --no-compile -r docs/requirements.txt
	@touch $@

clean:
	rm -rf .venv .venv-bench build dist
