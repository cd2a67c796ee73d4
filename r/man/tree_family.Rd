\name{tree_family}
\alias{tree_family}
\alias{tree_families}
\alias{print.tree_family}
\alias{format.tree_family}
\alias{as.character.tree_family}
\alias{all.equal.tree_family}
\title{Make a Family of Trees}
\description{
\code{tree_family} makes a family from its name and keys. \code{tree_families} lists the names and their keys.
}
\usage{
tree_family(definition, ..., like = NULL, names = NULL,
            memory_limit = 256 * 2^20, threads = 1)

tree_families()
}
\arguments{
\item{definition}{The name of a family, or a whole definition such as \code{"trees n=9 leaf_count=5"}.
That text is the same in every language, so \strong{labels in it count from 0}. It may also be a family, to
make an equal one with other settings.}
\item{\dots}{Keys, in which labels count from 1. The first may be a bare \code{n}.}
\item{like}{One tree or many, in any \link[=treerank-objects]{format}. The first gives \code{n} and the
names, which are sorted.}
\item{names}{The names of the leaves or vertices. They are not sorted: the first is label 1.}
\item{memory_limit}{The bytes that the family's tables may take. A lower limit picks a slower method.}
\item{threads}{The threads that tables and batches may use, or 0 for every core.}
}
\section{Families}{
\tabular{ll}{
\code{rooted_phylogenies}, \code{unrooted_phylogenies} \tab \code{binary}, \code{constraint} \cr
\code{unlabelled_rooted_phylogenies}, \code{unlabelled_unrooted_phylogenies} \tab \code{binary} \cr
\code{trees} \tab one of \code{leaf_count}, \code{leaves}, \code{degrees}, \code{degree_multiset}, \code{max_degree} \cr
\code{rooted_trees} \tab one of \code{leaf_count}, \code{leaves}, \code{children}, \code{children_multiset}, \code{max_children} \cr
\code{forests} \tab \code{roots}, and then one key of \code{rooted_trees} \cr
\code{spanning_trees} \tab \code{edges}, required \cr
\code{unlabelled_trees} \tab one of \code{leaf_count}, \code{max_degree} \cr
\code{unlabelled_rooted_trees} \tab one of \code{leaf_count}, \code{max_children} \cr
\code{ordered_trees} \tab one of \code{leaf_count}, \code{children_multiset}, \code{max_children} \cr
\code{subsets}, \code{set_partitions} \tab \code{k}, required \cr
\code{permutations} \tab
}
Each also has \code{n}, which counts a phylogeny's leaves, and otherwise the vertices or items. It may be left
out if another argument tells it. The members of \code{trees} are unrooted, so every root gives the same
rank. \code{unlabeled} is read as \code{unlabelled}. Keys that nothing meets give an empty family.
}
\section{Keys}{
\describe{
\item{\code{binary}}{\code{TRUE} leaves out the trees with a polytomy.}
\item{\code{constraint}}{A \code{phylo} or its Newick, with every leaf once. The members are the trees that
hold all its clades, or if unrooted its splits.}
\item{\code{leaves}}{Exactly these vertices are leaves. They are numbers, or the family's names. A named vector is read by its names.}
\item{\code{degrees}, \code{children}}{A number for each vertex. A named vector is read by its names.}
\item{\code{degree_multiset}, \code{children_multiset}}{The same numbers, at any vertices.}
\item{\code{edges}}{An igraph graph, or a matrix or data frame whose first two columns hold the ends of each
edge, as numbers or names. Directions, weights and loops are ignored. A graph with parallel edges is refused.}
}
Without \code{names} or \code{like}, the family takes the sorted names of a constraint, a graph or a named vector.
}
\value{
\code{tree_family} gives an object of class \code{tree_family}, whose \code{$definition}, \code{$n} and
\code{$names} can be read. Two families are \code{==} if their definitions and names are. Printing shows the
count unless that is slow to find.

A family builds its tables at first need and keeps them, so make it once and reuse it. It can be used in
\code{parallel::mclapply}, and saved with \code{saveRDS}, after which every later release opens it. Tables are not saved.

\code{tree_families} gives a data frame with each family's \code{name}, \code{shape}, \code{keys} and their \code{forms},
\code{examples} and \code{summary}.
}
\examples{
tree_family("trees", n = 9, leaf_count = 5)
tree_family("trees", n = 9, leaves = c(3, 5, 6, 8, 9))

trees <- ape::rmtree(10, 30)
tree_family("unrooted_phylogenies", like = trees)

tree_families()[c("name", "summary")]
}
