# Saves each tree and graph of a folder's jobs.csv in the ways that R users do.
# Usage: Rscript write_tables.R FOLDER

folder <- commandArgs(trailingOnly = TRUE)[[1]]
jobs <- read.csv(file.path(folder, "jobs.csv"))

writers <- list(
  csv = function(x, path) write.csv(x, path),
  csv2 = function(x, path) write.csv2(x, path),
  csv_unquoted = function(x, path) write.csv(x, path, quote = FALSE),
  csv_no_row_names = function(x, path) write.csv(x, path, row.names = FALSE),
  table = function(x, path) write.table(x, path),
  table_tabs = function(x, path) write.table(x, path, sep = "\t"),
  table_tabs_unquoted = function(x, path) write.table(x, path, sep = "\t", quote = FALSE),
  table_corner = function(x, path) write.table(x, path, sep = "\t", col.names = NA),
  table_no_header = function(x, path) write.table(x, path, col.names = FALSE),
  table_bare = function(x, path) write.table(x, path, col.names = FALSE, row.names = FALSE)
)

set.seed(1)
for (job in split(jobs, seq_len(nrow(jobs)))) {
  edges <- read.csv(file.path(folder, paste0(job$name, ".edges")))
  if (is.numeric(edges$from)) edges <- edges + 1L
  objects <- list(
    matrix = unname(as.matrix(edges)),
    frame = edges,
    weighted = cbind(edges, weight = runif(nrow(edges))),
    shuffled = edges[sample(nrow(edges)), ]
  )
  vertices <- sort(unique(c(edges$from, edges$to)), method = "radix")
  if (job$is_tree) {
    parents <- edges$from[match(vertices, edges$to)]
    objects$parents <- data.frame(id = vertices, parent = parents)
    objects$vector <- if (is.numeric(parents)) parents else setNames(parents, vertices)
  } else {
    adjacency <- matrix(0, length(vertices), length(vertices), dimnames = list(vertices, vertices))
    ends <- cbind(match(edges$from, vertices), match(edges$to, vertices))
    adjacency[rbind(ends, ends[, 2:1])] <- 1
    objects$adjacency <- adjacency
  }
  for (object in names(objects)) {
    for (writer in names(writers)) {
      path <- file.path(folder, paste(job$name, object, writer, "txt", sep = "."))
      writers[[writer]](objects[[object]], path)
    }
  }
}
