# The C demo, and the C and C++ tests under valgrind.

.PHONY: demo test-demo test-valgrind

# TREE goes to the demo through the environment, so that the shell never parses it.
demo: library
	$(CC) -std=c99 -O2 -Iinclude $(CFLAGS) examples/c/demo.c $(LDFLAGS) -L$(RELEASE) -ltreerank \
	    -Wl,-rpath,"$(CURDIR)/$(RELEASE)" -o $(RELEASE)/demo
	@LD_LIBRARY_PATH=$(RELEASE) $(RELEASE)/demo $${TREE+"$$TREE"}

# `cargo test` covers demo.c; this covers the way from make to it.
test-demo:
	$(MAKE) -s demo | grep '1000 vertices'
	$(MAKE) -s demo TREE="[-1, 5, 3, 5, 7, 7, 4, 0, 5]" | grep 'rank *600000$$'
	echo "-1 5 3 5 7 7 4 0 5" | $(MAKE) -s demo TREE=- | grep 'rank *600000$$'

# RLIMIT_AS would bind valgrind's own memory, and valgrind puts its malloc before one that refuses.
# So those programs run only in `make test`, as does the plugin that is loaded a thousand times.
test-valgrind: library
	@command -v valgrind >/dev/null || { echo "valgrind is missing: install the package valgrind" >&2; exit 1; }
	TREERANK_VALGRIND=1 $(TEST_LIBRARY) $(RUST_TEST) --test c_programs -- \
	    --skip short_of_memory --skip archive

test-integration: test-demo test-valgrind
