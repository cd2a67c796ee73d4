\name{tree_sample}
\alias{tree_sample}
\title{Draw Uniform Random Trees}
\description{
Draws members independently, each with the same probability, so one may come more than once.
\code{\link{set.seed}} governs the result.
}
\usage{
tree_sample(family, size = NULL, as = NULL, seed = NULL, stream = 0)
}
\arguments{
\item{family}{A \code{\link{tree_family}}.}
\item{size}{How many to draw.}
\item{as}{The \link[=treerank-objects]{format} of the result.}
\item{seed}{A whole number to use in place of \R's generator. It gives the same trees as that seed does in
Python, in C and for the command.}
\item{stream}{A whole number. Different streams of one seed are independent.}
}
\details{A later release may give other trees for the same seed. To keep a tree, keep its rank.}
\value{With no \code{size}, one object. Otherwise a \code{multiPhylo}, a matrix, a list of graphs or a character vector.}
\examples{
set.seed(1)
tree_sample(tree_family("trees", n = 9, leaf_count = 5), 3)
plot(tree_sample(tree_family("rooted_phylogenies", names = LETTERS)))
}
