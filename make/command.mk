# The treerank command, with its manual page and completions in target/release/share.

COMMAND := $(RELEASE)/treerank
SHARE := $(RELEASE)/share

.PHONY: command test-command test-command-rust test-command-peers bench-command

command: $(RELEASE)/command.stamp

# Make decides what is stale, so that `make && sudo make install` works when root has no cargo.
$(RELEASE)/command.stamp: $(LIBRARY_SOURCES) cli/Cargo.toml $(shell find cli/src) make/command.mk $(COMMAND)
	@$(REQUIRE_CARGO)
	$(BUILD_RELEASE) --package treerank-cli
	@mkdir -p $(SHARE)
	$(COMMAND) manual >$(SHARE)/treerank.1
	$(COMMAND) completions bash >$(SHARE)/treerank.bash
	$(COMMAND) completions zsh >$(SHARE)/_treerank
	$(COMMAND) completions fish >$(SHARE)/treerank.fish
	@touch $@

$(COMMAND):

test-command: test-command-rust test-command-peers

test-command-rust:
	$(RUST_TEST) --test=command

# nauty, Graphviz, pandas, R and others read what the command writes, and it reads what they write.
test-command-peers: command $(VENV)/tools.stamp
	TREERANK_COMMAND="$(abspath $(COMMAND))" $(WITH_TOOLS) python -m pytest --quiet cli/peer_tests

bench: bench-command

# It also races the command of REV, as make/against.mk builds it.
bench-command: command python-env $(AGAINST)/library.stamp
	@$(IN_VENV) python benches/command.py $(COMMAND) --against $(AGAINST)/$(COMMAND)
