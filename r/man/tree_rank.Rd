\name{tree_rank}
\alias{tree_rank}
\alias{tree_unrank}
\title{Turn Trees into Ranks and Back}
\description{
A rank is a member's position in its family, from 0. Two trees have the same rank exactly if they are the
same member.
}
\usage{
tree_rank(family, x, roots = NULL)

tree_unrank(family, ranks, as = NULL, drop = TRUE)
}
\arguments{
\item{family}{A \code{\link{tree_family}}.}
\item{x}{One object or many, in any \link[=treerank-objects]{format}.}
\item{roots}{For igraph graphs, the ids or names of the roots. Directions are then ignored.}
\item{ranks}{A \code{\link[gmp]{bigz}}, decimal text or whole numbers. An \code{NA}, a fraction and a double past
\eqn{2^{53}}{2^53} are refused. \eqn{2^{53}}{2^53} itself gets a warning, since the next number rounds to it.}
\item{as}{The \link[=treerank-objects]{format} of the result: \code{"phylo"}, \code{"vector"}, \code{"igraph"} or
\code{"newick"}.}
\item{drop}{If \code{FALSE}, even one rank gives a \code{multiPhylo}, a matrix or a list.}
}
\details{
Base R's \code{table}, \code{match}, \code{\%in\%} and \code{for} do not understand a \code{bigz}, and \code{sort} is
slow on one, so give them \code{as.character(ranks)}. One call on many trees is much faster than a call on each.
}
\value{
\code{tree_rank} gives a \code{bigz} with a rank for each object. \code{tree_unrank} gives one object for one
rank, and otherwise many.
}
\examples{
f <- tree_family("trees", n = 9, leaf_count = 5)
tree_rank(f, c(0, 1, 2, 7, 1, 1, 2, 7, 4))
tree_unrank(f, 600000)

trees <- ape::rmtree(100, 5)
g <- tree_family("unrooted_phylogenies", like = trees)
counts <- table(as.character(tree_rank(g, trees)))
tree_unrank(g, names(which.max(counts)))
}
