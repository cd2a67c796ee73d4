# Mutation testing, which takes hours. Survivors are listed in target/mutants.out/missed.txt.

MUTANT_TARGETS ?= --lib --test=api
# One kernel builds in a quarter of the time of four.
ONE_KERNEL := --cfg disable_dispatch_sse4_2 --cfg disable_dispatch_avx2 --cfg disable_dispatch_avx512

.PHONY: mutants
mutants:
	@$(CARGO) mutants --version >/dev/null 2>&1 && $(CARGO) nextest --version >/dev/null 2>&1 || \
	  { echo "This needs two tools: cargo install --locked cargo-mutants cargo-nextest" >&2; exit 1; }
	RUSTFLAGS="$(ONE_KERNEL)" $(CARGO) mutants $(addprefix --cargo-arg=,$(MUTANT_TARGETS)) $(MUTANT_FLAGS) \
	  -- -- --skip large:: --skip a_cancel_in_the_middle
