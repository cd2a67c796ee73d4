/* A search of all unlabelled trees that can be split among machines, stopped and resumed, as
 * docs/unlabelled-trees.md explains it. It prints the rank of each tree in which no two vertices
 * have the same sum of distances to all others.
 *
 *   search N SHARD SHARDS CHECKPOINT [BATCHES]
 *
 * It stops after so many BATCHES. Run it again, and it goes on from its CHECKPOINT file. */
#include <errno.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <treerank.h>

/* Up to 50 vertices, a rank fits 64 bits. */
enum { MAX_N = 50, SIZE = 8, ROWS = 4096, BATCHES_PER_CHECKPOINT = 1000 };

static void fail(const char *subject, const char *message) {
    fprintf(stderr, "%s: %s\n", subject, message);
    exit(EXIT_FAILURE);
}

static void require(treerank_status status) {
    if (status != TREERANK_OK) fail("treerank", treerank_last_error());
}

static uint64_t number(const char *text) {
    char *end;
    uint64_t value = strtoull(text, &end, 10);
    if (*text < '0' || *text > '9' || *end) fail(text, "this is not a number");
    return value;
}

/* Every parent comes before its children, so one pass goes up the tree and one goes down. */
static bool has_distinct_distance_sums(const int32_t *parents, int n) {
    int sizes[MAX_N], sums[MAX_N] = {0};
    for (int v = 0; v < n; v++) sizes[v] = 1;
    for (int v = n - 1; v > 0; v--) sizes[parents[v]] += sizes[v];
    for (int v = 1; v < n; v++) {
        /* These sums leave out the root's, which they all share. */
        sums[v] = sums[parents[v]] + n - 2 * sizes[v];
        for (int other = 0; other < v; other++)
            if (sums[other] == sums[v]) return false;
    }
    return true;
}

/* A checkpoint is a line that names the job, and a line with the next rank. */
static void load(const char *path, const char *job, uint8_t *next) {
    char saved[200], rank[30];
    FILE *file = fopen(path, "r");
    if (!file && errno == ENOENT) return;
    if (!file) fail(path, strerror(errno));
    if (!fgets(saved, sizeof saved, file) || !fgets(rank, sizeof rank, file) || strcmp(saved, job))
        fail(path, "this is not a checkpoint of this job");
    require(treerank_from_decimal(rank, next, SIZE));
    fclose(file);
}

/* Renaming replaces the old checkpoint in one step, so a crash leaves one or the other. */
static void save(const char *path, const char *job, const treerank_cursor *cursor) {
    char draft[FILENAME_MAX], rank[30];
    uint8_t next[SIZE];
    require(treerank_cursor_rank(cursor, next, SIZE));
    require(treerank_to_decimal(next, SIZE, rank, sizeof rank, NULL));
    if (snprintf(draft, sizeof draft, "%s.new", path) >= (int)sizeof draft) fail(path, "too long");
    if (fflush(stdout)) fail("the output", strerror(errno));
    FILE *file = fopen(draft, "w");
    if (!file || fprintf(file, "%s%s\n", job, rank) < 0 || fclose(file) || rename(draft, path))
        fail(path, strerror(errno));
}

int main(int argc, char **argv) {
    if (argc < 5 || argc > 6) fail("usage", "search N SHARD SHARDS CHECKPOINT [BATCHES]");
    if (number(argv[1]) > MAX_N) fail(argv[1], "this program takes at most 50 vertices");
    size_t n = (size_t)number(argv[1]), written = ROWS;
    uint64_t shard = number(argv[2]), shards = number(argv[3]);
    uint64_t batches = argc > 5 ? number(argv[5]) : UINT64_MAX;
    const char *checkpoint = argv[4];
    char definition[40], job[200];
    snprintf(definition, sizeof definition, "unlabelled_trees n=%d", (int)n);
    snprintf(job, sizeof job, "%s, shard %" PRIu64 " of %" PRIu64 "\n", definition, shard, shards);

    treerank_family *family;
    treerank_cursor *cursor;
    uint8_t next[SIZE], end[SIZE];
    require(treerank_family_open(definition, &family));
    require(treerank_shard(family, shard, shards, next, end, SIZE));
    load(checkpoint, job, next);
    require(treerank_cursor_new(family, next, end, SIZE, &cursor));

    static int32_t trees[ROWS * MAX_N];
    for (uint64_t batch = 1; batch <= batches && written == ROWS; batch++) {
        require(treerank_cursor_next(cursor, trees, n, ROWS, &written));
        for (const int32_t *tree = trees; tree < trees + written * n; tree += n) {
            if (!has_distinct_distance_sums(tree, (int)n)) continue;
            uint64_t rank;
            require(treerank_rank_u64(family, tree, n, &rank));
            printf("%" PRIu64 "\n", rank);
        }
        if (batch % BATCHES_PER_CHECKPOINT == 0) save(checkpoint, job, cursor);
    }
    save(checkpoint, job, cursor);

    treerank_cursor_free(cursor);
    treerank_family_free(family);
    return EXIT_SUCCESS;
}
