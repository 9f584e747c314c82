PYTHON ?= python3
PARAMS ?= params
OUT ?= reports
FOLDER ?= my-reports
BIN := .venv/bin

.PHONY: report serve test lint bench calibrate lab messages docs constraints test-oldest help

report: .venv/.installed  ## Build every example into reports/; PARAMS=path builds your own
	$(BIN)/relia report "$(PARAMS)" --out "$(OUT)" $(OPTIONS)

serve: .venv/.installed  ## Open the page that makes reports with forms; FOLDER=path is where it keeps them
	$(BIN)/relia serve "$(FOLDER)" $(OPTIONS)

test: .venv/.installed-dev  ## Run the tests
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

lint: .venv/.installed-dev  ## Check style, types and the direction of imports
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.installed-dev  ## Measure speed and memory, as ratios within one run
	$(BIN)/python -m benchmarks $(OPTIONS)

calibrate: .venv/.installed  ## Simulate tests, and count the plain passes that good and bad equipment gets
	$(BIN)/python -m tools.calibration $(OPTIONS)

lab: .venv/.installed-lab  ## Open the notebooks in JupyterLab
	$(BIN)/jupyter lab notebooks

messages: .venv/.installed-dev  ## Bring the Russian catalogues up to date with the source
	$(BIN)/python -m tools.messages

docs: .venv/.installed-dev  ## Rewrite the reference pages, the glossary and the JSON Schemas in docs/
	$(BIN)/python -m tools.generated_docs

constraints:  ## Record the newest versions that pyproject.toml allows in constraints.txt; then run `make test`
	$(PYTHON) -m venv --clear .venv-newest
	.venv-newest/bin/pip install --quiet --editable ".[dev]"
	{ echo "# The versions that relia is tested with: pip install --constraint constraints.txt ."; \
	  .venv-newest/bin/pip freeze --exclude-editable; } > constraints.txt

test-oldest: .venv/.installed  ## Run the tests on the oldest versions that pyproject.toml allows
	$(BIN)/pip install --quiet uv
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .venv-oldest
	$(BIN)/uv pip install --quiet --compile-bytecode --python .venv-oldest --resolution lowest-direct --editable ".[dev]"
	.venv-oldest/bin/pytest -q -n auto --maxprocesses 4 --dist worksteal

help:  ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "make %-12s %s\n", $$1, $$2}' Makefile

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "relia needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	@$(BIN)/python -m compileall -q relia
	@touch $@

.venv/.installed-%: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[$*]"
	@$(BIN)/python -m compileall -q relia
	@touch $@ .venv/.installed
