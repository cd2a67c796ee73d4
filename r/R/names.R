# The names of leaves or vertices. A family keeps each name as it was given.

is_string <- function(x) is.character(x) && length(x) == 1 && !is.na(x)

show_name <- function(name) {
  name <- encodeString(name, quote = "\"")
  if (nchar(name) > 100) paste0(substr(name, 1, 96), "\"...") else name
}

# Text of unknown encoding is taken as UTF-8 if it can be, so that the locale changes no rank.
as_utf8 <- function(text) {
  text <- as.character(text)
  is_unknown <- Encoding(text) %in% c("unknown", "bytes")
  is_valid <- validUTF8(text)
  if (any(is_unknown & is_valid)) Encoding(text[is_unknown & is_valid]) <- "UTF-8"
  native <- which(is_unknown & !is_valid)
  converted <- iconv(text[native], "", "UTF-8")
  if (anyNA(converted)) {
    bad <- text[native[is.na(converted)][1]]
    invalid(show_name(bad), " is not valid text; declare its encoding with Encoding() or iconv()")
  }
  text[native] <- converted
  enc2utf8(text)
}

# Names as the library takes them. ape leaves Newick's quotes on a label, and the library does not.
library_names <- function(names) {
  if (is.null(names)) {
    return(NULL)
  }
  names <- as_utf8(names)
  quoted <- which(startsWith(names, "'") & endsWith(names, "'") & nchar(names) > 1)
  inside <- substr(names[quoted], 2, nchar(names[quoted]) - 1)
  names[quoted] <- gsub("''", "'", inside, fixed = TRUE)
  names
}

quote_name <- function(names) paste0("'", gsub("'", "''", names, fixed = TRUE), "'")

# The inverse of library_names.
from_library_names <- function(names) {
  is_changed <- library_names(names) != names
  names[is_changed] <- quote_name(names[is_changed])
  names
}

# Two names match if their keys are equal, since Newick writes `_` for a space.
name_keys <- function(names) gsub(" ", "_", library_names(names), fixed = TRUE)

check_names <- function(names, status = "malformed", index = NULL) {
  keys <- name_keys(names)
  absent <- which(is.na(keys) | !nzchar(keys))
  if (length(absent) > 0) refuse(status, "name ", absent[1], " is missing or empty", index = index)
  repeated <- anyDuplicated(keys)
  if (repeated > 0) {
    refuse(status, "the name ", show_name(as_utf8(names[repeated])), " is repeated", index = index)
  }
  as_utf8(names)
}

# The library sorts the names of a tree that it reads, so it is given a star.
sort_names <- function(names) {
  names <- check_names(names)
  if (length(names) == 0) {
    return(names)
  }
  texts <- library_names(names)
  star <- paste0("(", paste(quote_name(texts), collapse = ","), ");")
  shape <- .Call(C_shape_named, "rooted_phylogeny")$number
  names[match(native(.Call(C_survey_newick, star, shape))$names, texts)]
}

# Raises an error that says how the names of one object differ from the `known` ones.
refuse_names <- function(names, known, subject, status, index) {
  names <- check_names(names, index = index)
  extra <- names[!name_keys(names) %in% name_keys(known)]
  lacking <- known[!name_keys(known) %in% name_keys(names)]
  faults <- c(
    if (length(extra) > 0) paste("has the unknown name", show_name(extra[1])),
    if (length(lacking) > 0) paste("lacks the name", show_name(lacking[1]))
  )
  refuse(status, subject, " ", paste(faults, collapse = " and "), index = index)
}

# `sets` is a list with each object's names, which must be the `known` ones in some order. Gives
# their labels, with a column for each object.
match_names <- function(sets, known, subject = "the tree", status = "not_in_family") {
  n <- length(known)
  bad <- which(lengths(sets) != n)
  if (length(bad) == 0) {
    given <- as.character(unlist(sets, use.names = FALSE))
    distinct <- unique(given)
    labels <- match(name_keys(distinct), name_keys(known))[match(given, distinct)]
    places <- labels + rep(n * (seq_along(sets) - 1L), each = n)
    bad <- (which(tabulate(places, length(given)) != 1) - 1) %/% n + 1
  }
  if (length(bad) > 0) {
    refuse_names(sets[[bad[1]]], known, subject, status, index_among(bad[1], length(sets)))
  }
  matrix(labels, n, length(sets))
}

# What labels are called in a family with no names. The library sorts these by value, so an object
# that is written with them is read back the same.
default_names <- function(n) as.character(seq_len(n))

open_names <- function(names) if (!is.null(names)) native(.Call(C_open_names, library_names(names)))
