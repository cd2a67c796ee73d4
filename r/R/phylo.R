# ape's phylo and multiPhylo.

# The tip labels of each tree, or one set for all if they are compressed.
tip_labels <- function(trees) {
  shared <- attr(trees, "TipLabel")
  if (!is.null(shared)) {
    return(list(as.character(shared)))
  }
  lapply(trees, function(tree) as.character(tree[["tip.label"]]))
}

survey_phylo <- function(trees, shape) {
  tips <- tip_labels(trees)[[1]]
  if (length(tips) == 0) {
    refuse(
      "malformed", "the tree has no tip labels; take a tree from a multiPhylo with `[[`, ",
      "since `for` leaves compressed labels behind"
    )
  }
  list(n = length(tips), names = if (shape$labelled) sort_names(tips))
}

read_phylo <- function(trees, target) {
  tips <- tip_labels(trees)
  if (any(lengths(tips) == 0)) survey_phylo(trees[lengths(tips) == 0], target$shape)
  labels <- if (target$shape$labelled) {
    match_names(tips, target$names)
  } else {
    require_size(lengths(tips), target)
    matrix(seq_len(target$n))
  }
  native(.Call(C_from_phylo, lapply(trees, .subset2, "edge"), labels), count = length(trees))
}

write_phylo <- function(rows, target, is_single) {
  names <- if (is.null(target$names)) default_names(target$n) else target$names
  if (is_single) {
    # One tree makes no report and cannot fail, so it needs no context.
    return(.Call(C_to_phylo, rows, target$shape$rooted, names)[[1]])
  }
  trees <- native(.Call(C_to_phylo, rows, target$shape$rooted, NULL))
  structure(trees, TipLabel = names, class = "multiPhylo")
}
