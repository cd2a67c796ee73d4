graph_of <- function(..., directed = FALSE) igraph::make_graph(c(...), directed = directed)

test_that("graphs go in and out", {
  family <- tree_family("trees", n = 9, leaf_count = 5)
  graph <- graph_of(rbind(2:9, tree_t[-1]))
  expect_equal(rank_text(family, graph), "920196")
  expect_equal(
    rank_text(family, list(graph, graph_of(rbind(2:9, tree_t[-1]), directed = TRUE))),
    rep("920196", 2)
  )
  again <- tree_unrank(family, 920196, as = "igraph")
  expect_false(igraph::is_directed(again))
  expect_equal(igraph::as_adjacency_matrix(again), igraph::as_adjacency_matrix(graph))
  for (tree in tree_sample(family, 5, as = "igraph")) expect_equal(sum(igraph::degree(tree) == 1), 5)
})

test_that("a rooted family reads edges from parent to child, or takes roots", {
  family <- tree_family("rooted_trees", n = 9)
  downward <- graph_of(rbind(tree_t[-1], 2:9), directed = TRUE)
  upward <- graph_of(rbind(2:9, tree_t[-1]), directed = TRUE)
  expect_equal(rank_text(family, downward), "629889")
  expect_equal(rank_text(family, upward, roots = 7), "8070063")
  expect_equal(igraph::as_edgelist(tree_unrank(family, 629889, as = "igraph")), igraph::as_edgelist(downward))
  expect_refusal(tree_rank(family, upward), "malformed", "vertex 1 has two parents")
  expect_refusal(tree_rank(family, igraph::make_star(9, "undirected")), "invalid_argument", "`roots`")

  forest <- graph_of(1, 4, 3, 4, 5, 2, 6, 1)
  expect_equal(rank_text(tree_family("forests n=6"), forest, roots = c(2, 4)), "9809")
  expect_refusal(
    tree_rank(tree_family("forests n=6"), forest, roots = c(2, 4, 5)),
    "invalid_argument", "root 5"
  )
})

test_that("a graph is read by its sorted names", {
  graph <- graph_of("d", "b", "b", "a", "a", "C")
  unnamed <- tree_family("trees", n = 4)
  expect_equal(rank_text(unnamed, graph), rank_text(unnamed, c(0, 1, 1, 2)))
  family <- tree_family("trees", like = graph, degrees = igraph::degree(graph))
  expect_equal(family$definition, "trees n=4 degrees=2^2,1^2")
  leaves <- which(igraph::degree(graph) == 1)
  expect_equal(tree_family("trees", like = graph, leaves = leaves)$definition, "trees n=4 leaves=2,3")
  expect_equal(igraph::V(tree_canonical(family, graph))$name, c("a", "b", "C", "d"))
  expect_equal(
    tree_canonical(tree_family("rooted_trees n=4"), graph, as = "vector", roots = "d"),
    c(2, 4, 1, 0)
  )
  expect_refusal(
    tree_rank(family, list(graph, graph_of("d", "b", "b", "a", "a", "e"))),
    "not_in_family", "element 2"
  )
})

test_that("a graph that is no tree is refused", {
  family <- tree_family("trees", n = 4)
  expect_refusal(tree_rank(family, igraph::make_ring(4)), "malformed", "cycle")
  expect_refusal(tree_rank(family, graph_of(1, 2, 2, 1, 3, 4)), "malformed", "cycle")
  expect_refusal(tree_rank(family, graph_of(1, 2, 3, 4)), "malformed", "no path joins vertex 3 to vertex 1")
  expect_refusal(tree_rank(family, graph_of(1, 2)), "not_in_family", "2 vertices")
})

test_that("spanning trees are as many as the Laplacian says", {
  graph <- igraph::make_graph("Petersen")
  laplacian <- as.matrix(igraph::laplacian_matrix(graph))
  expect_equal(count_of("spanning_trees", edges = graph), det(laplacian[-1, -1]))
  expect_equal(count_of("spanning_trees", edges = igraph::add_vertices(graph, 1)), 0)
  doubled <- igraph::add_edges(graph, c(1, 2))
  expect_refusal(tree_family("spanning_trees", edges = doubled), "invalid_argument", "parallel")
})
