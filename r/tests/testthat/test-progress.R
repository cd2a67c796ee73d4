# Its count takes far longer than any test here waits.
slow <- function() tree_family("trees", n = 30000, leaf_count = 11000)

test_that("an error in the progress function cancels the call and comes out of it", {
  family <- slow()
  fractions <- NULL
  withr::local_options(treerank.progress = function(fraction) {
    fractions <<- c(fractions, fraction)
    if (length(fractions) == 3) stop(errorCondition("enough", class = "enough"))
  })
  expect_error(tree_unrank(family, strrep("7", 100000)), class = "enough")
  expect_length(fractions, 3)
  expect_true(!is.unsorted(c(0, fractions, 1)))
  expect_true(
    tree_contains(family, withr::with_options(list(treerank.progress = FALSE), tree_sample(family)))
  )
})

test_that("an interrupt stops a long call, as R's own condition", {
  family <- slow()
  withr::local_options(treerank.progress = function(fraction) tools::pskill(Sys.getpid(), tools::SIGINT))
  for (attempt in 1:2) {
    expect_equal(
      tryCatch(tree_unrank(family, strrep("7", 100000)), interrupt = function(signal) "stop"),
      "stop"
    )
  }
})

test_that("a time limit stops a call that shows no progress", {
  family <- slow()
  limited <- function() {
    on.exit(setTimeLimit())
    setTimeLimit(elapsed = 0.2)
    tree_unrank(family, strrep("7", 100000))
  }
  expect_error(limited(), "time limit")
})

test_that("the progress function may call the package, even to fail", {
  withr::local_options(treerank.progress = function(fraction) {
    gc()
    tree_unrank(tree_family("trees n=3"), 3)
  })
  expect_refusal(tree_unrank(slow(), strrep("7", 100000)), "rank_out_of_range")
})

test_that("a cursor keeps its place when a batch is stopped", {
  family <- tree_family("rooted_phylogenies", n = 20000, binary = TRUE)
  cursor <- tree_cursor(family)
  tree_next(cursor, 1)
  withr::with_options(
    list(treerank.progress = function(fraction) stop("enough")),
    expect_error(tree_next(cursor, 1000, as = "newick"), "enough")
  )
  expect_true(cursor$rank == 1)
  expect_identical(tree_next(cursor, 1), tree_list(family, start = 1, end = 2))
})

test_that("a long call draws a bar only if asked", {
  lines <- run_r({
    family <- tree_family("trees", n = 30000, leaf_count = 11000)
    for (is_shown in c(FALSE, TRUE)) {
      options(treerank.progress = is_shown)
      setTimeLimit(elapsed = 1.8)
      try(tree_unrank(family, strrep("7", 100000)), silent = TRUE)
      setTimeLimit()
      message("stopped")
    }
  })
  expect_equal(lines[1], "stopped")
  expect_match(lines[2], "\\| +[0-9]+%$")
  expect_equal(lines[3], "stopped")
})
