\name{tree_list}
\alias{tree_list}
\alias{tree_cursor}
\alias{tree_next}
\alias{print.tree_cursor}
\title{List a Family, at Once or in Batches}
\description{
\code{tree_list} gives the members in the order of their ranks. It refuses a result that is too large for
memory, as set by the \link[=treerank-package]{option} \code{treerank.max_bytes}. \code{tree_cursor} and
\code{tree_next} take any listing in batches.
}
\usage{
tree_list(family, shard = NULL, start = NULL, end = NULL, as = NULL)

tree_cursor(family, shard = NULL, start = NULL, end = NULL)

tree_next(cursor, size = 10000, as = NULL)
}
\arguments{
\item{family}{A \code{\link{tree_family}}.}
\item{shard}{\code{c(i, m)} is part \code{i} of \code{m} nearly equal parts, where \code{i} counts from 0.}
\item{start, end}{The first rank, and the rank after the last. They are ranks in the whole family, and narrow a shard.}
\item{as}{The \link[=treerank-objects]{format} of the result.}
\item{cursor}{A result of \code{tree_cursor}, which each batch advances.}
\item{size}{The most members in the batch.}
}
\value{
\code{tree_list} and \code{tree_next} give a \code{multiPhylo}, a matrix, a list of graphs or a character vector.
\code{tree_next} gives \code{NULL} once the range has ended.

\code{cursor$rank} is the rank of the next member, and an interrupted batch leaves it as it was. To resume in
another session, save it and give it as \code{start}.
}
\examples{
f <- tree_family("unrooted_phylogenies", names = c("a", "b", "c", "d"))
tree_list(f, as = "newick")

cursor <- tree_cursor(tree_family("trees", n = 9, leaf_count = 5), shard = c(3, 64))
while (!is.null(batch <- tree_next(cursor, 5000))) print(dim(batch))
cursor$rank
}
