\name{treerank-package}
\alias{treerank}
\alias{treerank-package}
\docType{package}
\title{Count, Rank, List and Sample Trees and Phylogenies}
\description{
A \emph{family} is a finite, ordered set of trees, such as all unrooted phylogenies on 30 taxa.
A tree's \emph{rank} is its position in the family. The package turns trees into ranks and back,
exactly and at any size. A rank means the same tree in R, in Python, in C and for the
\command{treerank} command, and in every later release.

Make a family with \code{\link{tree_family}}. Then use \code{\link{tree_count}},
\code{\link{tree_rank}}, \code{\link{tree_unrank}}, \code{\link{tree_list}},
\code{\link{tree_sample}} and \code{\link{tree_canonical}}. Labels count from 1, but ranks and shards
count from 0. \link{treerank-objects} says how trees are given.
}
\section{Options}{
\describe{
\item{\code{treerank.progress}}{If \code{TRUE}, which is the default in an interactive session, a call
that takes over a second draws a progress bar. If it is a function, long calls call that about ten
times a second with a fraction from 0 to 1, and an error in it cancels the call. Whatever the option,
a long call can be interrupted, and the family stays usable.}
\item{\code{treerank.max_bytes}}{A listing, a sample or a batch that would need more memory than this
is refused before it is made. The default is half of the machine's memory.}
}
}
\section{Errors}{
Every error has the class \code{treerank_error}, and one of these:
\tabular{ll}{
\code{treerank_invalid_argument} \tab An argument has the wrong type, length or value. \cr
\code{treerank_malformed} \tab The object is not a tree, subset, permutation or partition at all. \cr
\code{treerank_not_in_family} \tab The object is well formed, but is not a member. \cr
\code{treerank_rank_out_of_range} \tab A rank is negative, or not below the count. \cr
\code{treerank_empty_family} \tab There is nothing to sample. \cr
\code{treerank_too_large} \tab The work is past a limit on size, time or memory. \cr
\code{treerank_out_of_memory} \tab The system refused memory to the library. \cr
\code{treerank_internal} \tab The library has a bug.
}
The condition's \code{status} is the number that the C interface gives it. If one of several objects or
ranks is at fault, \code{index} is its position, from 1. If a higher \code{memory_limit} would be enough,
\code{memory_needed} is that limit. Warnings have the class \code{treerank_warning}.
}
\examples{
f <- tree_family("trees", n = 9, leaf_count = 5)
path <- c(0, 1:8)
tryCatch(tree_rank(f, path), treerank_not_in_family = conditionMessage)
}
\keyword{package}
