#include <iostream>
#include <treerank.hpp>

int main() {
    treerank::Family family = treerank::trees_with_leaf_count(9, 5);
    treerank::Rank rank = family.rank({-1, 0, 1, 6, 0, 0, 1, 6, 3});
    std::cout << rank << " of " << family.count() << '\n'; // 920196 of 1058400

    std::vector<int32_t> tree = family.unrank(600000);
    std::cout << "vertex 1 has parent " << tree[1] << '\n'; // vertex 1 has parent 5

    size_t found = 0;
    for (const auto &parents : treerank::trees(5)) found += treerank::degrees(parents)[0] == 1;
    std::cout << "vertex 0 is a leaf in " << found << " trees\n"; // in 64 trees

    size_t listed = 0;
    for (const auto &parents : family.shard(3, 64)) listed += family.contains(parents);
    std::cout << listed << " trees in the shard\n"; // 16538 trees

    try {
        treerank::trees_with_leaf_count(9, 4).rank(family.sampler(/* seed */ 1).next());
    } catch (const treerank::Error &error) {
        std::cout << error.what() << '\n'; // the tree has 5 leaves; this family has 4
    }
}
