# The parts of each target live in make/*.mk. All output goes under target/.

CARGO ?= cargo
PYTHON ?= python3

.PHONY: all library header test test-rust test-integration lint lint-rust bench clean

all: library

library:
	$(CARGO) build --release --locked

header:
	TREERANK_WRITE_HEADER=1 $(CARGO) test --locked --test header

test: test-rust

test-rust:
	$(CARGO) test --locked

lint: lint-rust

lint-rust:
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --all-targets -- -D warnings

clean:
	$(CARGO) clean

include make/*.mk

# Benchmarks must not run side by side, and cargo already uses every core.
.NOTPARALLEL:
