\name{treerank-objects}
\alias{treerank-objects}
\title{How Trees Are Given and Returned}
\description{
A member of a family has up to three formats. Each is accepted as input, and the argument \code{as}
picks one for output. The default is \code{"phylo"} for phylogenies, and \code{"vector"} for the rest.
}
\section{Formats}{
\describe{
\item{\code{"phylo"}}{A phylogeny is a \code{phylo} of the package \pkg{ape}, and many are a
\code{multiPhylo} or a list. Edges may come in any order. Branch lengths and node labels are ignored, and
a node with one child is passed over. A rooted family takes the root as it stands, even where
\code{ape::is.rooted} is false.

Many trees come out with compressed tip labels. Take them with \code{[[} or \code{lapply}, since
\code{for} leaves the labels behind. A rooted tree whose root has over two children gets a
\code{root.edge} of 0, which is how \pkg{ape} knows that it is rooted.}
\item{\code{"vector"}}{A tree or forest is the parent of each vertex, with 0 or \code{NA} at a root.
A phylogeny on \eqn{n} leaves has \eqn{2n - 1} entries, leaves first. A subset is its members, a
permutation its values, and a set partition each item's block. All count from 1. Many objects are the
rows of a matrix, or a list.}
\item{\code{"igraph"}}{Any tree or forest but a phylogeny may be a graph of the package \pkg{igraph},
and many are a list. An unrooted family ignores directions. A rooted one reads edges from parent to
child, unless the call gives \code{roots}. An ordered tree's siblings keep the order of their edges.}
\item{\code{"newick"}}{Any tree may be Newick text, with one tree in each string. Outside phylogenies,
each vertex of a labelled tree needs a name.}
}
}
\section{Names}{
A family with names reads a \code{phylo}, a graph or Newick by those names, and writes them. A graph with
no attribute \code{name} is read by its vertex ids, and a vector always holds numbers.

A family with no names sorts those of the first tree in a call, and requires the other trees of that call
to have the same. So trees on different taxa can get the same rank in separate calls. Such a family
writes the names \code{"1"} to \eqn{n}.

The locale never affects the order. Names sort by value if all are whole numbers, and otherwise by code
point after lowering ASCII letters, so \code{"t10"} comes before \code{"t2"}. A space matches an
underscore, and the single quotes that \code{ape::read.tree} leaves around a label are not part of it.

In the unlabelled and ordered families, names mean nothing and may be missing or repeated.
}
\examples{
f <- tree_family("rooted_trees", names = c("a", "b", "c", "d"))
tree_unrank(f, 20)
tree_unrank(f, 20, as = "newick")
if (requireNamespace("igraph", quietly = TRUE)) {
  graph <- tree_unrank(f, 20, as = "igraph")
  tree_rank(f, graph)
}
}
