PYTHON ?= python3
BIN := .venv/bin
FOLDERS := app catalog flows schemas transforms warehouse
PIP := $(BIN)/python -m pip --quiet --disable-pip-version-check

.PHONY: example test lint format docs wheel lowest benchmark install install-product FORCE

example: install-product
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

docs: install-product
	$(BIN)/python scripts/write_reference.py

wheel: install-product
	$(BIN)/python scripts/check_wheel.py

lowest: install
	$(BIN)/python scripts/check_lowest.py

benchmark: install
	$(PIP) install --constraint constraints.txt dvoacap==1.0.2
	$(BIN)/python benchmarks/run.py

# Compiled here, since PYTHONDONTWRITEBYTECODE would make every command compile the source again.
install: .venv/installed-tools
install-product: .venv/installed
install install-product:
	@$(BIN)/python -m compileall -q build

$(BIN)/python:
	$(PYTHON) -m venv .venv

# The editable install links file by file, so it is redone when the list of files changes.
.venv/files: FORCE | $(BIN)/python
	@find $(FOLDERS) -type f -not -path '*/__pycache__/*' | sort > $@.new
	@cmp -s $@.new $@ && rm $@.new || mv $@.new $@

define install_editable
	$(PIP) install --constraint constraints.txt --upgrade 'pip>=23.1' setuptools
	PYTHONWARNINGS="ignore:Editable installation" \
		$(PIP) install --constraint constraints.txt --no-build-isolation \
		--config-settings editable_mode=strict --editable '$(1)'
	@touch .venv/installed $@
endef

.venv/installed: .venv/files pyproject.toml constraints.txt
	$(call install_editable,.)

# With what the tests and the linters need.
.venv/installed-tools: .venv/files pyproject.toml constraints.txt
	$(call install_editable,.[dev])
