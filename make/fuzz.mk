# Fuzzing. `make fuzz` runs each target for FUZZ_SECONDS and stops at the first finding, whose input
# it leaves in target/fuzz/artifacts. `make fuzz-build` needs only the stable toolchain.

FUZZ_SECONDS ?= 600
FUZZ_TARGETS ?= calls handles methods
FUZZ := target/fuzz
FUZZ_CRATE := --manifest-path fuzz/Cargo.toml
FUZZ_STABLE := $(FUZZ_CRATE) --locked --target-dir $(FUZZ)/stable

.PHONY: fuzz fuzz-build

# libFuzzer is run directly, since `cargo fuzz run` makes directories in the source tree.
# Tracing comparisons would cost a third of the time, and the inputs have no magic values to find.
fuzz:
	@$(CARGO) +nightly --version >/dev/null 2>&1 || \
	  { echo "Fuzzing needs nightly Rust: rustup toolchain install nightly" >&2; exit 1; }
	@$(CARGO) fuzz --version >/dev/null 2>&1 || \
	  { echo "Fuzzing needs cargo-fuzz: cargo install cargo-fuzz" >&2; exit 1; }
	$(CARGO) +nightly fuzz build --target-dir $(FUZZ)/nightly --codegen-units 16 --no-trace-compares
	@set -e; for target in $(FUZZ_TARGETS); do \
	  mkdir -p $(FUZZ)/corpus/$$target $(FUZZ)/artifacts; \
	  $(FUZZ)/nightly/*/release/$$target $(FUZZ)/corpus/$$target -max_total_time=$(FUZZ_SECONDS) \
	    -max_len=512 -len_control=0 -timeout=60 -rss_limit_mb=4096 -print_final_stats=1 \
	    -artifact_prefix=$(FUZZ)/artifacts/$$target-; \
	done

fuzz-build:
	$(CARGO) fmt $(FUZZ_CRATE) --check
	$(CARGO) clippy $(FUZZ_STABLE) -- -D warnings
	$(CARGO) build $(FUZZ_STABLE)
