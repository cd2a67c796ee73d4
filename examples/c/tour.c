/* The calls that docs/c.md explains, in its order. */
#include <stdio.h>
#include <stdlib.h>
#include <treerank.h>

static void require(treerank_status status) {
    if (status == TREERANK_OK) return;
    fprintf(stderr, "%s: %s\n", treerank_status_message(status), treerank_last_error());
    exit(EXIT_FAILURE);
}

static void *allocate(size_t size) {
    void *memory = malloc(size);
    if (!memory) abort();
    return memory;
}

static void ranks_of_any_size(void) {
    treerank_family *family;
    size_t size;
    require(treerank_trees_with_leaf_count(30, 12, &family));
    require(treerank_rank_size(family, &size));

    uint8_t *rank = allocate(size);
    char *text = allocate(3 * size + 2);
    int32_t parents[30];
    require(treerank_from_decimal("123456789012345678901234567890", rank, size));
    require(treerank_unrank(family, rank, size, parents, 30));
    require(treerank_rank(family, parents, 30, rank, size));
    require(treerank_to_decimal(rank, size, text, 3 * size + 2, NULL));
    puts(text); /* 123456789012345678901234567890 */

    free(text);
    free(rank);
    treerank_family_free(family);
}

static void list_a_shard(const treerank_family *family) {
    uint8_t first[8], end[8];
    treerank_cursor *cursor;
    require(treerank_shard(family, 3, 64, first, end, 8));
    require(treerank_cursor_new(family, first, end, 8, &cursor));

    int32_t trees[256 * 9];
    size_t written, total = 0;
    do {
        require(treerank_cursor_next(cursor, trees, 9, 256, &written));
        total += written;
    } while (written == 256);
    printf("%zu trees\n", total); /* 16538 trees */
    treerank_cursor_free(cursor);
}

static void sample_and_rank(const treerank_family *family) {
    treerank_sampler *sampler;
    int32_t trees[100 * 9];
    require(treerank_sampler_new(family, /* seed */ 1, /* stream */ 0, &sampler));
    require(treerank_sampler_next(sampler, trees, 9, 100));
    treerank_sampler_free(sampler);

    uint8_t ranks[100 * 8];
    size_t done;
    require(treerank_rank_many(family, trees, 9, ranks, 8, 100, &done));
    printf("%zu ranks\n", done); /* 100 ranks */
}

static int32_t show_progress(void *stream, double fraction) {
    fprintf(stream, "\r%3.0f%%", 100 * fraction);
    return 0; /* any other value cancels the call */
}

static void long_work(void) {
    treerank_family *family;
    int32_t parents[1000];
    require(treerank_trees_with_leaf_count(1000, 368, &family));
    require(treerank_set_memory_limit(family, (size_t)16 << 20));
    require(treerank_set_threads(family, 0));
    require(treerank_set_progress(family, show_progress, stdout));
    require(treerank_unrank_u64(family, 600000, parents, 1000));
    putchar('\n');
    treerank_family_free(family);
}

int main(void) {
    treerank_family *family;
    require(treerank_trees_with_leaf_count(9, 5, &family));
    ranks_of_any_size();
    list_a_shard(family);
    sample_and_rank(family);
    long_work();
    treerank_family_free(family);
    return EXIT_SUCCESS;
}
