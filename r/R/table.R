# The library's table of families, and the rules of their shapes.

fields_of <- function(text, separator) strsplit(text, separator, fixed = TRUE)

tree_families <- function() {
  lines <- fields_of(native(.Call(C_families)), "\n")[[1]]
  fields <- do.call(rbind, fields_of(lines, "\t"))
  part_of_keys <- function(part) fields_of(gsub("(\\w+):(\\w+):\\w+", part, fields[, 3], perl = TRUE), " ")
  list2DF(list(
    name = fields[, 1], shape = fields[, 2], keys = part_of_keys("\\1"), forms = part_of_keys("\\2"),
    examples = fields_of(fields[, 4], "; "), summary = fields[, 5]
  ))
}

# A name or a key as the library writes it.
written_word <- function(word) {
  lowered <- chartr("A-Z", "a-z", gsub("-", "_", word, fixed = TRUE))
  sub("^unlabeled", "unlabelled", lowered)
}

# The table's row for the name with which `definition` starts, or NULL. Its `shape` holds a `number`
# and the rules `parents`, `phylogeny`, `rooted`, `labelled` and `ordered`.
find_kind <- function(definition) {
  table <- tree_families()
  row <- match(written_word(sub("(?s)^\\s*(\\S*).*", "\\1", definition, perl = TRUE)), table$name)
  if (!is.na(row)) {
    list(
      name = table$name[row], shape = .Call(C_shape_named, table$shape[row]),
      forms = structure(table$forms[[row]], names = table$keys[[row]]), summary = table$summary[row]
    )
  }
}
