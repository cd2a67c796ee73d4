/* Times what benches/unlabelled.py compares with other programs, in processor time.
 *   unlabelled list DEFINITION      a member at the start of 64 shards: the mean, the first, the slowest
 *   unlabelled sample DEFINITION    one member, from a new family
 *   unlabelled count DEFINITION     the count, from a new family
 *   unlabelled calls DEFINITION     the first sample's rank from nothing, a warm rank, a warm unrank
 * It prints a line of seconds, each the best of several turns, and fails on a wrong answer. */
#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <treerank.h>

#define REQUIRE(holds) ((holds) ? (void)0 : fail(#holds))
#define CALL(call) REQUIRE((call) == TREERANK_OK)

enum { TURNS = 5, SHARDS = 64, ROWS = 1024, ROWS_PER_SHARD = 256 * ROWS };

static void fail(const char *what) {
    fprintf(stderr, "failed: %s (%s)\n", what, treerank_last_error());
    exit(1);
}

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t);
    return (double)t.tv_sec + (double)t.tv_nsec * 1e-9;
}

static double least(double a, double b) { return a < b ? a : b; }

static void *allocate(size_t items, size_t size) {
    void *memory = calloc(items, size);
    REQUIRE(memory != NULL);
    return memory;
}

static treerank_family *open_family(const char *definition) {
    treerank_family *family;
    CALL(treerank_family_open(definition, &family));
    return family;
}

static void draw(const treerank_family *family, int32_t *objects, size_t rows) {
    treerank_sampler *sampler;
    CALL(treerank_sampler_new(family, 1, 0, &sampler));
    CALL(treerank_sampler_next(sampler, objects, treerank_length(family), rows));
    treerank_sampler_free(sampler);
}

/* The time of a member, over a shard or its start. */
static double list_shard(const treerank_family *family, uint64_t shard, int32_t *trees) {
    size_t n = treerank_length(family), written = ROWS, total = 0, last = 0;
    uint8_t first[8], end[8];
    uint64_t rank, expected = 0;
    treerank_cursor *cursor;
    CALL(treerank_shard(family, shard, SHARDS, first, end, 8));
    CALL(treerank_cursor_new(family, first, end, 8, &cursor));
    double start = now();
    for (; written == ROWS && total < ROWS_PER_SHARD; total += written) {
        CALL(treerank_cursor_next(cursor, trees, n, ROWS, &written));
        if (written) last = written - 1;
    }
    double each = (now() - start) / (double)total;
    for (int byte = 0; byte < 8; byte++) expected = expected << 8 | first[byte];
    CALL(treerank_rank_u64(family, trees + last * n, n, &rank));
    REQUIRE(rank == expected + total - 1);
    treerank_cursor_free(cursor);
    return each;
}

static void list(const treerank_family *family, int32_t *trees) {
    double best[SHARDS], sum = 0, slowest = 0;
    for (int turn = 0; turn < TURNS; turn++)
        for (int shard = 0; shard < SHARDS; shard++)
            best[shard] = least(turn ? best[shard] : 1, list_shard(family, (uint64_t)shard, trees));
    for (int shard = 0; shard < SHARDS; shard++) {
        sum += best[shard];
        if (best[shard] > slowest) slowest = best[shard];
    }
    printf("%.4g %.4g %.4g\n", sum / SHARDS, best[0], slowest);
}

static void from_nothing(const char *definition, int is_count, int32_t *tree) {
    double best = 1e9;
    for (int turn = 0; turn < TURNS && (turn == 0 || best < 0.5); turn++) {
        double start = now();
        treerank_family *family = open_family(definition);
        size_t size;
        if (is_count) CALL(treerank_rank_size(family, &size));
        else draw(family, tree, 1);
        best = least(best, now() - start);
        if (!is_count) CALL(treerank_check(family, tree, treerank_length(family)));
        treerank_family_free(family);
    }
    printf("%.4g\n", best);
}

static void calls(const char *definition, const treerank_family *family, int32_t *trees, size_t rows) {
    size_t n = treerank_length(family), size = treerank_rank_size_bound(family), done;
    uint8_t *ranks = allocate(rows, size);
    int32_t *found = allocate(rows * n, sizeof *found);
    draw(family, trees, rows);
    double start = now(), ranking = 1e9, unranking = 1e9;
    treerank_family *cold = open_family(definition);
    CALL(treerank_rank(cold, trees, n, ranks, size));
    double first = now() - start;
    for (int turn = 0; turn < TURNS && (turn == 0 || ranking < 0.1); turn++) {
        start = now();
        CALL(treerank_rank_many(cold, trees, n, ranks, size, rows, &done));
        double middle = now();
        CALL(treerank_unrank_many(cold, ranks, size, found, n, rows, &done));
        ranking = least(ranking, middle - start);
        unranking = least(unranking, now() - middle);
        REQUIRE(memcmp(found, trees, rows * n * sizeof *found) == 0);
    }
    printf("%.4g %.4g %.4g\n", first, ranking / (double)rows, unranking / (double)rows);
    treerank_family_free(cold);
    free(ranks);
    free(found);
}

int main(int argc, char **argv) {
    if (argc != 3) return fprintf(stderr, "usage: unlabelled list|sample|count|calls DEFINITION\n"), 2;
    treerank_family *family = open_family(argv[2]);
    size_t n = treerank_length(family), rows = 100000 / n + (n > 100000);
    int32_t *trees = allocate(rows * n, sizeof *trees);
    if (strcmp(argv[1], "list") == 0) {
        REQUIRE(rows >= ROWS);
        list(family, trees);
    } else if (strcmp(argv[1], "calls") == 0) {
        calls(argv[2], family, trees, rows);
    } else {
        from_nothing(argv[2], strcmp(argv[1], "count") == 0, trees);
    }
    free(trees);
    treerank_family_free(family);
    return 0;
}
