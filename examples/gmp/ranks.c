/* Ranks to and from GMP's mpz_t.
 *
 *     cc ranks.c $(pkg-config --cflags --libs treerank gmp)
 *     ./a.out [RANK]
 *
 * Among the trees with 40 vertices and 15 leaves, it prints the count, the tree at RANK (a third of
 * the way through, by default) and that tree's rank.
 */
#include <stdio.h>
#include <stdlib.h>

#include <gmp.h>
#include <treerank.h>

enum { VERTICES = 40, LEAVES = 15 };

static void from_bytes(mpz_t number, const uint8_t *bytes, size_t size) {
    mpz_import(number, size, 1, 1, 1, 0, bytes);
}

static treerank_status rank_mpz(const treerank_family *family, const int32_t *tree, mpz_t rank) {
    size_t size;
    treerank_status status = treerank_rank_size(family, &size);
    if (status != TREERANK_OK) return status;
    uint8_t *bytes = malloc(size);
    if (!bytes) return TREERANK_OUT_OF_MEMORY;
    status = treerank_rank(family, tree, treerank_length(family), bytes, size);
    if (status == TREERANK_OK) from_bytes(rank, bytes, size);
    free(bytes);
    return status;
}

static treerank_status unrank_mpz(const treerank_family *family, const mpz_t rank, int32_t *tree) {
    if (mpz_sgn(rank) < 0) return TREERANK_RANK_OUT_OF_RANGE; /* mpz_export drops the sign */
    size_t size = (mpz_sizeinbase(rank, 2) + 7) / 8;
    uint8_t *bytes = malloc(size);
    if (!bytes) return TREERANK_OUT_OF_MEMORY;
    mpz_export(bytes, &size, 1, 1, 1, 0, rank); /* 0 has no bytes, which treerank accepts */
    treerank_status status = treerank_unrank(family, bytes, size, tree, treerank_length(family));
    free(bytes);
    return status;
}

static void require(treerank_status status) {
    if (status == TREERANK_OK) return;
    fprintf(stderr, "%s\n", treerank_status_message(status));
    exit(1);
}

int main(int argc, char **argv) {
    treerank_family *family;
    require(treerank_trees_with_leaf_count(VERTICES, LEAVES, &family));

    mpz_t count, wanted, found;
    mpz_inits(count, wanted, found, NULL);
    uint8_t bytes[VERTICES]; /* there are fewer than 256^VERTICES trees */
    require(treerank_count(family, bytes, sizeof bytes));
    from_bytes(count, bytes, sizeof bytes);

    mpz_fdiv_q_ui(wanted, count, 3);
    if (argc > 1 && mpz_set_str(wanted, argv[1], 10) != 0) {
        fprintf(stderr, "'%s' is not a decimal number\n", argv[1]);
        return 1;
    }

    int32_t tree[VERTICES];
    require(unrank_mpz(family, wanted, tree));
    require(rank_mpz(family, tree, found));

    gmp_printf("count %Zd\ntree", count);
    for (int v = 0; v < VERTICES; v++) printf(" %d", (int)tree[v]);
    gmp_printf("\nrank %Zd\n", found);

    mpz_clears(count, wanted, found, NULL);
    treerank_family_free(family);
    return 0;
}
