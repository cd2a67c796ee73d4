# `make bench-against REV=<commit>` races this library against that commit's, in every family.
# ONLY="16 28 phylogenies" picks sizes, and families by a part of their names.

# Release 1.1.
REV ?= b6075fc
AGAINST = target/against/$(REV)

.PHONY: bench-against

bench: bench-against

bench-against: library target/bench/loops.so $(AGAINST)/library.stamp
	@$(PYTHON) -B benches/against.py target/bench/loops.so $(RELEASE)/$(SHARED) \
	    $(AGAINST)/$(RELEASE)/$(SHARED) $(ONLY)

target/bench/loops.so: benches/against/loops.c
	@mkdir -p $(@D)
	$(CC) -O2 -Wall -Wextra -Werror -shared -fPIC $< -o $@

# A name such as `main` may have moved, so each run looks at which commit was built.
target/against/%/library.stamp: FORCE
	@commit=$$(git rev-parse --verify '$*^{commit}') && \
	if [ "$$(cat $@ 2>/dev/null)" != $$commit ]; then \
	    rm -rf $(@D) && mkdir -p $(@D) && git archive $$commit | tar -x -C $(@D) && \
	    (cd $(@D) && $(CARGO) build --release --locked --target-dir target) && echo $$commit >$@; \
	fi

.PHONY: FORCE
