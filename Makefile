PYTHON ?= python3
BIN := .venv/bin
PYTEST = --numprocesses auto --dist loadgroup $(TEST)

.PHONY: install demo test test-slow test-compatibility test-floors bench lint constraints

install: .venv/installed
	@$(BIN)/python -W error::DeprecationWarning:weasyprint.text.ffi -c "import weasyprint" >/dev/null 2>&1 || sh .ci/install-pango || $(BIN)/python -c "import weasyprint"

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv || { sh .ci/install-system python3-venv && $(PYTHON) -m venv .venv; }
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@

# A second `make demo` only renders again, so that changes made to the sample are not lost.
demo: install
	@if [ -f demo/project.db ] || [ -f demo/database.txt ]; then $(BIN)/vva report --project demo; else $(BIN)/vva demo --out demo; fi

test: install
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -m "not slow" $(PYTEST)

test-slow: install
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -m slow --ignore tests/compatibility $(PYTEST)

test-compatibility: install
	$(BIN)/pytest -m "not floors" tests/compatibility $(PYTEST)

# These test vva's own rules. The libraries under them are met by the other tests, and by the main job.
OWN_RULES = $(addprefix --ignore tests/,assessment checks evidence histories process)

# uv leaves modules uncompiled, so each process would compile them again if it could not keep the result.
test-floors: install .floors/installed
	PYTHONDONTWRITEBYTECODE= VVA_TEST_FLOORS=1 OPENBLAS_NUM_THREADS=1 .floors/bin/pytest -m "not slow or floors" $(OWN_RULES) $(PYTEST)

# The lowest Python too, since the lowest libraries have no builds for the latest.
.floors/installed: .venv/installed .ci/floors.py
	$(BIN)/uv venv --quiet --clear --python 3.11 .floors
	$(BIN)/python .ci/floors.py > .floors/requirements.txt
	$(BIN)/python .ci/floors.py --constraints > .floors/constraints.txt
	$(BIN)/uv pip install --quiet --python .floors --requirements .floors/requirements.txt \
		--constraints .floors/constraints.txt --build-constraints .floors/constraints.txt --editable .
	touch $@

bench: install
	$(BIN)/python benchmarks/targets.py $(BENCH)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

constraints:
	$(BIN)/python -m pip freeze --exclude-editable > constraints.txt
