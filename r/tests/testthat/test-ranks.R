large <- tree_family("permutations", n = 30)

test_that("counts and ranks are exact at any size", {
  expect_identical(tree_count(large), gmp::factorialZ(30))
  expect_true(tree_count(tree_family("trees", n = 2000)) == gmp::as.bigz(2000)^1998)
  expect_true(tree_rank(large, 30:1) == gmp::factorialZ(30) - 1)
  ranks <- c(gmp::as.bigz(2)^(0:107), gmp::as.bigz(2)^(0:107) - 1)
  expect_identical(tree_rank(large, tree_unrank(large, ranks)), ranks)
})

test_that("a rank may be a bigz, text, a factor or a whole number", {
  expected <- tree_unrank(large, gmp::as.bigz(c(10, 100000)))
  for (ranks in list(c(10, 1e5), c(10L, 100000L), c("010", " 100000\n"), factor(c("10", "100000")))) {
    expect_identical(tree_unrank(large, ranks), expected)
  }
  expect_identical(tree_unrank(large, 2^53 - 1), tree_unrank(large, "9007199254740991"))
  expect_identical(tree_unrank(large, "000"), 1:30)
})

test_that("one rank gives one object, unless drop is off", {
  expect_null(dim(tree_unrank(large, 5)))
  expect_equal(dim(tree_unrank(large, 5, drop = FALSE)), c(1, 30))
  expect_equal(dim(tree_unrank(large, character())), c(0, 30))
  expect_equal(dim(tree_unrank(large, gmp::as.bigz(numeric()))), c(0, 30))
})

test_that("a rank that may not be what was meant is refused", {
  expect_refusal(tree_unrank(large, 2^53 + 2), "invalid_argument", "past 2\\^53")
  expect_warning(tree_unrank(large, 2^53), class = "treerank_warning")
  expect_refusal(tree_unrank(large, Inf), "invalid_argument")
  expect_refusal(tree_unrank(large, c(1, 2.5)), "invalid_argument", "element 2: the rank 2.5 is not")
  for (missing in list(NA, NaN, NA_integer_, NA_character_, gmp::as.bigz(NA))) {
    expect_refusal(tree_unrank(large, missing), "invalid_argument", "is NA")
  }
  for (text in c("", "1e5", "0x10", "1.0", "1 2", "1,000")) {
    expect_refusal(tree_unrank(large, text), "invalid_argument", "decimal digits")
  }
  others <- list(TRUE, NULL, list(1), gmp::as.bigq(1, 2), gmp::as.bigz(1, mod = 7), as.raw(1), Sys.Date())
  for (other in others) {
    expect_refusal(tree_unrank(large, other), "invalid_argument")
  }
})

test_that("a rank out of range has its own class", {
  for (rank in list(-1, "-1", gmp::as.bigz(-1), tree_count(large), strrep("9", 500))) {
    expect_refusal(tree_unrank(large, rank), "rank_out_of_range")
  }
  error <- expect_refusal(tree_unrank(tree_family("trees n=3"), 0:3), "rank_out_of_range", "\\b3\\b")
  expect_equal(error$index, 4)
})
