/* Ranks one tree with an installed treerank. */
#include <inttypes.h>
#include <stdio.h>
#include <treerank.h>

int main(void) {
    const int32_t tree[9] = {-1, 0, 1, 6, 0, 0, 1, 6, 3};
    treerank_family *family;
    uint64_t rank;
    if (treerank_trees_with_leaf_count(9, 5, &family) ||
        treerank_rank_u64(family, tree, 9, &rank)) {
        fprintf(stderr, "%s\n", treerank_last_error());
        return 1;
    }
    printf("%" PRIu64 "\n", rank);
    treerank_family_free(family);
    return 0;
}
