family_name <- function(is_rooted) if (is_rooted) "rooted_phylogenies" else "unrooted_phylogenies"

test_that("counts agree with ape's howmanytrees", {
  for (is_rooted in c(TRUE, FALSE)) {
    for (is_binary in c(TRUE, FALSE)) {
      for (n in 4:12) {
        expected <- ape::howmanytrees(n, rooted = is_rooted, binary = is_binary)
        expect_equal(count_of(family_name(is_rooted), n = n, binary = is_binary), expected, tolerance = 0)
      }
    }
  }
})

test_that("phangorn's allTrees take every rank once", {
  for (is_rooted in c(TRUE, FALSE)) {
    trees <- phangorn::allTrees(7 - is_rooted, rooted = is_rooted)
    family <- tree_family(family_name(is_rooted), like = trees, binary = TRUE)
    expect_equal(sort(as.numeric(tree_rank(family, trees))), 0:944)
  }
})

test_that("two trees have the same rank exactly if dist.topo is 0", {
  set.seed(1)
  trees <- map_trees(ape::rmtopology(80, 6), function(tree) ape::di2multi(tree, tol = 0.3))
  ranks <- rank_text(tree_family("unrooted_phylogenies", like = trees), trees)
  expect_gt(sum(duplicated(ranks)), 5)
  expect_equal(outer(ranks, ranks, "=="), as.matrix(ape::dist.topo(trees)) == 0, ignore_attr = TRUE)
})

test_that("a rank gives back the topology, as a tree that ape accepts", {
  set.seed(2)
  for (is_rooted in c(TRUE, FALSE)) {
    for (n in c(4, 9, 40)) {
      tree <- ape::di2multi(ape::rtree(n, rooted = is_rooted), tol = 0.2)
      family <- tree_family(family_name(is_rooted), like = tree)
      again <- tree_unrank(family, tree_rank(family, tree))
      expect_s3_class(again, "phylo", exact = TRUE)
      expect_equal(ape::is.rooted(again), is_rooted)
      expect_false(any(grepl("FATAL|MODERATE", capture.output(ape::checkValidPhylo(again)))))
      expect_identical(again$edge, newick_edges(again))
      expect_equal(phangorn::RF.dist(with_outgroup(again, is_rooted), with_outgroup(tree, is_rooted)), 0)
    }
  }
})

test_that("the order of tips, nodes and edges does not matter, nor do compressed labels", {
  set.seed(3)
  trees <- ape::rmtree(20, 25)
  family <- tree_family("rooted_phylogenies", like = trees)
  expected <- rank_text(family, ape::write.tree(trees))
  expect_equal(rank_text(family, trees), expected)
  expect_equal(rank_text(family, ape::.compressTipLabel(trees)), expected)
  expect_equal(rank_text(family, unclass(trees)), expected)
  expect_equal(rank_text(family, map_trees(trees, scramble)), expected)
  for (order in c("postorder", "pruningwise")) {
    expect_equal(rank_text(family, map_trees(trees, function(tree) stats::reorder(tree, order))), expected)
  }
  tree <- trees[[1]]
  storage.mode(tree$edge) <- "double"
  expect_equal(rank_text(family, tree), expected[1])
})

test_that("the root matters only in a rooted family", {
  tree <- newick("((A,C),((B,D),E));")
  rerooted <- map_trees(LETTERS[1:5], function(tip) ape::root(tree, tip, resolve.root = TRUE))
  expect_equal(rank_text(tree_family("rooted_phylogenies n=5 binary"), tree), "13")
  expect_equal(rank_text(tree_family("unrooted_phylogenies n=5 binary"), rerooted), rep("4", 5))
  expect_length(unique(rank_text(tree_family("rooted_phylogenies n=5"), rerooted)), 5)
})

test_that("a node with one child is passed over", {
  for (is_rooted in c(TRUE, FALSE)) {
    family <- tree_family(family_name(is_rooted), n = 5)
    trees <- newick("(A,(B,D,E),C); (A,((B,D,E)),C); ((A,(B,D,E),C)); ((((A)),((B),D,E),C));")
    expect_length(unique(rank_text(family, trees)), 1)
  }
})

