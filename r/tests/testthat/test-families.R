test_that("the tour runs", {
  expect_no_error(source(system.file("examples", "tour.R", package = "treerank"), local = new.env()))
})

test_that("every family of the table lists, ranks and samples, in each of its formats", {
  set.seed(1)
  for (definition in unlist(tree_families()$examples)) {
    family <- tree_family(definition)
    expect_equal(as.character(family), definition)
    ranks <- seq_len(as.numeric(tree_count(family))) - 1
    expect_equal(as.numeric(tree_rank(family, tree_list(family))), ranks, info = definition)
    expect_identical(tree_unrank(family, ranks, drop = FALSE), tree_list(family))
    expect_true(all(tree_contains(family, tree_sample(family, 20))))

    some <- utils::head(sample(ranks), 5)
    formats <- if (grepl("phylogenies", definition)) {
      c("phylo", "vector", "newick")
    } else if (grepl("trees", definition)) {
      c("igraph", "newick")
    } else if (grepl("forests", definition)) {
      "igraph"
    }
    for (format in formats) {
      objects <- tree_unrank(family, some, as = format)
      expect_equal(as.numeric(tree_rank(family, objects)), some, info = paste(definition, format))
    }
  }
})

test_that("the smallest trees go out and in, in each format", {
  table <- tree_families()
  for (name in grep("^(?!spanning).*(trees|phylogenies)", table$name, perl = TRUE, value = TRUE)) {
    for (n in 1:3) {
      family <- tree_family(name, n = n)
      for (format in c("vector", "newick", if (grepl("trees", name)) "igraph" else "phylo")) {
        object <- tree_unrank(family, 0, as = format)
        expect_equal(rank_text(family, object), "0", info = paste(name, n, format))
      }
    }
  }
})

test_that("keys count labels from 1, and give the known ranks", {
  expect_known <- function(family, definition, object, rank) {
    expect_equal(family$definition, definition)
    expect_equal(rank_text(family, object), rank)
    expect_equal(tree_unrank(family, rank), object)
  }
  leaves <- c(3, 5, 6, 8, 9)
  degrees <- c(3, 3, 1, 2, 1, 1, 3, 1, 1)
  expect_known(tree_family("trees", 9), "trees n=9", tree_t, "629889")
  expect_known(tree_family("trees", n = 9, leaves = leaves), "trees n=9 leaves=2,4,5,7,8", tree_t, "4596")
  expect_known(tree_family("trees", degrees = degrees), "trees n=9 degrees=3^2,1,2,1^2,3,1^2", tree_t, "271")
  expect_known(
    tree_family("Trees N = 9", degree_multiset = degrees),
    "trees n=9 degree_multiset=1^5,2,3^3", tree_t, "276211"
  )
  expect_known(
    tree_family("forests", n = 6, roots = 2, leaf_count = 3),
    "forests n=6 roots=2 leaf_count=3", c(4, 0, 4, 0, 2, 1), "1386"
  )
  expect_known(
    tree_family("spanning_trees", edges = cbind(c(1, 1, 2, 2, 3, 4, 5), c(2, 4, 3, 5, 6, 5, 6))),
    "spanning_trees n=6 edges=0-1,0-3,1-2,1-4,2-5,3-4,4-5", c(0, 5, 2, 1, 4, 5), "13"
  )
  expect_known(tree_family("subsets", n = 9, k = 5), "subsets n=9 k=5", leaves, "109")
  expect_known(tree_family("permutations", n = 4), "permutations n=4", 4:1, "23")
  expect_known(
    tree_family("set_partitions", n = 8, k = 4), "set_partitions n=8 k=4", c(1, 2, 1, 3, 1, 4, 2, 3), "487"
  )
})

test_that("large numbers are not written in scientific notation", {
  family <- tree_family("trees", n = 200000, leaves = c(100000, 100001))
  expect_equal(family$definition, "trees n=200000 leaves=99999,100000")
})

test_that("a flag that is off and a NULL are left out", {
  expect_equal(tree_family("rooted_phylogenies", n = 4, binary = FALSE)$definition, "rooted_phylogenies n=4")
  expect_equal(tree_family("trees", n = 4, leaf_count = NULL)$definition, "trees n=4")
})

test_that("a bad definition is refused with its cause", {
  expect_refusal(tree_family("tres", n = 4), "invalid_argument", "trees")
  expect_refusal(tree_family("trees", n = 4, leafs = 2), "invalid_argument", "`leafs` is not a key")
  expect_refusal(tree_family("trees", 4, 2), "invalid_argument", "no key")
  expect_refusal(tree_family("trees", 4, n = 4), "invalid_argument", "twice")
  expect_refusal(tree_family("trees"), "invalid_argument", "`n`")
  expect_refusal(tree_family("trees", n = 4.5), "invalid_argument", "4.5")
  expect_refusal(tree_family("trees", n = NA), "invalid_argument", "NA")
  expect_refusal(tree_family("trees", n = 1e9), "too_large")
  expect_refusal(tree_family("trees", n = 4, leaves = 0:1), "invalid_argument", "from 1 to 4, but has 0")
  expect_refusal(tree_family("trees", n = 9, leaves = c(7, 7)), "invalid_argument", "\\b7\\b")
  expect_refusal(tree_family("trees n=9 leaves=7,7"), "invalid_argument", "\\b7\\b")
  expect_refusal(tree_family("trees", n = 4, names = c("a", "b")), "invalid_argument", "sizes differ")
  expect_refusal(tree_family("rooted_phylogenies", n = 4, binary = NA), "invalid_argument", "TRUE or FALSE")
  expect_refusal(tree_family("permutations", names = c("a", "b")), "invalid_argument", "no `names`")
  expect_refusal(tree_count("trees n=4"), "invalid_argument", "tree_family()")
})

test_that("an empty family is no error until it is sampled", {
  family <- tree_family("trees", n = 5, leaf_count = 5)
  expect_true(tree_count(family) == 0)
  expect_equal(dim(tree_list(family)), c(0, 5))
  expect_null(tree_next(tree_cursor(family)))
  expect_refusal(tree_sample(family), "empty_family")
  expect_output(print(family), "count: 0 \\(.*leaves")
})

test_that("a family prints its definition, count and names, at any size", {
  family <- tree_family("rooted_phylogenies", names = letters[1:8], binary = TRUE)
  expect_output(print(family), "<tree_family> rooted_phylogenies n=8 binary\n.*135,135\n  names: a, b, c")
  expect_output(print(tree_family("trees", n = 100)), "about 1.00e\\+196")
  expect_output(print(tree_family("trees", n = 50000, leaf_count = 20000)), "count: (slow|too large)")
  expect_true(all(nchar(format(tree_family("trees", n = 300, leaves = 1:200))) <= getOption("width")))
})

test_that("families are equal by their definitions and names, and cannot be changed", {
  family <- tree_family("trees", n = 3)
  expect_true(family == tree_family("trees n=3", threads = 2))
  expect_true(family != tree_family("trees", names = c("a", "b", "c")))
  expect_true(all.equal(family, tree_family(family, memory_limit = 1e6)))
  expect_refusal(family$definition <- "trees n=4", "invalid_argument", "cannot be changed")
})
