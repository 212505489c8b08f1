PYTHON ?= python3
BIN := .venv/bin
FOLDERS := app catalog flows schemas transforms warehouse
PIP := $(BIN)/python -m pip --quiet --disable-pip-version-check

.PHONY: example test lint format docs wheel benchmark install FORCE

example: install
	$(BIN)/skywave run

test: install
	$(BIN)/pytest --numprocesses 2 --dist loadfile

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy -p skywave
	$(BIN)/mypy scripts benchmarks
	$(BIN)/lint-imports --no-cache

format: install
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

docs: install
	$(BIN)/python scripts/write_reference.py

wheel: install
	$(BIN)/python scripts/check_wheel.py

benchmark: install
	$(PIP) install --constraint constraints.txt dvoacap==1.0.2
	$(BIN)/python benchmarks/run.py

# Compiled here, since PYTHONDONTWRITEBYTECODE would make every command compile the source again.
install: .venv/installed
	@$(BIN)/python -m compileall -q build

$(BIN)/python:
	$(PYTHON) -m venv .venv

# The editable install links file by file, so it is redone when the list of files changes.
.venv/files: FORCE | $(BIN)/python
	@find $(FOLDERS) -type f -not -path '*/__pycache__/*' | sort > $@.new
	@cmp -s $@.new $@ && rm $@.new || mv $@.new $@

.venv/installed: .venv/files pyproject.toml constraints.txt
	$(PIP) install --constraint constraints.txt --upgrade 'pip>=23.1' setuptools
	PYTHONWARNINGS="ignore:Editable installation" \
		$(PIP) install --constraint constraints.txt --no-build-isolation \
		--config-settings editable_mode=strict --editable '.[dev]'
	@touch $@
