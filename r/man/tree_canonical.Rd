\name{tree_canonical}
\alias{tree_canonical}
\alias{tree_contains}
\title{Check Trees and Put Them in Canonical Form}
\description{
\code{tree_canonical} gives what unranking a tree's rank would give. \code{tree_contains} tells whether a tree
is a member. Neither needs a count or a table, so both work at sizes where ranks are out of reach.
}
\usage{
tree_canonical(family, x, as = NULL, roots = NULL)

tree_contains(family, x, roots = NULL)
}
\arguments{
\item{family}{A \code{\link{tree_family}}.}
\item{x}{One object or many, in any \link[=treerank-objects]{format}.}
\item{as}{The format of the result, which by default is that of \code{x}.}
\item{roots}{For igraph graphs, the ids or names of the roots.}
}
\value{
\code{tree_canonical} gives as many objects as \code{x} has, without branch lengths or other attributes.
\code{tree_contains} gives a logical vector. What is not a tree at all, or is a vector of the wrong length, is an error.
}
\examples{
f <- tree_family("unrooted_phylogenies", n = 4, binary = TRUE)
tree_canonical(f, c("((d,b),(c,a));", "(b,d,(a,c));"))
tree_contains(f, c("((a,b),c,d);", "(a,b,c,d);"))
}
