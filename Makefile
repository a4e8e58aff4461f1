PYTHON ?= python3
BIN := .venv/bin
METADATA := settings.ini setup.py pyproject.toml lock.txt
INSTALL := $(BIN)/python -m pip install --quiet --constraint lock.txt --editable

.PHONY: demo test lint export notebooks course quarto readme docs teach experiments bench lock

demo: .venv/installed
	$(BIN)/python scripts/demo.py

# Every notebook, every doctest, and the tests of the command. MARKS=browser runs the browser tests,
# and TEST_FLAGS=--outputs also fails on a saved output that is stale.
MARKS ?= not browser
test: .venv/installed-dev
	OMP_NUM_THREADS=1 $(BIN)/pytest -q -n auto -m "$(MARKS)" $(TEST_FLAGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

export: .venv/installed-dev
	$(BIN)/nbdev-export

# Run the notebooks and save their outputs, which the site shows. NBS=path limits it to some.
notebooks: export
	$(BIN)/python scripts/save_outputs.py $(NBS)

course: .venv/installed-dev
	$(BIN)/jupyter lab nbs/00_primer.ipynb --ServerApp.root_dir=. $(LAB_FLAGS)

# Afterwards nbdev's own commands find Quarto, if .venv is active.
quarto: .venv/installed-dev
	$(BIN)/python scripts/get_quarto.py

readme: export quarto
	$(BIN)/python scripts/save_outputs.py nbs/readme.ipynb
	PATH="$(CURDIR)/$(BIN):$$PATH" nbdev-readme

docs: .venv/installed-dev
	$(BIN)/python scripts/build_site.py

teach: .venv/installed-dev
	$(BIN)/python scripts/build_teach.py

experiments: .venv/installed-peers
	$(BIN)/python scripts/run_experiments.py $(STUDIES)

bench: .venv/installed-peers
	$(BIN)/python benchmarks/run.py $(MEASURES)

# Renew lock.txt. Wherever it can, it gives every Python the same version, so that all of them
# print the outputs that the notebooks have saved.
lock: | $(BIN)/python
	$(BIN)/python -m pip install --quiet --upgrade uv
	$(BIN)/uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--fork-strategy fewest --no-annotate --upgrade --quiet --output-file lock.txt

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: $(METADATA) | $(BIN)/python
	$(INSTALL) .
	touch $@

.venv/installed-dev: $(METADATA) | $(BIN)/python
	$(INSTALL) ".[dev]"
	touch $@ .venv/installed

.venv/installed-peers: .venv/installed-dev
	$(INSTALL) ".[peers]"
	touch $@
