# igraph's graphs.

require_igraph <- function() {
  if (!requireNamespace("igraph", quietly = TRUE)) invalid("graphs need the package igraph")
}

vertex_names <- function(graph) {
  require_igraph()
  names <- igraph::vertex_attr(graph, "name")
  if (is.numeric(names)) plain(names) else if (!is.null(names)) as.character(names)
}

survey_graphs <- function(graphs, shape) {
  names <- vertex_names(graphs[[1]])
  list(
    n = igraph::vcount(graphs[[1]]),
    names = if (shape$labelled && !is.null(names)) sort_names(names)
  )
}

# The vertex ids of `roots`, which are ids or names.
root_ids <- function(graph, roots) {
  if (!is.character(roots)) {
    return(whole_numbers(unclass(roots), "`roots`", least = 1, most = igraph::vcount(graph)))
  }
  ids <- match(name_keys(roots), name_keys(vertex_names(graph)))
  if (anyNA(ids)) invalid("the root ", show_name(roots[is.na(ids)][1]), " is not in the graph")
  ids
}

show_vertex <- function(graph, id) {
  names <- vertex_names(graph)
  if (is.null(names)) plain(id) else show_name(names[id])
}

# The roots of a graph whose edges lead from parent to child.
source_vertices <- function(graph, ends) {
  if (!igraph::is_directed(graph)) {
    invalid("the root matters in this family, so an undirected graph needs `roots`")
  }
  twice <- anyDuplicated(ends[, 2])
  if (twice > 0) {
    refuse(
      "malformed", "vertex ", show_vertex(graph, ends[twice, 2]), " has two parents; ",
      "edges must lead from parent to child, unless `roots` is given"
    )
  }
  setdiff(seq_len(igraph::vcount(graph)), ends[, 2])
}

# Each vertex's parent by its id, with 0 at the `roots`.
graph_parents <- function(graph, ends, roots) {
  components <- igraph::components(graph, mode = "weak")
  if (nrow(ends) != igraph::vcount(graph) - components$no) {
    refuse("malformed", "the graph has a cycle, a loop or a repeated edge")
  }
  component <- components$membership
  shared <- anyDuplicated(component[roots])
  if (shared > 0) invalid("the root ", show_vertex(graph, roots[shared]), " is joined to another")
  apart <- which(!component %in% component[roots])
  if (length(apart) > 0) {
    refuse(
      "malformed", "the graph is not connected: no path joins vertex ", show_vertex(graph, apart[1]),
      " to ", if (length(roots) == 1) paste("vertex", show_vertex(graph, roots)) else "a root"
    )
  }
  # Hung from a new vertex 0, the forest is a tree whose labels are igraph's ids.
  edges <- matrix(as.integer(c(rbind(0, roots), t(ends))), nrow = 2)
  native(.Call(C_from_edges, edges))[-1]
}

read_graph <- function(graph, target, roots) {
  names <- vertex_names(graph)
  is_named <- !is.null(names) && target$shape$labelled
  if (is_named) {
    known <- if (is.null(target$names)) default_names(target$n) else target$names
    labels <- match_names(list(names), known, "the graph")[, 1]
  } else {
    require_size(igraph::vcount(graph), target)
    labels <- seq_len(target$n)
  }
  ends <- igraph::as_edgelist(graph, names = FALSE)
  roots <- if (!is.null(roots)) {
    root_ids(graph, roots)
  } else if (target$shape$rooted) {
    source_vertices(graph, ends)
  } else {
    1
  }
  parents <- graph_parents(graph, ends, roots)
  if (target$shape$ordered) {
    # Siblings keep the order of their edges.
    children <- ifelse(parents[ends[, 2]] == ends[, 1], ends[, 2], ends[, 1])
    labels[c(roots, children)] <- seq_len(target$n)
  }
  row <- integer(target$n)
  row[labels] <- c(0L, labels)[parents + 1L] - 1L
  row
}

read_graphs <- function(graphs, target, roots) {
  rows <- matrix(0L, target$n, length(graphs))
  for (index in seq_along(graphs)) {
    rows[, index] <- at_index(index, length(graphs), read_graph(graphs[[index]], target, roots))
  }
  rows
}

write_graphs <- function(rows, target, is_single) {
  require_igraph()
  graphs <- lapply(seq_len(ncol(rows)), function(index) {
    parents <- rows[, index] + 1L
    children <- which(parents > 0)
    ends <- c(rbind(parents[children], children))
    graph <- igraph::make_graph(ends, n = target$n, directed = target$shape$rooted)
    if (is.null(target$names)) graph else igraph::set_vertex_attr(graph, "name", value = target$names)
  })
  if (is_single) graphs[[1]] else graphs
}
