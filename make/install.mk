# make install and make uninstall. docs/install.md describes the variables.

PREFIX ?= /usr/local
LIBDIR ?= lib

INSTALL_VERSION := $(shell sed -n '/^version = /{s/[^"]*"\([^"]*\)".*/\1/p;q;}' Cargo.toml)
INSTALL_SONAME := libtreerank.so.$(firstword $(subst ., ,$(INSTALL_VERSION)))
INSTALL_BUILD := target/install

.PHONY: all installable install uninstall
all: installable
installable: $(INSTALL_BUILD)/built

# A build of its own, because a library with a soname runs only beside a link of that name, and
# the one in target/release has to run as it is. Make decides whether it is stale, so that
# `make && sudo make install` works when root has no cargo.
$(INSTALL_BUILD)/built: Cargo.toml Cargo.lock $(wildcard build.rs) make/install.mk $(shell find src -name '*.rs')
	@command -v $(firstword $(CARGO)) >/dev/null || { \
	    echo "cargo was not found: install Rust, or run 'make' before 'sudo make install'" >&2; exit 1; }
	$(CARGO) rustc --release --locked --lib --crate-type cdylib,staticlib --target-dir $(INSTALL_BUILD) -- \
	    -C link-arg=-Wl,-soname,$(INSTALL_SONAME) \
	    --print native-static-libs="$(CURDIR)/$(INSTALL_BUILD)/native-static-libs"
	@touch $@

# The paths travel in the environment, where they need no quoting.
install uninstall: export TREERANK_PREFIX = $(PREFIX)
install uninstall: export TREERANK_LIBDIR = $(LIBDIR)
install uninstall: export TREERANK_DESTDIR = $(DESTDIR)

install: installable
install uninstall:
	@sh packaging/install.sh $@ $(INSTALL_VERSION) $(INSTALL_SONAME) $(INSTALL_BUILD)
