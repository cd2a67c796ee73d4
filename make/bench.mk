# Speed and memory against the baseline on GMP. Run nothing else meanwhile.

BENCH := target/bench
BENCH_CFLAGS := -O2 -Wall -Wextra -Werror -Iinclude -Ibenches/baseline
BENCH_LIBS := -Ltarget/release -ltreerank -Wl,-rpath,'$$ORIGIN/../release' -lgmp

.PHONY: bench-programs

bench-programs: library
	@mkdir -p $(BENCH)
	@echo '#include <gmp.h>' | $(CC) -E - >/dev/null 2>&1 || \
	  { echo "The baseline needs GMP: install libgmp-dev (Debian), gmp-devel (Fedora) or gmp (Homebrew)." >&2; exit 1; }
	$(CC) $(BENCH_CFLAGS) benches/baseline/race.c benches/baseline/textbook.c -o $(BENCH)/race $(BENCH_LIBS)
