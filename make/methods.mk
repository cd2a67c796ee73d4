# Every method of ranking and counting partitions, at a size where it is the best.

.PHONY: bench-methods

bench: bench-methods

# SIZE="3000 1900 16000000" gives the items, blocks and memory limit of another row.
bench-methods:
	@$(CARGO) bench --quiet --locked --package treerank --bench methods -- $(SIZE)
