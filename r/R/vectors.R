# Objects as integer vectors with labels from 1, or as the rows of a matrix.

survey_vectors <- function(objects, shape) {
  if (!shape$parents) invalid("`like` needs a family of trees; give `n` instead")
  list(n = if (shape$phylogeny) ceiling(ncol(objects) / 2) else ncol(objects))
}

check_entries <- function(rows, shape) {
  is_bad <- rows < (if (shape$parents) 0 else 1) | rows > .Machine$integer.max
  if (is.double(rows)) is_bad <- is_bad | rows != trunc(rows)
  place <- which(if (shape$parents) is_bad else is_bad | is.na(rows))[1]
  if (!is.na(place)) {
    refuse(
      "malformed", "entry ", plain((place - 1) %% nrow(rows) + 1), " is ",
      format(rows[place], digits = 17), "; labels are whole numbers that count from 1",
      if (shape$parents) ", and a root's parent is 0 or NA",
      index = index_among((place - 1) %/% nrow(rows) + 1, ncol(rows))
    )
  }
}

read_vectors <- function(objects, target) {
  given <- colnames(objects)[seq_len(min(ncol(objects), length(target$names)))]
  if (!is.null(given) && any(name_keys(given) %in% name_keys(target$names))) {
    if (!identical(name_keys(given), name_keys(target$names))) {
      invalid("the entries have names, which are not the family's names in their order")
    }
  }
  rows <- t(objects)
  check_entries(rows, target$shape)
  storage.mode(rows) <- "integer"
  if (anyNA(rows)) rows[is.na(rows)] <- 0L
  unname(rows - 1L)
}

write_vectors <- function(rows, is_single) if (is_single) c(rows) + 1L else t(rows) + 1L
