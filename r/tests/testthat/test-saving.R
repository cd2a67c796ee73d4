test_that("a family survives saveRDS, with its names and settings", {
  family <- tree_family("rooted_phylogenies", names = c("b", "\u00e9", "a"), threads = 2, memory_limit = 1e6)
  file <- withr::local_tempfile()
  saveRDS(family, file)
  again <- readRDS(file)
  expect_identical(tree_list(again), tree_list(family))
  expect_equal(c(again$threads, again$memory_limit), c(2, 1e6))
})

# Release 1.2 wrote this file. It must never be written again.
stored <- function() readRDS(testthat::test_path("stored", "version-1.rds"))

test_that("families and ranks that were saved in version 1 keep their meaning", {
  saved <- stored()
  expect_equal(tree_unrank(saved$trees, saved$tree_rank), tree_t)
  expect_equal(tree_unrank(saved$apes, 13, as = "newick"), "((Pongo,Homo),((Pan,Gorilla),Hylobat\u00e8s));")
  expect_equal(c(saved$apes$threads, saved$apes$memory_limit), c(2, 1e6))
})

test_that("today's saved form is still version 1", {
  form <- function(family) lapply(unclass(family), typeof)
  today <- tree_family("rooted_phylogenies", names = letters[1:5])
  expect_identical(form(today), form(stored()$apes))
  expect_identical(today$version, 1L)
})

test_that("a later version is refused by its number", {
  later <- structure(list(version = 2L), class = "tree_family")
  expect_refusal(tree_count(later), "invalid_argument", "version 2")
})

test_that("families go into and come out of mclapply", {
  family <- tree_family("trees", n = 40, leaf_count = 15, threads = 2)
  expected <- tree_unrank(family, 0:3)
  results <- parallel::mclapply(0:3, mc.cores = 2, function(rank) {
    list(tree = tree_unrank(family, rank), sample = tree_sample(family), family = family)
  })
  expect_identical(t(sapply(results, `[[`, "tree")), expected)
  expect_length(unique(lapply(results, `[[`, "sample")), 4)
  expect_identical(tree_unrank(results[[1]]$family, 0:3), expected)
})
