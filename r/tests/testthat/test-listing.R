f <- tree_family("trees", n = 6, leaf_count = 3)
all_trees <- tree_list(f)

test_that("shards count from 0 and part the family", {
  expect_identical(do.call(rbind, lapply(0:6, function(i) tree_list(f, shard = c(i, 7)))), all_trees)
  expect_identical(tree_list(f, shard = c(1, 7)), all_trees[(720 %/% 7 + 1):(1440 %/% 7), ])
  for (shard in list(c(7, 7), 3, c(-1, 7), c(0.5, 7))) expect_refusal(tree_list(f, shard), "invalid_argument")
})

test_that("start and end are ranks in the whole family, and narrow a shard", {
  expect_identical(tree_list(f, start = 10, end = "20"), all_trees[11:20, ])
  expect_identical(tree_list(f, shard = c(1, 2), start = 10, end = 400), all_trees[361:400, ])
  expect_equal(nrow(tree_list(f, shard = c(0, 2), start = 500)), 0)
  expect_refusal(tree_list(f, start = 5, end = 4), "invalid_argument")
  expect_refusal(tree_list(f, start = 721), "rank_out_of_range")
  expect_refusal(tree_list(f, end = 721), "rank_out_of_range")
})

test_that("a listing too large for memory is refused", {
  expect_refusal(tree_list(tree_family("unrooted_phylogenies", n = 30)), "too_large", "tree_cursor")
  expect_refusal(tree_list(tree_family("trees", n = 1e6), end = 1e9), "too_large", "PB")
  expect_refusal(tree_sample(f, 1e12), "too_large")
  withr::local_options(treerank.max_bytes = 10000)
  expect_refusal(tree_list(f), "too_large", "720 objects need about")
  expect_equal(nrow(tree_list(f, end = 100)), 100)
})

test_that("a cursor gives the listing in batches, and tells where to go on", {
  cursor <- tree_cursor(f, start = 20)
  expect_identical(tree_next(cursor, 300), all_trees[21:320, ])
  expect_true(cursor$rank == 320)
  expect_output(print(cursor), "next rank: 320")
  expect_identical(tree_next(unserialize(serialize(cursor, NULL)), 2), all_trees[321:322, ])
  expect_identical(tree_next(cursor, 1000), all_trees[321:720, ])
  expect_null(tree_next(cursor))
  expect_true(cursor$rank == 720)
})

test_that("listing from the start needs no count", {
  family <- tree_family("trees", n = 100000, leaf_count = 40000)
  cursor <- tree_cursor(family)
  expect_identical(rbind(tree_next(cursor, 1), tree_next(cursor, 2)), tree_list(family, end = 3))
})

test_that("set.seed governs samples", {
  draw <- function(seed) withr::with_seed(seed, list(tree_sample(f, 10), tree_sample(f, 10)))
  expect_identical(draw(1), draw(1))
  expect_false(identical(draw(1), draw(2)))
  expect_false(identical(draw(1)[[1]], draw(1)[[2]]))
})

test_that("a seed of the library's leaves R's generator alone", {
  set.seed(1)
  before <- .Random.seed
  expect_identical(tree_sample(f, 10, seed = 5)[1, ], tree_sample(f, seed = 5))
  expect_false(identical(tree_sample(f, 10, seed = 5), tree_sample(f, 10, seed = 5, stream = 1)))
  expect_identical(.Random.seed, before)
})

test_that("single samples are uniform", {
  set.seed(1)
  family <- tree_family("rooted_phylogenies", n = 4)
  counts <- table(replicate(1300, tree_sample(family, as = "newick")))
  expect_length(counts, 26)
  expect_gt(stats::chisq.test(counts)$p.value, 0.001)
})
