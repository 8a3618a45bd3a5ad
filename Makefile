# Each target creates .venv and installs what it needs. Choose the interpreter with PYTHON=...

RECENT := import sys; sys.exit(sys.version_info < (3, 11))
PYTHON ?= $(shell for python in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$python -c '$(RECENT)' 2>/dev/null && echo $$python && break; done)
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable

.PHONY: demo test lint
.NOTPARALLEL:

demo: .venv/has-package
	@mkdir -p build
	$(BIN)/discovery solve data/examples/town.json -o build/town-result.json
	$(BIN)/discovery draw data/examples/town.json build/town-result.json -o build/town.html
	@echo "Open build/town.html in a browser to watch the vehicles move."

test: .venv/has-test
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 8 --dist worksteal -ra

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports --no-logo

.venv/created:
	@$(or $(PYTHON),false) -c '$(RECENT)' || \
		{ echo "Python 3.11 or later is needed; name it with PYTHON=/path/to/python" >&2; exit 1; }
	$(PYTHON) -m venv .venv
	@touch $@

.venv/has-package: pyproject.toml .venv/created
	$(INSTALL) .
	@touch $@

.venv/has-test: pyproject.toml .venv/created
	$(INSTALL) '.[test]'
	@touch $@ .venv/has-package

# mypy reads the types of the extras too.
.venv/has-lint: pyproject.toml .venv/created
	$(INSTALL) '.[lint,draw,cluster]'
	@touch $@ .venv/has-package
