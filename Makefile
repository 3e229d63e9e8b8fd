PYTHON ?= python3
export PYTHON
BIN := .venv/bin
SOURCES := $(wildcard kernel/*.?pp kernel/lanes/*.?pp)
BUILD := -Ccmake.define.ZEROVE_WERROR=$(if $(CI),ON,OFF)

# pycddlib's build does not look in Homebrew by itself.
ifneq ($(wildcard /opt/homebrew/include),)
export CPATH := /opt/homebrew/include$(if $(CPATH),:$(CPATH))
export LIBRARY_PATH := /opt/homebrew/lib$(if $(LIBRARY_PATH),:$(LIBRARY_PATH))
endif

.PHONY: run test lint sanitize bench clean

run: .venv/run.stamp
	$(BIN)/zerove enumerate examples/toy.ine

test: .venv/test.stamp
	$(BIN)/pytest -q -n auto --maxprocesses 4

lint: .venv/test.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $(SOURCES)

# Linux and GCC. -S keeps the editable install out, so that the sanitized copy is the one imported.
sanitize: .venv/test.stamp
	rm -rf build/sanitized
	$(BIN)/pip install -q --no-deps --target build/sanitized -Ccmake.define.ZEROVE_SANITIZE=ON .
	LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
	ASAN_OPTIONS=detect_leaks=0 \
	PYTHONPATH="$(CURDIR)/build/sanitized:$$($(BIN)/python -c 'import site; print(site.getsitepackages()[0])')" \
	$(BIN)/python -S -P -m pytest -q --capture=sys tests/test_kernel.py

# An ordinary install, as users have it, beside the peers. SECTIONS picks some of the tables.
bench:
	@scripts/system-packages bench
	[ -d .venv-bench ] || $(PYTHON) -m venv .venv-bench
	.venv-bench/bin/pip install -q '.[cluster]' -r benchmarks/requirements.txt
	mkdir -p build
	.venv-bench/bin/python benchmarks/bench.py $(SECTIONS)

.venv/%.stamp: pyproject.toml CMakeLists.txt $(SOURCES)
	@scripts/system-packages $*
	[ -x $(BIN)/pip ] || $(PYTHON) -m venv --clear .venv
	$(BIN)/pip install -q $(BUILD) -e '.$(if $(filter test,$*),[dev])'
	@touch .venv/run.stamp $@

clean:
	rm -rf .venv .venv-bench build dist
