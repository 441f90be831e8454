PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint prove

demo: .venv/installed
	$(BIN)/dftcheck demo -o out

test: .venv/installed-dev node_modules
	$(BIN)/pytest -n auto --dist worksteal

lint: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

prove: .venv/installed
	$(BIN)/dftcheck prove

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/installed

# The Node libraries that the conformance tests run. Without npm, those tests are skipped.
node_modules:
	if command -v npm >/dev/null; then \
	  npm install --prefix . --no-save --no-package-lock --no-audit --no-fund fft.js@4.0.4 dsp.js@1.0.1; \
	fi
