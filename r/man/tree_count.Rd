\name{tree_count}
\alias{tree_count}
\title{Count a Family}
\description{Gives the exact number of members, which the family then keeps.}
\usage{
tree_count(family)
}
\arguments{
\item{family}{A \code{\link{tree_family}}.}
}
\value{A \code{\link[gmp]{bigz}}.}
\examples{
tree_count(tree_family("trees", n = 9, leaf_count = 5))
tree_count(tree_family("unrooted_phylogenies", n = 50, binary = TRUE))
}
