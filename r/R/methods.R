# Printing and comparing families.

# Shortens `text` to what the console has room for after `indent` characters.
fit_line <- function(text, indent) {
  room <- max(getOption("width") - indent, 20)
  if (nchar(text) > room) paste0(substr(text, 1, room - 3), "...") else text
}

# Printing gives up on a count that takes longer.
seconds_to_count <- 0.5

show_count <- function(family) {
  target <- open_family(family)
  if (target$is_empty) {
    # Unlike treerank_why_empty, an error counts labels from 1.
    why <- tryCatch(
      native(.Call(C_sample, target$handle, 0, 0, 0), names = library_names(target$names)),
      treerank_empty_family = conditionMessage
    )
    return(paste0("0 (", why, ")"))
  }
  deadline <- proc.time()[["elapsed"]] + seconds_to_count
  previous <- options(treerank.progress = function(fraction) {
    if (proc.time()[["elapsed"]] > deadline) refuse("cancelled", "the count takes too long")
  })
  on.exit(options(previous))
  tryCatch(
    show_number(tree_count(family)),
    treerank_cancelled = function(error) "slow to find; use tree_count()",
    treerank_too_large = function(error) "too large to find"
  )
}

format.tree_family <- function(x, ...) {
  count <- show_count(x)
  names <- if (!is.null(x$names)) toString(encodeString(utils::head(x$names, getOption("width"))))
  c(
    paste("<tree_family>", fit_line(x$definition, 14)),
    paste("  kind: ", find_kind(x$definition)$summary),
    paste("  count:", count),
    if (!is.null(names)) paste("  names:", fit_line(names, 9))
  )
}

print.tree_family <- function(x, ...) {
  writeLines(format(x, ...))
  invisible(x)
}

as.character.tree_family <- function(x, ...) x$definition

# Settings change no result, so they do not count.
is_same_family <- function(e1, e2) {
  inherits(e1, "tree_family") && inherits(e2, "tree_family") &&
    identical(e1$definition, e2$definition) && identical(e1$names, e2$names)
}

is_other_family <- function(e1, e2) !is_same_family(e1, e2)

all.equal.tree_family <- function(target, current, ...) {
  if (is_same_family(target, current)) TRUE else "the families differ in their definitions or names"
}

# The fields would no longer agree with the handle.
refuse_change <- function(x, ..., value) {
  invalid("a family cannot be changed; make another with tree_family()")
}
