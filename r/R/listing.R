# Listing a range of ranks, at once or in batches.

# The range's `start`, and its `end` unless that is the count. Ranks narrow a shard.
read_range <- function(target, shard, start, end) {
  start <- if (is.null(start)) gmp::as.bigz(0) else read_one_rank(start, "`start`")
  if (!is.null(end)) {
    end <- read_one_rank(end, "`end`")
    if (end < start) invalid("`end` is below `start`")
  }
  if (is.null(shard)) {
    return(list(start = start, end = end))
  }
  shard <- whole_numbers(shard, "`shard`")
  if (length(shard) != 2 || shard[1] >= shard[2]) {
    invalid("`shard` must be c(i, m), for part i of m, where i counts from 0 and is below m")
  }
  bounds <- to_bigz(native(.Call(C_shard, target$handle, shard)))
  clamp <- function(rank) min(max(rank, bounds[1]), bounds[2])
  list(start = clamp(start), end = if (is.null(end)) bounds[2] else clamp(end))
}

open_cursor <- function(target, start, end) {
  bounds <- to_bytes(if (is.null(end)) start else c(start, end))
  native(.Call(C_open_cursor, target$handle, bounds))
}

tree_list <- function(family, shard = NULL, start = NULL, end = NULL, as = NULL) {
  target <- open_family(family)
  format <- output_format(as, target)
  range <- read_range(target, shard, start, end)
  count <- max((if (is.null(range$end)) tree_count(family) else range$end) - range$start, 0)
  require_room(count, target, format, "take them in batches with tree_cursor(), or take a shard")
  cursor <- open_cursor(target, range$start, range$end)
  write_rows(native(.Call(C_cursor_next, target$handle, cursor, as.double(count))), target, format)
}

tree_cursor <- function(family, shard = NULL, start = NULL, end = NULL) {
  target <- open_family(family)
  range <- read_range(target, shard, start, end)
  fields <- list(
    family = family, rank = range$start, end = range$end,
    handle = open_cursor(target, range$start, range$end), handle_rank = range$start
  )
  structure(list2env(fields, parent = emptyenv()), class = "tree_cursor")
}

tree_next <- function(cursor, size = 10000, as = NULL) {
  if (!inherits(cursor, "tree_cursor")) {
    invalid("`cursor` must come from tree_cursor(), but is ", describe_type(cursor))
  }
  target <- open_family(cursor$family)
  format <- output_format(as, target)
  size <- whole_number(size, "`size`", least = 1)
  require_room(size, target, format)

  # The library's cursor is not at `rank` after an interrupt, or after it was saved.
  start <- read_one_rank(cursor$rank, "the cursor's rank")
  is_in_place <- identical(cursor$handle_rank, start) && .Call(C_is_open, cursor$handle)
  cursor$handle_rank <- NULL
  handle <- if (is_in_place) cursor$handle else open_cursor(target, start, cursor$end)
  rows <- native(.Call(C_cursor_next, target$handle, handle, size))
  batch <- if (ncol(rows) > 0) write_rows(rows, target, format)
  rank <- start + ncol(rows)
  list2env(list(handle = handle, rank = rank, handle_rank = rank), cursor)
  batch
}

print.tree_cursor <- function(x, ...) {
  cat(
    "<tree_cursor> ", fit_line(x$family$definition, 14), "\n  next rank: ", show_number(x$rank), "\n",
    if (!is.null(x$end)) c("  end:       ", show_number(x$end), "\n"),
    sep = ""
  )
  invisible(x)
}
