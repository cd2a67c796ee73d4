test_that("a constraint is a phylo or its Newick, and gives n and the names", {
  text <- "(C,(E,B,D),A);"
  for (constraint in list(text, newick(text))) {
    family <- tree_family("rooted_phylogenies", binary = TRUE, constraint = constraint)
    expect_equal(family$definition, "rooted_phylogenies n=5 binary constraint=(0,(1,3,4),2)")
    expect_equal(family$names, LETTERS[1:5])
    expect_true(tree_count(family) == 9)
    expect_equal(rank_text(family, newick("((A,C),((B,D),E));")), "2")
  }
  reordered <- tree_family("rooted_phylogenies", names = LETTERS[5:1], constraint = text)
  expect_equal(reordered$definition, "rooted_phylogenies n=5 constraint=((0,1,3),2,4)")
  expect_true(tree_family("rooted_phylogenies", n = 5, constraint = "(1,(2,4,5),3)")$names[5] == "5")
})

test_that("the rooted members are the trees in which ape finds each clade monophyletic", {
  constraint <- newick("(((t1,t4),t2,t6),t3,t5);")
  trees <- phangorn::allTrees(6, rooted = TRUE)
  holds <- vapply(trees, FUN.VALUE = NA, function(tree) {
    ape::is.monophyletic(tree, c("t1", "t4")) && ape::is.monophyletic(tree, c("t1", "t2", "t4", "t6"))
  })
  family <- tree_family("rooted_phylogenies", binary = TRUE, constraint = constraint)
  expect_identical(tree_contains(family, trees), holds)
  expect_equal(sort(as.numeric(tree_rank(family, trees[holds]))), seq_len(sum(holds)) - 1)
  expect_true(tree_count(family) == sum(holds))
})

test_that("the unrooted members are the trees that, by dist.topo, only add splits", {
  constraint <- newick("((a,d,f),b,c,e);")
  trees <- tree_list(tree_family("unrooted_phylogenies", like = constraint))
  only_adds <- vapply(trees, FUN.VALUE = NA, function(tree) {
    ape::dist.topo(tree, constraint) == tree$Nnode - constraint$Nnode
  })
  family <- tree_family("unrooted_phylogenies", constraint = constraint)
  expect_identical(tree_contains(family, trees), only_adds)
  expect_setequal(ape::write.tree(tree_list(family)), ape::write.tree(trees[only_adds]))
})

test_that("samples of a large constraint hold its clades", {
  set.seed(1)
  constraint <- ape::di2multi(ape::rtree(200, rooted = FALSE), tol = 0.5)
  family <- tree_family("unrooted_phylogenies", binary = TRUE, constraint = constraint)
  trees <- tree_sample(family, 3)
  for (i in 1:3) expect_equal(c(ape::dist.topo(trees[[i]], constraint)), 198 - constraint$Nnode)
  expect_identical(tree_unrank(unserialize(serialize(family, NULL)), tree_rank(family, trees)), trees)
})

test_that("a tree that lacks a clade is refused with the names of leaves that show it", {
  family <- tree_family("rooted_phylogenies", constraint = "((Homo,Pan),Gorilla);")
  error <- expect_refusal(tree_rank(family, newick("((Homo,Gorilla),Pan);")), "not_in_family")
  for (name in family$names) expect_match(conditionMessage(error), name)
})

test_that("a constraint with a missing or repeated leaf is refused with that leaf", {
  refused <- function(constraint, message, ...) {
    for (tree in list(constraint, newick(constraint))) {
      expect_refusal(tree_family("rooted_phylogenies", constraint = tree, ...), "invalid_argument", message)
    }
  }
  refused("((Homo,Pan),Gorilla);", "Pongo", names = c("Gorilla", "Homo", "Pan", "Pongo"))
  refused("((Homo,Pan),Homo);", "Homo")
  refused("((1,2),4);", "\"3\"", n = 4)
  refused("((0,1),3);", "\"2\"", n = 4)
  expect_refusal(
    tree_family("rooted_phylogenies", constraint = c("(a,b);", "(a,b);")),
    "invalid_argument", "one tree"
  )
})
