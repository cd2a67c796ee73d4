# Turns the arguments of tree_family into a definition, which counts labels from 0.

tree_family <- function(definition, ..., like = NULL, names = NULL,
                        memory_limit = 256 * 2^20, threads = 1) {
  if (inherits(definition, "tree_family")) {
    if (is.null(names) && is.null(like)) names <- definition$names
    definition <- definition$definition
  }
  if (!is_string(definition)) {
    invalid("`definition` must be one string, such as \"trees\" or \"trees n=9 leaf_count=5\"")
  }
  definition <- as_utf8(definition)
  if (identical(memory_limit, Inf)) memory_limit <- max_exact
  memory_limit <- whole_number(memory_limit, "`memory_limit`")
  threads <- whole_number(threads, "`threads`")

  kind <- find_kind(definition)
  # The library refuses an unknown name, and suggests the nearest.
  if (is.null(kind)) new_family(definition, NULL, memory_limit, threads, base = 0)
  values <- key_values(list(...), kind)
  labels <- settle_labels(definition, values, kind, like, names)
  if (is.null(n_in_text(definition)) && is.null(values[["n"]])) values[["n"]] <- labels$n
  words <- Map(write_word, base::names(values), values, MoreArgs = list(kind = kind, labels = labels))

  # A message counts labels as its caller did.
  has_labels <- any(!kind$forms[base::names(values)] %in% c("number", "flag"))
  text <- paste(c(definition, unlist(words)), collapse = " ")
  new_family(text, labels$names, memory_limit, threads, base = as.numeric(has_labels))
}

# Names each value by its key as the library writes it. The first may be a bare n.
key_values <- function(values, kind) {
  keys <- if (is.null(names(values))) character(length(values)) else written_word(names(values))
  if (identical(keys[1], "")) keys[1] <- "n"
  unknown <- setdiff(keys, names(kind$forms))
  if (length(unknown) > 0) {
    invalid(
      if (nzchar(unknown[1])) paste0("`", unknown[1], "` is not a key") else "a value has no key",
      "; the keys of ", kind$name, " are ", toString(names(kind$forms))
    )
  }
  if (anyDuplicated(keys)) invalid("`", keys[anyDuplicated(keys)], "` is given twice")
  names(values) <- keys
  Filter(Negate(is.null), values)
}

given_names <- function(names, kind) {
  if (!kind$shape$parents || !kind$shape$labelled) invalid(kind$name, " takes no `names`")
  if (!is.character(names) && !is.factor(names)) {
    invalid("`names` must be text, but is ", describe_type(names))
  }
  list(n = length(names), names = check_names(names, "invalid_argument"))
}

# The family's `n` and `names`, either of which may be NULL. The names are the first of these: `names`,
# those of `like`, and those in the value of a key.
settle_labels <- function(definition, values, kind, like, names) {
  n <- if (is.null(values[["n"]])) n_in_text(definition) else whole_number(values[["n"]], "`n`")
  of_like <- if (!is.null(like)) survey(gather(like, kind$shape), kind$shape)
  labels <- if (is.null(names)) of_like else given_names(names, kind)
  sizes <- c(`n` = n, `names` = if (!is.null(names)) labels$n, `like` = of_like$n)
  if (any(sizes != sizes[1])) {
    invalid("the sizes differ: ", toString(paste0(plain(sizes), " from `", base::names(sizes), "`")))
  }
  labels <- list(n = if (length(sizes) > 0) sizes[[1]], names = labels$names)
  for (key in base::names(values)) {
    if (is.null(labels$names)) {
      labels <- adopt_labels(labels, survey_value(values[[key]], key, kind), key)
    }
  }
  labels
}

adopt_labels <- function(labels, found, key) {
  if (is.null(found)) {
    return(labels)
  }
  if (is.null(labels$n)) {
    return(list(n = found$n, names = found$names))
  }
  if (!is.null(found$names) && found$n != labels$n) {
    # Names that are numbers, from 0 or from 1, tell which one is missing.
    is_numbered <- found$n < labels$n && all(grepl("^[0-9]+$", found$names))
    numbers <- as.character(seq_len(found$n + 1) - ("0" %in% found$names))
    invalid(
      "`", key, "` has ", plain(found$n), " names, but n is ", plain(labels$n),
      if (is_numbered) paste("; it lacks", show_name(setdiff(numbers, found$names)[1]))
    )
  }
  list(n = labels$n, names = found$names)
}
