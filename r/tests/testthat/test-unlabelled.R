test_that("known ranks and spellings hold, from 1", {
  expect_known <- function(family, rank, written) {
    expect_equal(rank_text(family, tree_t), rank)
    expect_equal(tree_unrank(family, rank), written + 1)
    expect_equal(tree_canonical(family, tree_t), written + 1)
  }
  expect_known(tree_family("unlabelled_trees", n = 9), "16", c(-1, 0, 0, 2, 2, 0, 5, 5, 7))
  expect_known(tree_family("unlabeled_trees", n = 9, max_degree = 3), "11", c(-1, 0, 0, 2, 2, 0, 5, 5, 7))
  expect_known(tree_family("unlabeled_rooted_trees n=9 leaf_count=5"), "43", c(-1, 0, 0, 0, 3, 3, 5, 5, 7))
  expect_known(tree_family("ordered_trees", n = 9), "1106", c(-1, 0, 1, 1, 3, 4, 3, 0, 0))
})

test_that("shapes are as many as ape's howmanytrees says", {
  for (n in 3:15) {
    expect_equal(
      count_of("unlabelled_rooted_phylogenies", n = n, binary = TRUE),
      ape::howmanytrees(n, labeled = FALSE)
    )
  }
})

test_that("two phylogenies have the same shape exactly if ape finds them equal without labels", {
  set.seed(1)
  trees <- ape::rmtree(25, 6)
  ranks <- rank_text(tree_family("unlabelled_rooted_phylogenies", like = trees, binary = TRUE), trees)
  is_alike <- function(i, j) {
    isTRUE(all.equal(trees[[i]], trees[[j]], use.edge.length = FALSE, use.tip.label = FALSE))
  }
  expect_equal(outer(ranks, ranks, "=="), outer(1:25, 1:25, Vectorize(is_alike)))
})

test_that("two graphs have the same rank exactly if igraph finds them isomorphic", {
  set.seed(1)
  graphs <- replicate(30, igraph::sample_tree(7), simplify = FALSE)
  ranks <- rank_text(tree_family("unlabelled_trees", like = graphs), graphs)
  is_alike <- function(i, j) igraph::isomorphic(graphs[[i]], graphs[[j]])
  expect_equal(outer(ranks, ranks, "=="), outer(1:30, 1:30, Vectorize(is_alike)))
})

test_that("names mean nothing, so they may be missing, repeated or different", {
  texts <- c("((a,b),(c,d,e));", "((x,x,x),(x,x));", "((,),(,,));")
  family <- tree_family("unlabelled_rooted_phylogenies", like = newick(texts))
  expect_null(family$names)
  expect_equal(rank_text(family, texts), rep("6", 3))
  expect_equal(rank_text(family, newick(texts)), rep("6", 3))
  expect_equal(tree_unrank(family, 6, as = "newick"), "((,),(,,));")
  expect_refusal(tree_rank(family, c(texts, "(,);")), "not_in_family", "element 4: the tree has 2 leaves")
  expect_refusal(tree_rank(family, newick("(a,b);")), "not_in_family", "2 leaves")
  expect_refusal(tree_family("unlabelled_trees", names = c("a", "b")), "invalid_argument", "no `names`")

  star <- igraph::set_vertex_attr(igraph::make_star(4), "name", value = rep("x", 4))
  expect_equal(rank_text(tree_family("unlabelled_trees", n = 4), star), "1")
})

test_that("an ordered tree's siblings keep the order of the text or of the edges", {
  family <- tree_family("ordered_trees", n = 4)
  expect_equal(
    tree_canonical(family, c("((c)z,a)r;", "(z,(c)a)r;"), as = "vector"),
    rbind(c(0, 1, 2, 1), c(0, 1, 1, 3))
  )
  expect_equal(tree_canonical(family, igraph::make_graph(c(3, 4, 1, 3, 1, 2)), as = "vector"), c(0, 1, 2, 1))
  expect_equal(tree_canonical(family, igraph::make_graph(c(3, 4, 1, 2, 1, 3)), as = "vector"), c(0, 1, 1, 3))
})
