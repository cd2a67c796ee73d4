#include <stdio.h>
#include <treerank.h>
int main(void) {
    treerank_family *family; /* the trees on 9 vertices with 5 leaves */
    uint64_t rank;
    if (treerank_trees_with_leaf_count(9, 5, &family)) return 1;
    if (treerank_rank_u64(family, (int32_t[]){-1, 0, 1, 6, 0, 0, 1, 6, 3}, 9, &rank)) return 1;
    printf("%llu\n", (unsigned long long)rank); /* 920196 */
    treerank_family_free(family);
}
