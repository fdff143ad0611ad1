PYTHON ?= python3
BIN := .venv/bin

.PHONY: install demo test bench lint constraints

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
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses auto --dist loadgroup

bench: install
	$(BIN)/python benchmarks/targets.py $(BENCH)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

constraints:
	$(BIN)/python -m pip freeze --exclude-editable > constraints.txt
