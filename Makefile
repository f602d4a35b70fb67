# Each target sets up what it needs in .venv. Only Python 3.11 or later is required.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint benchmark clean

demo: .venv/demo-ready
	$(BIN)/umbral recurrence examples/diamonds.poset
	$(BIN)/umbral solve examples/diamonds.poset
	$(BIN)/umbral gf 2x2xn -n 2
	$(BIN)/umbral extensions 2x2xn -n 1..12

test: .venv/dev-ready
	$(BIN)/pytest -q -n auto

lint: .venv/dev-ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

benchmark: .venv/demo-ready
	$(BIN)/python benchmarks/run.py $(ARGS)

clean:
	rm -rf .venv dist

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/demo-ready: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	$(BIN)/python -m compileall -q umbral posets
	touch $@

.venv/dev-ready: pyproject.toml .venv/demo-ready
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
