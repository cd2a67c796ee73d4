# A tour of the package. The manual quotes it, and the tests run it.

library(treerank)

f <- tree_family("trees", n = 9, leaf_count = 5) # or tree_family("trees n=9 leaf_count=5")
tree_count(f) # 1058400, a gmp::bigz
tree_rank(f, c(0, 1, 2, 7, 1, 1, 2, 7, 4)) # 920196
tree_unrank(f, 600000) # 0 6 4 6 8 8 5 1 6
tree_sample(f, 10) # a matrix with a tree in each row
tree_canonical(f, c(2, 0, 2, 7, 1, 1, 2, 7, 4)) # 0 1 2 7 1 1 2 7 4
part <- tree_list(f, shard = c(3, 64)) # 16538 rows

stopifnot(
  tree_count(f) == 1058400,
  tree_rank(f, c(0, 1, 2, 7, 1, 1, 2, 7, 4)) == 920196,
  tree_unrank(f, 600000) == c(0, 6, 4, 6, 8, 8, 5, 1, 6),
  tree_canonical(f, c(2, 0, 2, 7, 1, 1, 2, 7, 4)) == c(0, 1, 2, 7, 1, 1, 2, 7, 4),
  dim(part) == c(16538, 9)
)

trees <- ape::read.tree(text = "((A,B),(C,D),E); (E,(D,C),(B,A)); ((A,C),(B,D),E);")
g <- tree_family("unrooted_phylogenies", like = trees) # n and the names
table(as.character(tree_rank(g, trees))) # how often each topology occurs

stopifnot(sort(table(as.character(tree_rank(g, trees)))) == 1:2)

ranks <- tree_rank(g, trees)
distinct <- trees[!duplicated(ranks)]
first <- tree_unrank(g, ranks[1]) # a phylo
tree_unrank(g, ranks[1], as = "newick") # the text (A,B,((C,D),E));

stopifnot(
  length(distinct) == 2,
  ape::dist.topo(first, trees[[1]]) == 0,
  tree_unrank(g, ranks[1], as = "newick") == "(A,B,((C,D),E));"
)

resolved <- tree_family("rooted_phylogenies", binary = TRUE, constraint = "(A,(B,D,E),C);")
tree_count(resolved) # 9 binary trees hold the clade of B, D and E
tree_contains(resolved, c("((A,C),((B,D),E));", "((A,B),((C,D),E));")) # the first does

stopifnot(
  tree_count(resolved) == 9,
  tree_contains(resolved, c("((A,C),((B,D),E));", "((A,B),((C,D),E));")) == c(TRUE, FALSE)
)

roads <- data.frame(from = c("Alta", "Bergen", "Oslo", "Oslo"), to = c("Bergen", "Oslo", "Alta", "Skien"))
networks <- tree_family("spanning_trees", edges = roads) # 3 trees
graph <- tree_unrank(networks, 2, as = "igraph")
tree_rank(networks, graph) # 2

stopifnot(tree_count(networks) == 3, tree_rank(networks, graph) == 2)

count_hubs <- function(shard) {
  cursor <- tree_cursor(f, shard = c(shard, 16))
  hubs <- 0
  while (!is.null(batch <- tree_next(cursor, 10000))) {
    hubs <- hubs + sum(rowSums(batch == 1) >= 4) # vertex 1 has four neighbours or more
  }
  hubs
}
hubs <- sum(unlist(parallel::mclapply(0:15, count_hubs, mc.cores = 2)))

stopifnot(hubs == sum(rowSums(tree_list(f) == 1) >= 4))

reason <- tryCatch(tree_rank(f, c(0, 1:8)), treerank_not_in_family = conditionMessage)
reason # "the tree has 2 leaves; this family has 5"

stopifnot(reason == "the tree has 2 leaves; this family has 5")
