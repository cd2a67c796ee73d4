# The R package: its tests, checks and benchmark. All output is in target/r.

R ?= R
RSCRIPT ?= Rscript
R_OUTPUT := target/r
R_PACKAGE := $(R_OUTPUT)/treerank_$(shell sed -n 's/^Version: //p' r/DESCRIPTION).tar.gz

# The package links the library that `make` builds, and does not build its own.
WITH_R = $(TEST_LIBRARY) R_LIBS="$(CURDIR)/$(R_OUTPUT)/library"
STRICT_R_CFLAGS := -Wall -Wextra -Wpedantic -Wshadow -Werror

.PHONY: r-package r-env test-r test-r-install lint-r bench-r

bench: bench-r

# The source package, which holds the library's source too.
r-package: library
	@mkdir -p $(R_OUTPUT)
	cd $(R_OUTPUT) && $(WITH_R) $(R) CMD build "$(CURDIR)/r"

r-env: library
	@mkdir -p $(R_OUTPUT)/library
	$(WITH_R) $(R) CMD INSTALL --clean --no-docs --library=$(R_OUTPUT)/library r

# R CMD check runs the tests, the examples and the vignette, but succeeds in spite of a warning.
# The empty repository keeps it off the network.
test-r: r-package
	mkdir -p $(R_OUTPUT)/repository/src/contrib && touch $(R_OUTPUT)/repository/src/contrib/PACKAGES
	echo 'options(repos = c(CRAN = "file://$(CURDIR)/$(R_OUTPUT)/repository"))' >$(R_OUTPUT)/offline.R
	cd $(R_OUTPUT) && $(WITH_R) R_PROFILE_USER="$(CURDIR)/$(R_OUTPUT)/offline.R" _R_CHECK_TESTS_NLINES_=0 \
	    $(R) CMD check --no-manual $(notdir $(R_PACKAGE))
	@grep '^\[ FAIL' $(R_OUTPUT)/treerank.Rcheck/tests/testthat.Rout | tail -n 1
	@! grep '^Status:.*\(WARNING\|ERROR\)' $(R_OUTPUT)/treerank.Rcheck/00check.log

# This is a test of packing, so the library is not optimised, which would take minutes.
test-r-install:
	R="$(R)" RUSTFLAGS="$(ONE_KERNEL)" CARGO_TARGET_DIR="$(CURDIR)/$(R_OUTPUT)/cargo" \
	    CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off \
	    CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 sh tests/integration/test_r_install.sh

# lintr looks up the package's own functions in the installed copy.
lint-r: r-env
	@grep -qx 'Version: $(VERSION)' r/DESCRIPTION || { echo "r/DESCRIPTION must have version $(VERSION)" >&2; exit 1; }
	$$($(R) CMD config CC) -fsyntax-only $(STRICT_R_CFLAGS) -Iinclude -isystem "$$($(RSCRIPT) -e 'cat(R.home("include"))')" r/src/*.c
	$(WITH_R) $(RSCRIPT) -e 'options(lintr.linter_file = normalizePath("r/.lintr"))' \
	    -e 'found <- c(lintr::lint_package("r"), lintr::lint("benches/r_peers.R"))' \
	    -e 'invisible(lapply(found, print)); quit(status = length(found) > 0)'

bench-r: r-env
	@$(WITH_R) $(RSCRIPT) benches/r_peers.R
