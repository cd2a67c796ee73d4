# Errors, and the context of a call into C.

# By their numbers in treerank.h.
statuses <- c(
  "null_pointer", "invalid_argument", "malformed", "not_in_family", "rank_out_of_range",
  "buffer_too_small", "empty_family", "too_large", "out_of_memory", "cancelled", "internal"
)

# `index` is the place of the bad object among several.
refuse <- function(status, ..., index = NULL, memory_needed = NULL) {
  stop(errorCondition(
    paste0(if (!is.null(index)) paste0("element ", index, ": "), ...),
    status = match(status, statuses), index = index, memory_needed = memory_needed,
    class = c(paste0("treerank_", status), "treerank_error"), call = user_call()
  ))
}

invalid <- function(...) refuse("invalid_argument", ...)

caution <- function(...) {
  warning(warningCondition(paste0(...), class = "treerank_warning", call = user_call()))
}

# The innermost call of an exported function.
user_call <- function() {
  package <- environment(user_call)
  exported <- mget(getNamespaceExports(package), package)
  for (frame in rev(seq_len(sys.nframe()))) {
    if (any(vapply(exported, identical, NA, sys.function(frame)))) {
      return(sys.call(frame))
    }
  }
  NULL
}

# A lone object needs no index in a message.
index_among <- function(index, count) if (count > 1) index

describe_type <- function(x) paste0("an object of class \"", class(x)[1], "\"")

# `context` is that of the call into C which is running.
running <- new.env(parent = emptyenv())

# Evaluates `call`, which is a .Call on `count` objects. Its messages call vertices by their `names`,
# which are as the library takes them, or else count them from `base`.
native <- function(call, count = 1, names = NULL, base = 1) {
  outer <- running$context
  context <- environment()
  on.exit({
    running$context <- outer
    if (!is.null(context$bar)) close(context$bar)
  })
  running$context <- context
  call
}

# C calls this after the library has returned.
raise_failure <- function(status, index, message) {
  context <- running$context
  failure <- if (is.null(message)) {
    .Call(C_last_error, context$base, if (!is.null(context$names)) .Call(C_open_names, context$names))
  } else {
    list(message = message)
  }
  # `index` takes the place of the row that the library names, and R marks a root differently.
  message <- sub("^row [0-9]+: ", "", failure$message)
  message <- sub("its entry must be negative", "its entry must be 0 or NA", message, fixed = TRUE)
  refuse(
    statuses[status], message,
    index = index_among(index, context$count), memory_needed = failure$memory_needed
  )
}

# A bar for a shorter call would only flicker.
seconds_before_bar <- 1

# C calls this about ten times a second during a long call.
report_progress <- function(fraction) {
  setting <- getOption("treerank.progress", interactive())
  if (is.function(setting)) {
    setting(fraction)
  } else if (isTRUE(setting)) {
    context <- running$context
    now <- proc.time()[["elapsed"]]
    context$start <- min(context$start, now)
    if (is.null(context$bar) && now - context$start >= seconds_before_bar) {
      context$bar <- utils::txtProgressBar(style = 3, file = stderr())
    }
    if (!is.null(context$bar)) utils::setTxtProgressBar(context$bar, fraction)
  }
}

# Evaluates `work` on one of `count` objects, and adds its `index` to an error.
at_index <- function(index, count, work) {
  if (count == 1) {
    return(work)
  }
  tryCatch(work, treerank_error = function(error) {
    refuse(statuses[error$status], conditionMessage(error), index = index)
  })
}

# Refuses the first of the trees whose size is not the family's n.
require_size <- function(sizes, target) {
  bad <- which(sizes != target$n)
  if (length(bad) > 0) {
    refuse(
      "not_in_family", "the tree has ", plain(sizes[bad[1]]),
      if (target$shape$phylogeny) " leaves" else " vertices", "; this family has ", plain(target$n),
      index = index_among(bad[1], length(sizes))
    )
  }
}
