# The R package against ape and phangorn, with the making of R's objects included.

library(treerank)

# The processor time of one call: the best of `runs`, each of which makes `calls` of them.
seconds <- function(work, runs, calls = 1) {
  once <- function() sum(system.time(for (call in seq_len(calls)) work())[c("user.self", "sys.self")])
  min(replicate(runs, once())) / calls
}

duration <- function(time) if (time >= 1) sprintf("%.2f s", time) else sprintf("%.3g ms", 1000 * time)

print_row <- function(...) cat(sprintf("| %-58s | %10s | %10s | %22s |\n", ...))

compare <- function(job, ours, theirs, target) {
  ratio <- theirs / ours
  verdict <- sprintf("%.0fx (%s %gx)", ratio, if (ratio >= target) ">=" else "MISSED:", target)
  print_row(job, duration(ours), duration(theirs), verdict)
}

distinct_topologies <- function() {
  trees <- ape::rmtopology(200, 30, br = NULL)
  ours <- function() trees[!duplicated(tree_rank(tree_family("unrooted_phylogenies", like = trees), trees))]
  found <- NULL
  theirs <- seconds(function() found <<- unique(trees), runs = 1)
  stopifnot(length(ours()) == length(found))
  compare("distinct among 200 trees of 30 leaves: ape's unique", seconds(ours, 5, 20), theirs, 1000)
}

all_trees <- function() {
  ours <- function() tree_list(tree_family("unrooted_phylogenies", n = 9, binary = TRUE))
  theirs <- function() phangorn::allTrees(9)
  stopifnot(length(ours()) == length(theirs()))
  compare("all unrooted trees of 9 leaves: phangorn::allTrees", seconds(ours, 5), seconds(theirs, 3), 10)
}

samples <- function(size, is_rooted) {
  name <- if (is_rooted) "rooted_phylogenies" else "unrooted_phylogenies"
  family <- tree_family(name, names = paste0("t", 1:50), binary = TRUE)
  ours <- function() tree_sample(family, if (size > 1) size)
  theirs <- function() lapply(seq_len(size), function(draw) ape::rtopology(50, is_rooted, br = NULL))
  compare(
    sprintf("%s samples of 50 leaves, %d a call: ape::rtopology", sub("_.*", "", name), size),
    seconds(ours, 5, 100 + 2000 %/% size), seconds(theirs, 3, 1000 %/% size), 10
  )
}

set.seed(1)
cat("\nThe R package, on one thread\n\n")
print_row("", "treerank", "other", "speed-up")
print_row("---", "---:", "---:", "---:")
distinct_topologies()
all_trees()
for (size in c(1000, 1)) {
  for (is_rooted in c(FALSE, TRUE)) samples(size, is_rooted)
}
