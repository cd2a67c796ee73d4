# The Python package: its environment, tests, checks and benchmarks. All output is in target/python.

PYTHON_OUTPUT := target/python
VENV ?= $(PYTHON_OUTPUT)/venv

# maturin builds the crate with flags of its own, so it gets a cargo directory of its own.
IN_VENV = PATH="$(abspath $(VENV))/bin:$$PATH" PYTHONDONTWRITEBYTECODE=1 \
	PIP_DISABLE_PIP_VERSION_CHECK=1 CARGO_TARGET_DIR="$(abspath $(PYTHON_OUTPUT))/cargo"

# The directories are listed too, so that removing a file also renews the package.
PYTHON_PACKAGE_SOURCES := pyproject.toml $(wildcard Cargo.toml Cargo.lock build.rs cbindgen.toml) \
	$(shell find src python/treerank -name __pycache__ -prune -o -print)

.PHONY: python-env test-python test-python-install lint-python bench-peers

test: test-python
test-integration: test-python-install
lint: lint-python
bench: bench-peers

$(VENV)/tools.stamp: python/requirements.txt
	$(PYTHON) -m venv --clear "$(VENV)" || \
		{ echo "$(PYTHON) cannot make a virtual environment: install python3-venv" >&2; exit 1; }
	$(IN_VENV) python -m pip install --quiet --requirement $<
	touch $@

$(VENV)/package.stamp: $(VENV)/tools.stamp $(PYTHON_PACKAGE_SOURCES)
	$(IN_VENV) python -m pip install --quiet --no-build-isolation --no-deps --force-reinstall .
	touch $@

python-env: $(VENV)/package.stamp

test-python: python-env
	$(IN_VENV) python -m pytest --quiet

test-python-install: $(VENV)/tools.stamp
	$(IN_VENV) python -m pytest --quiet python/install_tests

lint-python: $(VENV)/tools.stamp
	$(IN_VENV) ruff check .
	$(IN_VENV) mypy

bench-peers: python-env
	$(IN_VENV) python benches/peers.py
