# Counting, ranking and sampling.

tree_count <- function(family) to_bigz(native(.Call(C_count, open_family(family)$handle)))

# Runs `work` on the rows of `input`. Its messages use the names by which the caller knows vertices.
with_rows <- function(input, target, roots, work) {
  rows <- read_rows(input, target, roots)
  native(work(rows), input$count, names = if (input$format != "vector") library_names(target$names))
}

tree_rank <- function(family, x, roots = NULL) {
  target <- open_family(family)
  input <- gather(x, target$shape)
  target <- name_target(target, input)
  to_bigz(with_rows(input, target, roots, function(rows) .Call(C_rank, target$handle, rows)))
}

tree_unrank <- function(family, ranks, as = NULL, drop = TRUE) {
  target <- open_family(family)
  format <- output_format(as, target)
  if (!isTRUE(drop) && !isFALSE(drop)) invalid("`drop` must be TRUE or FALSE")
  bytes <- to_bytes(read_ranks(ranks))
  require_room(ncol(bytes), target, format)
  rows <- native(.Call(C_unrank, target$handle, bytes), ncol(bytes), library_names(target$names))
  write_rows(rows, target, format, is_single = drop && ncol(rows) == 1)
}

tree_canonical <- function(family, x, as = NULL, roots = NULL) {
  target <- open_family(family)
  input <- gather(x, target$shape)
  format <- if (is.null(as)) input$format else output_format(as, target)
  target <- name_target(target, input)
  rows <- with_rows(input, target, roots, function(rows) .Call(C_canonical, target$handle, rows))
  write_rows(rows, target, format, input$is_single)
}

tree_contains <- function(family, x, roots = NULL) {
  target <- open_family(family)
  input <- gather(x, target$shape)
  contains <- function(input) {
    work <- function(rows) .Call(C_contains, target$handle, rows)
    tryCatch(
      with_rows(input, name_target(target, input), roots, work),
      treerank_not_in_family = function(error) NULL
    )
  }
  answers <- contains(input)
  if (!is.null(answers)) {
    return(answers)
  }
  # A tree of another size or with other names stops the reading of all, so take each alone.
  vapply(seq_len(input$count), function(index) {
    one <- gather(if (input$is_single) x else x[[index]], target$shape)
    isTRUE(at_index(index, input$count, contains(one)))
  }, NA)
}

tree_sample <- function(family, size = NULL, as = NULL, seed = NULL, stream = 0) {
  target <- open_family(family)
  format <- output_format(as, target)
  count <- 1
  if (!is.null(size)) {
    count <- whole_number(size, "`size`")
    require_room(count, target, format)
  }
  if (!is.null(seed)) seed <- whole_number(seed, "`seed`")
  if (!missing(stream)) stream <- whole_number(stream, "`stream`")
  rows <- native(
    .Call(C_sample, target$handle, count, seed, stream),
    names = library_names(target$names)
  )
  write_rows(rows, target, format, is_single = is.null(size))
}
