# The tests that need only Rust and a C and C++ compiler.

# Most of the time of a build goes on the copies of each vector kernel. So the Rust tests have only
# the portable one, the C tests run the best that this processor has, and test-units compares all.
ONE_KERNEL := --cfg disable_dispatch_sse4_2 --cfg disable_dispatch_avx2 --cfg disable_dispatch_avx512
QUICK_TEST = RUSTFLAGS="$(ONE_KERNEL)" $(CARGO) test --locked --profile quick
# With both packages named, the library gets the same features each time, and is compiled once.
RUST_TEST = $(QUICK_TEST) --package treerank --package treerank-cli

TEST_PROGRAMS := $(patsubst tests/%.rs,%,$(subst /main.rs,.rs,$(wildcard tests/*.rs tests/*/main.rs))) command

.PHONY: test test-rust test-c test-units test-reach

# Optimising the C library keeps one core busy, so the Rust tests have the other meanwhile.
test:
	@$(MAKE) --no-print-directory library test-units & units=$$!; \
	    $(MAKE) --no-print-directory test-rust; rust=$$?; \
	    wait $$units && exit $$rust
	@$(MAKE) --no-print-directory test-c

test-rust:
	$(RUST_TEST) --no-run $(addprefix --test=,$(TEST_PROGRAMS))
	$(RUST_TEST) $(addprefix --test=,$(filter-out c_programs,$(TEST_PROGRAMS))) -- --skip large::reach
	$(RUST_TEST) --doc
	$(RUST_TEST) --example tour

test-c: library
	$(TEST_LIBRARY) $(RUST_TEST) --test=c_programs

test-units:
	$(CARGO) test --locked --profile quick --target-dir target/units --package treerank --lib

# This takes minutes more, so `make test` leaves it to CI.
test-reach:
	$(RUST_TEST) --test=api large::reach
