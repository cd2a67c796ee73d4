# The value of a key, by its form in the library's table. `labels` holds the family's n and names.

# The n and the sorted names that a value tells, or NULL.
survey_value <- function(value, key, kind) {
  switch(kind$forms[[key]],
    per_vertex = list(n = length(value), names = if (!is.null(names(value))) sort_names(names(value))),
    multiset = list(n = length(value)),
    edges = survey_edges(value, key, kind$shape),
    phylogeny = in_key(key, survey(one_phylogeny(value, kind$shape), kind$shape))
  )
}

# The word of a definition, or NULL for a flag that is off.
write_word <- function(key, value, kind, labels) {
  what <- paste0("`", key, "`")
  form <- kind$forms[[key]]
  if (form == "flag") {
    if (!isTRUE(value) && !isFALSE(value)) invalid(what, " must be TRUE or FALSE")
    return(if (value) key)
  }
  items <- switch(form,
    number = plain(whole_number(value, what)),
    vertices = read_labels(value, what, labels) - 1L,
    per_vertex = read_counts(in_label_order(value, what, labels), what),
    multiset = read_counts(value, what),
    edges = write_edges(value, what, labels),
    phylogeny = in_key(key, write_phylogeny(value, kind$shape, labels)),
    invalid(what, " can only be given in the text of a definition")
  )
  paste0(key, "=", paste(items, collapse = ","))
}

read_counts <- function(value, what) {
  as.integer(whole_numbers(value, what, most = .Machine$integer.max))
}

in_label_order <- function(value, what, labels) {
  if (is.null(names(value))) {
    return(value)
  }
  value[order(match_names(list(names(value)), labels$names, what, "invalid_argument"))]
}

is_text <- function(x) is.character(x) || is.factor(x)

# Labels from 1, given as such or as names.
read_labels <- function(value, what, labels) {
  # The numbers in which(degree(graph) == 1) are igraph's ids, and only their names are the family's.
  if (is.numeric(value) && !is.null(names(value))) value <- names(value)
  if (!is_text(value)) {
    most <- min(labels$n, .Machine$integer.max)
    return(as.integer(whole_numbers(value, what, least = 1, most = most)))
  }
  found <- match(name_keys(value), name_keys(labels$names))
  if (anyNA(found)) {
    invalid(
      what, " has the unknown name ", show_name(as.character(value[is.na(found)][1])),
      if (is.null(labels$names)) "; give `names` or `like`"
    )
  }
  found
}

# The first ends of all edges and then the second ends, as numbers or as names.
edge_ends <- function(edges, what) {
  if (inherits(edges, "igraph")) {
    names <- vertex_names(edges)
    if (igraph::any_multiple(igraph::simplify(edges, remove.multiple = FALSE))) {
      invalid(
        what, " has parallel edges, which a tree of vertices cannot tell apart; ",
        "igraph::simplify() merges them"
      )
    }
    ids <- c(igraph::as_edgelist(edges, names = FALSE))
    return(if (is.null(names)) ids else names[ids])
  }
  if (is.data.frame(edges) && ncol(edges) >= 2) {
    return(unlist(lapply(edges[1:2], as.vector), use.names = FALSE))
  }
  if (!is.matrix(edges) || ncol(edges) != 2) {
    invalid(what, " must be an igraph graph, or a matrix or data frame with an edge in each row")
  }
  c(edges)
}

survey_edges <- function(edges, key, shape) {
  if (inherits(edges, "igraph")) {
    return(survey_graphs(list(edges), shape))
  }
  what <- paste0("`", key, "`")
  ends <- edge_ends(edges, what)
  if (is_text(ends)) {
    names <- sort_names(ends[!duplicated(name_keys(ends))])
    list(n = length(names), names = names)
  } else if (length(ends) > 0) {
    list(n = max(read_labels(ends, what, list())))
  }
}

write_edges <- function(edges, what, labels) {
  if (inherits(edges, "igraph") && igraph::vcount(edges) > labels$n) {
    invalid(what, " has ", plain(igraph::vcount(edges)), " vertices, but n is ", plain(labels$n))
  }
  ends <- matrix(read_labels(edge_ends(edges, what), what, labels) - 1L, ncol = 2)
  paste(ends[, 1], ends[, 2], sep = "-")
}

# Whatever is wrong with a tree in a definition, it is an invalid argument, as it is in the library.
in_key <- function(key, work) {
  restate <- function(error) invalid("in `", key, "`: ", conditionMessage(error))
  tryCatch(work, treerank_malformed = restate, treerank_not_in_family = restate)
}

one_phylogeny <- function(value, shape) {
  input <- gather(value, shape)
  if (input$count != 1) refuse("malformed", "there must be one tree, but there are ", input$count)
  input
}

write_phylogeny <- function(value, shape, labels) {
  target <- list(shape = shape, n = labels$n, names = labels$names, length = 2 * labels$n - 1)
  rows <- read_rows(one_phylogeny(value, shape), target)
  sub(";$", "", native(.Call(C_to_newick, rows, shape$number, NULL)))
}
