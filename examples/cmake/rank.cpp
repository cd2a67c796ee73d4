// Ranks one tree with an installed treerank.
#include <iostream>
#include <treerank.hpp>

int main() {
    auto family = treerank::trees_with_leaf_count(9, 5);
    std::cout << family.rank({-1, 0, 1, 6, 0, 0, 1, 6, 3}) << '\n';
}
