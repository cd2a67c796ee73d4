# The C demo, and the C and C++ tests under valgrind.

.PHONY: demo test-valgrind

# TREE goes to the demo through the environment, so that the shell never parses it.
demo: library
	$(CC) -std=c99 -O2 -Iinclude $(CFLAGS) examples/c/demo.c $(LDFLAGS) -Ltarget/release -ltreerank \
	    -o target/release/demo
	@LD_LIBRARY_PATH=target/release DYLD_LIBRARY_PATH=target/release target/release/demo $${TREE+"$$TREE"}

# RLIMIT_AS would bind valgrind's own memory, so that one program runs only in `make test`.
test-valgrind:
	@command -v valgrind >/dev/null || { echo "valgrind is missing: install the package valgrind" >&2; exit 1; }
	TREERANK_VALGRIND=1 $(CARGO) test --locked --test c_programs -- --skip address_space

test-integration: test-valgrind
