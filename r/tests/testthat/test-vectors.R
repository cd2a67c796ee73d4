f <- tree_family("trees", n = 9, leaf_count = 5)

test_that("a root's parent is 0 or NA, and many objects are a matrix or a list", {
  with_na <- replace(tree_t, 1, NA)
  expect_equal(rank_text(f, with_na), "920196")
  expect_equal(rank_text(f, rbind(tree_t, with_na)), rep("920196", 2))
  expect_equal(rank_text(f, list(tree_t, as.integer(with_na))), rep("920196", 2))
  expect_equal(rank_text(tree_family("trees n=1"), NA), "0")
  expect_length(tree_rank(f, list()), 0)
  expect_identical(tree_canonical(f, with_na), as.integer(tree_t))
})

test_that("an object of no entries is still an object", {
  family <- tree_family("subsets", n = 3, k = 0)
  expect_equal(rank_text(family, integer()), "0")
  expect_identical(tree_unrank(family, 0), integer())
  expect_equal(dim(tree_list(family)), c(1, 0))
})

test_that("what is not a label is refused", {
  expect_refusal(tree_rank(f, tree_t - 1), "malformed", "entry 1 is -1.*count from 1")
  expect_refusal(tree_rank(f, replace(tree_t, 4, 1.5)), "malformed", "entry 4 is 1.5")
  expect_refusal(tree_rank(f, replace(tree_t, 4, 2^32 + 7)), "malformed", "entry 4")
  expect_refusal(tree_rank(tree_family("permutations n=3"), 0:2), "malformed", "entry 1 is 0")
  expect_refusal(tree_rank(tree_family("permutations n=3"), c(1, NA, 2)), "malformed", "entry 2 is NA")
  expect_refusal(tree_rank(f, tree_t[-9]), "invalid_argument", "length 8")
  expect_refusal(tree_rank(f, factor(tree_t)), "invalid_argument", "factor")
  expect_refusal(tree_rank(f, data.frame(tree_t)), "invalid_argument", "as.matrix")
  expect_refusal(tree_rank(f, list(tree_t, 0:2)), "invalid_argument", "element 2")
  expect_refusal(tree_rank(f, ape::rtree(9)), "invalid_argument", "does not read phylo")
})

test_that("messages count labels from 1", {
  expect_refusal(tree_rank(f, replace(tree_t, 8, 0)), "malformed", "vertices 1 and 8")
  expect_refusal(tree_rank(f, replace(tree_t, 8, 10)), "malformed", "vertex 8 .*10.*1 to 9")
  expect_refusal(tree_rank(f, replace(tree_t, 8, 8)), "malformed", "vertex 8")
  expect_no_match(tryCatch(tree_rank(f, replace(tree_t, 1, 1)), error = conditionMessage), "negative")
  expect_refusal(tree_rank(tree_family("permutations n=4"), c(1, 4, 2, 4)), "malformed", "4.*2 and 4")
  leaves <- tree_family("trees", n = 9, leaves = c(3, 4, 6, 8, 9))
  expect_refusal(tree_rank(leaves, tree_t), "not_in_family", "vertex [45] ")
})

test_that("an error is a condition with a class, a status, a call and the bad element", {
  error <- tryCatch(tree_rank(f, rbind(tree_t, tree_t, 0:8)), error = identity)
  expect_s3_class(error, c("treerank_not_in_family", "treerank_error", "error", "condition"), exact = TRUE)
  expect_equal(error$status, 4)
  expect_equal(error$index, 3)
  expect_equal(conditionMessage(error), "element 3: the tree has 2 leaves; this family has 5")
  expect_equal(conditionCall(error)[[1]], quote(tree_rank))
})

test_that("a call past the memory limit tells a limit that is enough", {
  tight <- tree_family("trees", n = 300, leaf_count = 100, memory_limit = 100)
  error <- expect_refusal(tree_unrank(tight, 12345), "too_large")
  expect_length(tree_unrank(tree_family(tight, memory_limit = error$memory_needed), 12345), 300)
})

test_that("membership is answered for each object", {
  expect_identical(tree_contains(f, rbind(tree_t, 0:8)), c(TRUE, FALSE))
  expect_refusal(tree_contains(f, rbind(tree_t, 0)), "malformed", "element 2")
})

test_that("subsets and permutations agree with base R", {
  subsets <- t(utils::combn(6, 3))
  colexicographic <- subsets[order(subsets[, 3], subsets[, 2], subsets[, 1]), ]
  expect_identical(tree_list(tree_family("subsets", n = 6, k = 3)), colexicographic)
  words <- unname(as.matrix(rev(expand.grid(1:4, 1:4, 1:4, 1:4))))
  expect_identical(
    tree_list(tree_family("permutations", n = 4)),
    words[apply(words, 1, anyDuplicated) == 0, ]
  )
})
