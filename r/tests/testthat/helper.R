tree_t <- c(0, 1, 2, 7, 1, 1, 2, 7, 4)

newick <- function(text) ape::read.tree(text = text)

rank_text <- function(family, x, ...) as.character(tree_rank(family, x, ...))

count_of <- function(...) as.numeric(tree_count(tree_family(...)))

expect_refusal <- function(call, status, message = NULL) {
  testthat::expect_error({{ call }}, message, class = paste0("treerank_", status))
}

# The same phylogeny, with its tips, inner nodes and edges in a random order.
scramble <- function(tree) {
  n <- ape::Ntip(tree)
  numbers <- c(sample.int(n), n + 1L, n + 1L + sample.int(tree$Nnode - 1))
  tree$tip.label[numbers[seq_len(n)]] <- tree$tip.label
  tree$edge[] <- numbers[tree$edge]
  tree$edge <- tree$edge[sample.int(nrow(tree$edge)), , drop = FALSE]
  attr(tree, "order") <- NULL
  tree
}

map_trees <- function(trees, change) structure(lapply(trees, change), class = "multiPhylo")

# Runs R code in a new process, and gives the lines that it writes.
run_r <- function(code) {
  script <- withr::local_tempfile(lines = c("library(treerank)", deparse(substitute(code))))
  libraries <- paste0("R_LIBS=", shQuote(paste(.libPaths(), collapse = ":")))
  system2(
    file.path(R.home("bin"), "Rscript"), shQuote(script),
    stdout = TRUE, stderr = TRUE, env = c(libraries, "R_TESTS=")
  )
}

# The edges of `tree` as ape itself numbers and orders them when it reads the tree.
newick_edges <- function(tree) {
  read <- newick(ape::write.tree(tree))
  numbers <- c(match(read$tip.label, tree$tip.label), ape::Ntip(tree) + seq_len(tree$Nnode))
  matrix(numbers[read$edge], ncol = 2)
}

# An unrooted tree whose splits are the clades of a rooted one.
with_outgroup <- function(tree, is_rooted) {
  tree$edge.length <- tree$root.edge <- NULL
  if (is_rooted) tree <- newick(paste0("(outgroup,", sub(";", ");", ape::write.tree(tree))))
  ape::unroot(tree)
}
