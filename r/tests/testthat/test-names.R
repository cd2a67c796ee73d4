names_of <- function(tips) {
  tree_family("rooted_phylogenies", like = ape::stree(length(tips), tip.label = tips))$names
}

test_that("names sort by the library's rule, in any locale", {
  sorted <- c("_z", "A b", "a_c", "B", "b", "t10", "t2", "Z", "\u00e9")
  for (locale in c("C", "C.UTF-8")) {
    withr::with_locale(c(LC_COLLATE = locale), expect_equal(names_of(rev(sorted)), sorted))
  }
  expect_equal(names_of(c("10", "9", "-1")), c("-1", "9", "10"))
  expect_equal(names_of(c("it's", "a,b", "(c);")), c("(c);", "a,b", "it's"))
})

test_that("a name's encoding does not matter", {
  family <- tree_family("rooted_phylogenies", names = c("a", "z", "\u00e9"))
  tree <- newick("((a,x),z);")
  expected <- rank_text(family, "((a,\u00e9),z);")
  for (name in c("\u00e9", iconv("\u00e9", "UTF-8", "latin1"), rawToChar(as.raw(c(0xc3, 0xa9))))) {
    tree$tip.label[2] <- name
    expect_equal(rank_text(family, tree), expected)
    withr::with_locale(c(LC_CTYPE = "C"), expect_equal(rank_text(family, tree), expected))
  }
  tree$tip.label[2] <- rawToChar(as.raw(0xe9))
  withr::with_locale(
    c(LC_CTYPE = "C"),
    expect_refusal(tree_rank(family, tree), "invalid_argument", "not valid")
  )
})

test_that("a phylo has the rank of its Newick, though ape keeps the quotes", {
  text <- "((Gorilla,'Pan troglodytes'),(Homo_sapiens,Pongo));"
  unnamed <- tree_family("rooted_phylogenies", n = 4)
  expect_equal(rank_text(unnamed, newick(text)), rank_text(unnamed, text))
  family <- tree_family("rooted_phylogenies", like = newick(text))
  expect_setequal(family$names, newick(text)$tip.label)
  respelled <- "((Gorilla,Pan_troglodytes),('Homo sapiens',Pongo));"
  expect_equal(rank_text(family, newick(respelled)), rank_text(unnamed, text))
  expect_equal(tree_canonical(family, respelled), text)
})

test_that("given names keep their order, and must be distinct", {
  expect_equal(tree_family("trees", names = c("b", "a"))$names, c("b", "a"))
  expect_refusal(tree_family("trees", names = c("a b", "a_b")), "invalid_argument", "repeated")
  expect_refusal(tree_family("trees", names = c("a", NA)), "invalid_argument", "name 2 is missing")
})

test_that("a family with no names writes labels that it reads back", {
  family <- tree_family("unrooted_phylogenies", n = 12)
  tree <- tree_unrank(family, 123456789)
  expect_equal(tree$tip.label, as.character(1:12))
  expect_equal(rank_text(family, ape::write.tree(tree)), "123456789")
})

test_that("the canonical form keeps the names and the format of its input", {
  family <- tree_family("unrooted_phylogenies", n = 4)
  expect_equal(tree_canonical(family, "((d,b),(c,a));"), "(a,(b,d),c);")
  expect_equal(ape::write.tree(tree_canonical(family, newick("((d,b),(c,a));"))), "(a,(b,d),c);")
})

test_that("keys take names", {
  family <- tree_family("trees", names = c("a", "b", "c", "d"), leaves = c("d", "a"))
  expect_equal(family$definition, "trees n=4 leaves=0,3")
  expect_refusal(tree_rank(family, "((a,b)c)d;"), "not_in_family", "\"?b\"? ")
  expect_refusal(tree_rank(family, c(d = 0, c = 1, b = 2, a = 3)), "invalid_argument", "names")
  expect_equal(tree_family("trees", degrees = c(c = 2, b = 1, a = 1))$definition, "trees n=3 degrees=1^2,2")
  expect_refusal(tree_family("trees", n = 3, leaves = "a"), "invalid_argument", "unknown name \"a\"")
})

test_that("doubtful or bad Newick is not read in silence", {
  family <- tree_family("rooted_phylogenies", n = 3)
  expect_refusal(tree_rank(family, c("((a,b),c);", "((a,b),c")), "malformed", "element 2")
  expect_refusal(tree_rank(family, "((a,b),c);((a,c),b);"), "malformed")
  expect_refusal(tree_rank(family, NA_character_), "invalid_argument", "NA")
  expect_warning(tree_family("rooted_phylogenies", like = "(a:0,5,b:0,7);"), class = "treerank_warning")
})
