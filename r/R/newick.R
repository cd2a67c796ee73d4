# Newick text, with one tree in each string.

newick_text <- function(texts) {
  if (anyNA(texts)) {
    invalid("the Newick text is NA", index = index_among(which(is.na(texts))[1], length(texts)))
  }
  as_utf8(texts)
}

survey_newick <- function(texts, shape) {
  found <- native(.Call(C_survey_newick, newick_text(texts)[1], shape$number), count = length(texts))
  for (doubt in fields_of(found$warnings, "\n")[[1]]) caution(doubt)
  list(
    n = if (shape$phylogeny) (found$length + 1) / 2 else found$length,
    names = if (shape$labelled) from_library_names(found$names)
  )
}

read_newick <- function(texts, target) {
  names <- open_names(target$names)
  native(
    .Call(C_from_newick, newick_text(texts), target$shape$number, names, target$length),
    count = length(texts)
  )
}

write_newick <- function(rows, target) {
  names <- target$names
  if (is.null(names) && target$shape$labelled) names <- default_names(target$n)
  native(.Call(C_to_newick, rows, target$shape$number, open_names(names)), count = ncol(rows))
}