test_that("many trees come as a multiPhylo with compressed labels, and share nothing that can change", {
  family <- tree_family("rooted_phylogenies", names = c("b", "a", "c"))
  trees <- tree_list(family)
  expect_s3_class(trees, "multiPhylo", exact = TRUE)
  expect_equal(attr(trees, "TipLabel"), c("b", "a", "c"))
  expect_equal(ape::write.tree(trees), c("((b,c),a);", "(b,(a,c));", "((b,a),c);", "(b,a,c);"))
  expect_true(all(ape::is.rooted(trees)))
  bare <- unclass(trees)
  bare[[1]]$Nnode[1] <- 7L
  dim(bare[[1]]$edge) <- NULL
  expect_equal(bare[[2]]$Nnode, 2)
  expect_equal(dim(bare[[2]]$edge), c(4, 2))
})

test_that("the smallest phylogenies go out and in", {
  for (is_rooted in c(TRUE, FALSE)) {
    for (n in 1:2) {
      family <- tree_family(family_name(is_rooted), n = n)
      tree <- tree_unrank(family, 0)
      expect_equal(ape::write.tree(tree), c("(1);", "(1,2);")[n])
      expect_equal(rank_text(family, tree), "0")
    }
  }
})

test_that("a deep tree needs no recursion", {
  tree <- ape::stree(20000, "left")
  family <- tree_family("rooted_phylogenies", like = tree, binary = TRUE)
  expect_true(tree_rank(family, tree_canonical(family, tree)) == tree_rank(family, tree))
})

test_that("a phylo that is not a tree is refused", {
  family <- tree_family("rooted_phylogenies", n = 4)
  tree <- newick("((a,b),(c,d));")
  with_edge <- function(edge) replace(tree, "edge", list(edge))
  refused <- function(edge, message) expect_refusal(tree_rank(family, with_edge(edge)), "malformed", message)
  refused(NULL, "not a numeric matrix")
  refused(c(tree$edge), "not a numeric matrix")
  refused(tree$edge[1:2, ], "2 edges cannot join 4 tips")
  for (end in c(NA, 0, 8, 1.5)) refused(replace(tree$edge, 8, end), "edge 2 has an end")
  refused(replace(tree$edge, 8, 2), "node 2 has two parents")
  refused(replace(tree$edge, 2, 2), "tip 2 has a child")
  refused(rbind(tree$edge, c(5, 8)), "node 8 has no child")
  refused(rbind(tree$edge, c(8, 9), c(9, 8)), "cycle")
  for (bare in tree_list(family, end = 1)) {
    expect_refusal(tree_rank(family, bare), "malformed", "no tip labels")
  }
})

test_that("a tree with a polytomy or other tips is not a member", {
  trees <- newick("((a,b),(c,d)); ((a,b,c),d); ((a,b),(c,e)); ((a,b),c);")
  family <- tree_family("rooted_phylogenies", like = trees, binary = TRUE)
  expect_identical(tree_contains(family, trees), c(TRUE, FALSE, FALSE, FALSE))
  expect_refusal(tree_rank(family, trees[1:2]), "not_in_family", "element 2: inner vertex 6 .*\"c\"")
  expect_refusal(
    tree_rank(family, trees[[3]]),
    "not_in_family", "unknown name \"e\" and lacks the name \"d\""
  )
  expect_refusal(tree_rank(family, trees[c(1, 4)]), "not_in_family", "element 2: .*lacks the name \"d\"")
  expect_refusal(tree_rank(tree_family("rooted_phylogenies n=4"), trees[c(1, 3)]), "not_in_family", "\"e\"")
  expect_refusal(tree_rank(tree_family("rooted_phylogenies n=5"), trees[[1]]), "not_in_family", "4 leaves")
  expect_refusal(tree_rank(family, newick("((a,b),(c,c));")), "malformed", "\"c\" is repeated")
})
