# Whole numbers and ranks, as the caller gives them.

# Past this, doubles skip whole numbers.
max_exact <- 2^53

# A lone NA is logical.
is_numeric <- function(x) is.numeric(x) || (is.logical(x) && all(is.na(x)))

plain <- function(number) format(number, scientific = FALSE, digits = 15, trim = TRUE)

# Gives `x` as doubles, if all are whole and in range. `what` names it in a message.
whole_numbers <- function(x, what, least = 0, most = max_exact) {
  if (inherits(x, c("bigz", "integer64"))) x <- as.double(x)
  if (!is_numeric(x) && !is.null(x)) {
    invalid(what, " must be numeric, but is ", describe_type(x))
  }
  x <- as.double(x)
  bad <- which(is.na(x) | x != trunc(x) | x < least | x > most)
  if (length(bad) > 0) {
    invalid(
      what, if (length(x) == 1) " must be a whole number" else " must hold whole numbers",
      " from ", plain(least), " to ", if (most == max_exact) "2^53" else plain(most),
      ", but has ", format(x[bad[1]], digits = 17)
    )
  }
  x
}

whole_number <- function(x, what, ...) {
  if (length(x) != 1) invalid(what, " must be one number, but has length ", length(x))
  whole_numbers(x, what, ...)
}

# Refuses the first rank for which `is_bad` holds.
refuse_ranks <- function(is_bad, status, ranks, ...) {
  if (any(is_bad)) {
    index <- which(is_bad)[1]
    rank <- ranks[index]
    shown <- if (is.character(rank)) show_name(rank) else format(rank, digits = 17)
    refuse(status, "the rank ", shown, " ", ..., index = index_among(index, length(is_bad)))
  }
}

refuse_negative <- function(is_negative, ranks) {
  refuse_ranks(is_negative, "rank_out_of_range", ranks, "is negative; ranks count from 0")
}

check_doubles <- function(ranks) {
  refuse_ranks(ranks != trunc(ranks), "invalid_argument", ranks, "is not a whole number")
  refuse_negative(ranks < 0, ranks)
  refuse_ranks(
    ranks > max_exact, "invalid_argument", ranks,
    "is a double past 2^53, so it may have lost digits; give it as text or as a bigz"
  )
  if (any(ranks == max_exact)) {
    caution("the double 2^53 may be 2^53 + 1 rounded; give such a rank as text or as a bigz")
  }
  ranks
}

parse_decimal <- function(ranks) {
  is_decimal <- grepl("^\\s*-?[0-9]+\\s*$", ranks, perl = TRUE, useBytes = TRUE)
  refuse_ranks(!is_decimal, "invalid_argument", ranks, "is not a whole number in decimal digits")
  # gmp would take a leading zero for octal.
  gmp::as.bigz(sub("^\\s*(-?)0*(?=[0-9])", "\\1", ranks, perl = TRUE))
}

# Gives checked ranks, as doubles or as a bigz.
read_ranks <- function(ranks) {
  if (is.factor(ranks) || inherits(ranks, "integer64")) ranks <- as.character(ranks)
  if (!any(gmp::is.bigz(ranks), is.character(ranks), is_numeric(ranks))) {
    invalid(
      "ranks must be a bigz, text or whole numbers, but are ", describe_type(ranks),
      if (is.raw(ranks)) "; `for` takes a bigz apart into bytes, so loop over as.character(ranks)"
    )
  }
  is_missing <- is.na(ranks)
  if (any(is_missing)) {
    invalid("the rank is NA", index = index_among(which(is_missing)[1], length(is_missing)))
  }
  if (is.character(ranks)) ranks <- parse_decimal(ranks)
  if (!gmp::is.bigz(ranks)) {
    return(check_doubles(as.double(ranks)))
  }
  if (!is.null(gmp::modulus(ranks))) invalid("a rank cannot have a modulus")
  refuse_negative(sign(ranks) < 0, ranks)
  ranks
}

read_one_rank <- function(rank, what) {
  if (length(rank) != 1) invalid(what, " must be one rank, but has length ", length(rank))
  gmp::as.bigz(read_ranks(rank))
}

# Takes checked ranks.
to_bytes <- function(ranks) {
  .Call(C_to_bytes, if (gmp::is.bigz(ranks)) as.character(ranks, b = 16) else ranks)
}

to_bigz <- function(bytes) gmp::as.bigz(native(.Call(C_to_hex, bytes)))

# All the digits of a short bigz, and three of a long one.
show_number <- function(number) {
  digits <- as.character(number)
  if (nchar(digits) <= 24) {
    return(prettyNum(digits, big.mark = ",", preserve.width = "none"))
  }
  leading <- round(as.numeric(substr(digits, 1, 15)) / 1e12)
  sprintf("about %.2fe+%d", leading / if (leading == 1000) 1000 else 100, nchar(digits) - (leading < 1000))
}
