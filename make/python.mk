# The Python package: its environment, tests, checks and benchmarks. All output is in target/python.

PYTHON_OUTPUT := target/python
VENV ?= $(PYTHON_OUTPUT)/venv
STAGED := $(PYTHON_OUTPUT)/staged

WITH_TOOLS = PATH="$(abspath $(VENV))/bin:$$PATH" PYTHONDONTWRITEBYTECODE=1 \
	PIP_DISABLE_PIP_VERSION_CHECK=1
IN_VENV = $(WITH_TOOLS) PYTHONPATH="$(abspath $(STAGED))"

# Tests get a module that is quick to build, and benchmarks the one that a wheel holds.
MODULE_PROFILE = quick
MODULE_FLAGS = RUSTFLAGS="$(ONE_KERNEL)"
bench-%: MODULE_PROFILE = release
bench-%: MODULE_FLAGS =

# Python's own symbols are found only when it loads the module.
ifeq ($(SYSTEM),Darwin)
MODULE_LINKING := -- -C link-arg=-undefined -C link-arg=dynamic_lookup
endif

.PHONY: python-env python-bench-env python-stubs test-python test-python-install lint-python
.PHONY: bench-peers bench-overhead

test-integration: test-python-install
lint: lint-python
bench: bench-peers bench-overhead

$(VENV)/tools.stamp: python/requirements.txt
	$(PYTHON) -m venv --clear "$(VENV)" || \
		{ echo "$(PYTHON) cannot make a virtual environment: install python3-venv" >&2; exit 1; }
	$(WITH_TOOLS) python -m pip install --quiet --requirement $<
	touch $@

$(VENV)/peers.stamp: python/requirements-bench.txt $(VENV)/tools.stamp
	$(WITH_TOOLS) python -m pip install --quiet --requirement $<
	touch $@

# The checkout's own Python files, linked beside the extension module. Run them with $(IN_VENV).
python-env: $(VENV)/tools.stamp
	$(MODULE_FLAGS) $(CARGO) rustc --locked --target-dir target --profile $(MODULE_PROFILE) \
		--package treerank-python $(MODULE_LINKING)
	rm -rf $(STAGED) && mkdir -p $(STAGED)/treerank
	ln -s "$(CURDIR)"/python/treerank/*.py $(STAGED)/treerank
	cp target/$(MODULE_PROFILE)/libtreerank_python$(suffix $(SHARED)) $(STAGED)/treerank/_native.abi3.so

python-stubs: python-env
	$(IN_VENV) python python/scripts/write_stubs.py >$(PYTHON_OUTPUT)/stubs.pyi
	cp $(PYTHON_OUTPUT)/stubs.pyi python/treerank/_generated.pyi

python-bench-env: python-env $(VENV)/peers.stamp

test-python: python-env
	$(IN_VENV) python -m pytest --quiet

# This is a test of packing, so its wheels are not optimised, which would take minutes.
test-python-install: $(VENV)/tools.stamp
	$(WITH_TOOLS) CARGO_TARGET_DIR="$(abspath $(PYTHON_OUTPUT))/cargo" \
		CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off \
		CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 python -m pytest --quiet python/install_tests

lint-python: $(VENV)/tools.stamp
	$(WITH_TOOLS) ruff check .
	$(WITH_TOOLS) mypy
	@# Apart, since some of these share their names with modules of the model.
	$(WITH_TOOLS) mypy benches python/treerank

bench-peers: python-env
	$(IN_VENV) python benches/peers.py

$(PYTHON_OUTPUT)/overhead.so: benches/overhead.c include/treerank.h
	@mkdir -p $(@D)
	$(CC) -O2 -Wall -Wextra -Werror -shared -fPIC -Iinclude $< -o $@

bench-overhead: python-env $(PYTHON_OUTPUT)/overhead.so
	$(IN_VENV) python benches/overhead.py $(PYTHON_OUTPUT)/overhead.so
