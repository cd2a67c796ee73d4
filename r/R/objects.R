# Objects in any of their formats, to and from the rows that C takes.
# A `target` is what open_family gives.

# The first is the default.
formats_of <- function(shape) {
  if (shape$phylogeny) {
    c("phylo", "vector", "newick")
  } else {
    c("vector", if (shape$parents) c("igraph", "newick"))
  }
}

# The format of `x` if it is one object, and otherwise NA.
format_of <- function(x) {
  if (inherits(x, "phylo") && is.list(x)) {
    "phylo"
  } else if (inherits(x, "igraph")) {
    "igraph"
  } else if (is.character(x) && length(x) == 1) {
    "newick"
  } else if (is_numeric(x) && length(dim(x)) < 2) {
    "vector"
  } else {
    NA_character_
  }
}

# The `format` of a list's objects, and the `objects` as that format takes them.
gather_list <- function(x, shape) {
  objects <- unclass(x)
  formats <- vapply(objects, format_of, "", USE.NAMES = FALSE)
  bad <- which(is.na(formats) | formats != formats[1])
  if (length(bad) > 0) {
    invalid(
      "a list must hold single objects of one kind, but has ", describe_type(objects[[bad[1]]]),
      index = bad[1]
    )
  }
  format <- c(formats, formats_of(shape))[1]
  if (format == "newick") objects <- unlist(objects)
  if (format == "vector") {
    uneven <- which(lengths(objects) != lengths(objects)[1])
    if (length(uneven) > 0) invalid("its length is not that of the first", index = uneven[1])
    objects <- if (length(objects) > 0) do.call(rbind, objects) else matrix(0L, 0, 0)
  }
  list(format = format, objects = objects)
}

# Gives the `format` of `x`, its `objects`, their `count`, and whether it `is_single`.
gather <- function(x, shape) {
  is_single <- !is.na(format_of(x))
  found <- if (is_single) {
    gather_list(list(x), shape)
  } else if (is.character(x)) {
    list(format = "newick", objects = c(x))
  } else if (is_numeric(x) && is.matrix(x)) {
    list(format = "vector", objects = unclass(x))
  } else if (is.list(x) && !is.data.frame(x)) {
    gather_list(x, shape)
  } else {
    invalid(
      "cannot read ", describe_type(x), "; give one or more of: ", toString(formats_of(shape)),
      if (is.data.frame(x)) ". as.matrix() makes an object of each row"
    )
  }
  if (!found$format %in% formats_of(shape)) {
    invalid("this family does not read ", found$format, "; it reads ", toString(formats_of(shape)))
  }
  c(found, list(count = NROW(found$objects), is_single = is_single))
}

# The n and the sorted names of the first object.
survey <- function(input, shape) {
  if (input$count == 0) invalid("there is no tree from which to take n and the names")
  switch(input$format,
    vector = survey_vectors(input$objects, shape),
    phylo = survey_phylo(input$objects, shape),
    igraph = survey_graphs(input$objects, shape),
    newick = survey_newick(input$objects, shape)
  )
}

# Gives the target the names of the first object, if it needs names and has none.
name_target <- function(target, input) {
  if (is.null(target$names) && target$shape$labelled && input$format != "vector" && input$count > 0) {
    first <- survey(input, target$shape)
    require_size(c(first$n, rep(target$n, input$count > 1)), target)
    target["names"] <- list(first$names)
  }
  target
}

read_rows <- function(input, target, roots = NULL) {
  if (!is.null(roots) && input$format != "igraph") invalid("`roots` is only for igraph graphs")
  if (input$count == 0) {
    return(matrix(0L, target$length, 0))
  }
  switch(input$format,
    vector = read_vectors(input$objects, target),
    phylo = read_phylo(input$objects, target),
    igraph = read_graphs(input$objects, target, roots),
    newick = read_newick(input$objects, target)
  )
}

output_format <- function(as, target) {
  formats <- formats_of(target$shape)
  if (is.null(as)) {
    return(formats[1])
  }
  if (!is_string(as) || !as %in% formats) {
    invalid("in this family `as` must be one of ", toString(dQuote(formats, FALSE)))
  }
  as
}

write_rows <- function(rows, target, format, is_single = FALSE) {
  switch(format,
    vector = write_vectors(rows, is_single),
    phylo = write_phylo(rows, target, is_single),
    igraph = write_graphs(rows, target, is_single),
    newick = write_newick(rows, target)
  )
}
