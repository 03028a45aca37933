PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint validation oldest

demo: .venv/.base
	$(BIN)/pitchline design examples/wood_chipper.toml --out out

test: .venv/.test
	$(BIN)/pytest -n auto

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict workflow
	$(BIN)/lint-imports

validation: .venv/.base
	$(BIN)/python tests/published/validation.py > docs/validation.md.new
	mv docs/validation.md.new docs/validation.md

# The tests, with every dependency at the lower bound that pyproject.toml gives it.
oldest:
	$(PYTHON) -m venv --clear build/oldest
	sed -n 's/^  "\(.*\)>=\(.*\)",$$/\1==\2/p' pyproject.toml > build/oldest/bounds.txt
	build/oldest/bin/pip install --quiet --disable-pip-version-check --constraint build/oldest/bounds.txt --editable '.[test]'
	build/oldest/bin/pytest -n auto

# Debian's Python lacks ensurepip unless python3-venv is installed; its message says so.
$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/.test .venv/.lint: .venv/.%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[$*]'
	touch $@
