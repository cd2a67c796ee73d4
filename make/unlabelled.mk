# Unlabelled trees against nauty and networkx.

.PHONY: test-nauty bench-unlabelled

# Shares its build with `make test`.
test-nauty:
	$(RUST_TEST) --test=api the_trees_of_nauty -- --ignored

bench: bench-unlabelled
bench-default-programs: $(BENCH)/unlabelled

$(BENCH)/unlabelled: benches/definitions/unlabelled.c $(BENCH)/gmp.stamp $(RELEASE)/library.stamp
	$(BENCH_CC) benches/definitions/unlabelled.c -o $@ $(BENCH_LIBS)

# SECTIONS="listing networkx samples reach" picks among its sections.
bench-unlabelled: $(BENCH)/unlabelled python-env
	@$(IN_VENV) python benches/unlabelled.py $(SECTIONS)
