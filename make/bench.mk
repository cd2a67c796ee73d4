# Speed and memory against the baseline on GMP. Run nothing else meanwhile.

BENCH := target/bench
BENCH_CC = $(CC) -O2 -Wall -Wextra -Werror -Iinclude -Ibenches/baseline benches/baseline/textbook.c
BENCH_LIBRARY = $(RELEASE)
BENCH_LIBS = -L$(BENCH_LIBRARY) -ltreerank -Wl,-rpath,"$(abspath $(BENCH_LIBRARY))" -lgmp
BASELINE := $(wildcard benches/baseline/*)
HAS_AVX512 := $(shell grep -sqw avx512vbmi /proc/cpuinfo && echo yes)

# `make bench-NAME` runs benches/NAME.py alone. SECTIONS="growth reach" picks among its sections.
BENCH_SCRIPTS := report large families phylogenies spanning

.PHONY: bench-default-programs bench-programs bench-warm bench-rates $(BENCH_SCRIPTS:%=bench-%)

bench: bench-warm bench-rates $(BENCH_SCRIPTS:%=bench-%)

# CI builds only the first, since the others need a second library.
bench-default-programs: $(BENCH)/calls $(BENCH)/race $(BENCH)/measure $(BENCH)/timing
bench-programs: bench-default-programs $(if $(HAS_AVX512),$(BENCH)/avx2/timing)

$(BENCH)/gmp.stamp:
	@mkdir -p $(BENCH)
	@echo '#include <gmp.h>' | $(CC) -E - >/dev/null 2>&1 || \
	  { echo "The baseline needs GMP: install libgmp-dev (Debian), gmp-devel (Fedora) or gmp (Homebrew)." >&2; exit 1; }
	@touch $@

# The same library without its AVX-512 kernels, so that this machine runs those for AVX2.
$(BENCH)/avx2/library.stamp: $(LIBRARY_SOURCES)
	$(CARGO) build --release --locked --target-dir $(@D) --package treerank-c \
	    --config 'target."cfg(all())".rustflags = ["--cfg", "disable_dispatch_avx512"]'
	@touch $@

$(BENCH)/race $(BENCH)/measure $(BENCH)/timing: $(RELEASE)/library.stamp
$(BENCH)/avx2/timing: $(BENCH)/avx2/library.stamp
$(BENCH)/avx2/%: BENCH_LIBRARY = $(BENCH)/avx2/release

$(BENCH)/calls: $(BASELINE) $(BENCH)/gmp.stamp
	$(BENCH_CC) benches/baseline/calls.c -o $@ -lgmp -ldl

$(BENCH)/race: $(BASELINE) $(BENCH)/gmp.stamp
	$(BENCH_CC) benches/baseline/race.c -o $@ $(BENCH_LIBS)

$(BENCH)/measure: $(wildcard benches/measure/*) $(BASELINE) $(BENCH)/gmp.stamp
	$(BENCH_CC) benches/measure/*.c -o $@ $(BENCH_LIBS)

$(BENCH)/timing $(BENCH)/avx2/timing: benches/definitions/timing.c $(BENCH)/gmp.stamp
	$(BENCH_CC) benches/definitions/timing.c -o $@ $(BENCH_LIBS)

# Releases 1.0 and 1.1, which make/against.mk builds.
EARLIER := target/against/6d91833 target/against/b6075fc

# SEED=2 draws other sizes.
bench-warm: bench-programs python-env $(EARLIER:%=%/library.stamp)
	@$(IN_VENV) python benches/warm.py $(or $(SEED),1) $(EARLIER:%=%/$(RELEASE)/$(SHARED))
	@$(IN_VENV) python benches/plot.py $(BENCH)/scaling.svg

bench-rates:
	@$(CARGO) bench --quiet --locked --package treerank --bench rates

$(BENCH_SCRIPTS:%=bench-%): bench-%: bench-programs python-bench-env
	@$(IN_VENV) python benches/$*.py $(SECTIONS)
