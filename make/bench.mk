# Speed and memory against the baseline on GMP. Run nothing else meanwhile.

BENCH := target/bench
BENCH_CC = $(CC) -O2 -Wall -Wextra -Werror -Iinclude -Ibenches/baseline benches/baseline/textbook.c
BENCH_LIBS := -Ltarget/release -ltreerank -Wl,-rpath,'$$ORIGIN/../release' -lgmp

.PHONY: bench-programs bench-report bench-plot

bench: bench-report bench-plot

bench-programs: library
	@mkdir -p $(BENCH)
	@echo '#include <gmp.h>' | $(CC) -E - >/dev/null 2>&1 || \
	  { echo "The baseline needs GMP: install libgmp-dev (Debian), gmp-devel (Fedora) or gmp (Homebrew)." >&2; exit 1; }
	$(BENCH_CC) benches/baseline/race.c -o $(BENCH)/race $(BENCH_LIBS)
	$(BENCH_CC) benches/measure/*.c -o $(BENCH)/measure $(BENCH_LIBS)

# SECTIONS="warm cold" runs only those.
bench-report: bench-programs
	@$(PYTHON) -B benches/report.py $(SECTIONS)

bench-plot: bench-programs python-env
	@$(IN_VENV) python benches/plot.py $(BENCH)/scaling.svg
