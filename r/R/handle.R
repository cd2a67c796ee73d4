# A family as an R object, which is also the form in which saveRDS stores it.
#
# Version 1 is a list of class "tree_family" with the fields below. Every later release must read it,
# so a change of the fields needs a new version. The handle is empty after it is read back.

saved_version <- 1L

new_family <- function(definition, names, memory_limit, threads, base) {
  handle <- .Call(C_empty_handle)
  native(
    .Call(C_open_family, handle, definition, memory_limit, threads),
    names = if (base == 1) library_names(names), base = base
  )
  written <- native(.Call(C_definition, handle))
  fields <- list(
    version = saved_version, definition = written, n = as.integer(n_in_text(written)),
    names = names, memory_limit = memory_limit, threads = threads, handle = handle
  )
  structure(fields, class = "tree_family")
}

# The n of a definition, or NULL if it has none.
n_in_text <- function(definition) {
  found <- regmatches(definition, regexec("\\s[nN]\\s*=\\s*([0-9]+)", definition, perl = TRUE))[[1]]
  if (length(found) > 0) as.numeric(found[2])
}

# What the other functions need to know of a family: its open `handle`, `n`, `names`, `shape`, the
# `length` of an object, and `is_empty`.
open_family <- function(family) {
  if (!inherits(family, "tree_family")) {
    invalid("`family` must come from tree_family(), but is ", describe_type(family))
  }
  family <- unclass(family)
  if (!isTRUE(family$version == saved_version)) {
    invalid(
      "this family was saved in version ", family$version, " of the format, and this treerank ",
      "reads version ", saved_version, "; install a later release"
    )
  }
  handle <- family$handle
  if (!.Call(C_is_open, handle)) {
    native(.Call(C_open_family, handle, family$definition, family$memory_limit, family$threads))
  }
  c(.Call(C_family_facts, handle), list(handle = handle, n = family$n, names = family$names))
}
