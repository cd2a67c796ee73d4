"""The README's example."""

import networkx

import treerank

family = treerank.trees(9, leaf_count=5)
print(family.rank([-1, 0, 1, 6, 0, 0, 1, 6, 3]))  # 920196
print(treerank.unlabelled_trees(9).rank(networkx.star_graph(8)))  # 46, the last of 47 shapes
