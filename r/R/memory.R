# Refuses a result that would not fit in memory, before any of it is made.

# Half of the machine's memory, or of a Linux container's.
default_max_bytes <- function() {
  files <- c("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
  limits <- unlist(lapply(files[file.access(files, 4) == 0], readLines))
  min(.Call(C_physical_memory), as.numeric(grep("^[0-9]+$", limits, value = TRUE))) / 2
}

# The peak for one object: its row from the library, and R's object with its headers and attributes.
bytes_per_object <- function(target, format) {
  entries <- max(target$length, 1)
  switch(format,
    vector = 8 * entries,
    phylo = 12 * entries + 400,
    igraph = 44 * entries + 2000,
    newick = 16 * entries + sum(nchar(target$names, "bytes")) + 100
  )
}

show_bytes <- function(bytes) {
  format(structure(bytes, class = "object_size"), units = "auto", standard = "SI")
}

# No machine lacks this much, so a smaller result needs no look at the system's files.
bytes_always_free <- 2^24

# `count` is a double or a bigz.
require_room <- function(count, target, format, advice = "ask for fewer at a time") {
  bytes <- as.double(count) * bytes_per_object(target, format)
  limit <- getOption("treerank.max_bytes")
  if (is.null(limit)) {
    limit <- if (bytes <= bytes_always_free) Inf else default_max_bytes()
  } else if (!is.numeric(limit) || length(limit) != 1 || is.na(limit)) {
    invalid("the option treerank.max_bytes must be one number")
  }
  cause <- if (count > .Machine$integer.max) {
    "are more than a matrix or a list holds"
  } else if (bytes > limit) {
    paste0(
      "need about ", show_bytes(bytes), ", but the option treerank.max_bytes allows ", show_bytes(limit)
    )
  }
  if (!is.null(cause)) {
    refuse("too_large", show_number(gmp::as.bigz(count)), " objects ", cause, "; ", advice)
  }
}
