# Each target creates .venv and installs what it needs. Choose the interpreter with PYTHON=...

SUITABLE := import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15))
PYTHON ?= $(shell for python in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$python -c '$(SUITABLE)' 2>/dev/null && echo $$python && break; done)
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable

.PHONY: demo test lint
.NOTPARALLEL:

demo: .venv/has-demo
	$(BIN)/discovery generate town -o build/town.osm --fleet build/fleet.csv
	$(BIN)/discovery import --movement build/town.osm --radio-range 400 --tokens build/fleet.csv \
		--source 48.01134,-20.01098 --target 48.00258,-19.98868 -o build/town.json
	$(BIN)/discovery solve build/town.json --objective longest --proof -o build/town-result.json
	$(BIN)/discovery draw build/town.json build/town-result.json -o build/town.html
	@echo "Open build/town.html in a browser to watch the vehicles move."

test: .venv/has-test
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 8 --dist worksteal -ra

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports --no-logo

.venv/created:
	@$(or $(PYTHON),false) -c '$(SUITABLE)' || \
		{ echo "Python 3.11 to 3.14 is needed; name it with PYTHON=/path/to/python" >&2; exit 1; }
	$(PYTHON) -m venv .venv
	@touch $@

.venv/has-demo: pyproject.toml .venv/created
	$(INSTALL) '.[draw,gis]'
	@touch $@

.venv/has-test: pyproject.toml .venv/created
	$(INSTALL) '.[test]'
	@touch $@ .venv/has-demo

# mypy reads the types of the extras too.
.venv/has-lint: pyproject.toml .venv/created
	$(INSTALL) '.[lint,draw,cluster,gis]'
	@touch $@
