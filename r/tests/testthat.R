library(testthat)
library(treerank)

test_check("treerank")
