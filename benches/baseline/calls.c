/* Times warm calls in several builds of the library and in the baseline, in turn in one process,
 * and fails if their answers differ.
 *   calls N K DEFINITION LIBRARY...
 * The baseline has the trees of N vertices and K leaves. So have the libraries if DEFINITION is "-".
 * It prints a line of nanoseconds for the baseline, and then one for each library. */
#include "textbook.h"
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <treerank.h>

#define REQUIRE(holds) ((holds) ? (void)0 : fail(#holds))
#define CALL(call) REQUIRE((call) == TREERANK_OK)
#define FUNCTION(name) __typeof__(treerank_##name) *name
#define LOAD(name) REQUIRE(*(void **)&l->name = dlsym(handle, "treerank_" #name))
/* Each slice of the trees keeps its best turn, so that a disturbance spoils only a slice. */
#define TIME_SLICES(best, statement) \
    for (size_t slice = 0, each = trees / SLICES; slice < SLICES; slice++) { \
        size_t first = slice * each; \
        double start = now(); \
        statement; \
        keep_least(&(best)[slice], (now() - start) / trees); \
    }
#define TIME_EACH(best, statement) TIME_SLICES(best, for (size_t i = first; i < first + each; i++) statement)

enum { SLICES = 8, TURNS = 7, MAX_LIBRARIES = 8 };
enum { RANK, UNRANK, RANK_MANY, UNRANK_MANY, REROOTED, CALLS };
static const char *const NAMES[CALLS] = {"rank", "unrank", "rank_many", "unrank_many", "rerooted"};

typedef struct {
    FUNCTION(rank_size); FUNCTION(count); FUNCTION(reroot); FUNCTION(family_free);
    FUNCTION(rank); FUNCTION(unrank); FUNCTION(rank_many); FUNCTION(unrank_many);
    FUNCTION(trees_with_leaf_count); FUNCTION(family_open);
    treerank_family *family;
    double first_call, best[CALLS][SLICES];
} library;

static void fail(const char *what) {
    fprintf(stderr, "failed: %s\n", what);
    exit(1);
}

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t);
    return t.tv_sec * 1e9 + t.tv_nsec;
}

static void keep_least(double *best, double time) {
    if (*best == 0 || time < *best) *best = time;
}

static void print_times(double best[][SLICES], int calls) {
    for (int call = 0; call < calls; call++) {
        double sum = 0;
        for (int slice = 0; slice < SLICES; slice++) sum += best[call][slice];
        printf("%s=%.1f ", NAMES[call], sum);
    }
}

/* Loads a library, and times a new family up to its first unrank. */
static void start(library *l, const char *path, size_t n, size_t k, const char *definition) {
    void *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    int32_t *tree = malloc(n * sizeof *tree);
    if (!handle) fail(dlerror());
    LOAD(rank_size), LOAD(count), LOAD(reroot), LOAD(family_free), LOAD(trees_with_leaf_count);
    LOAD(rank), LOAD(unrank), LOAD(rank_many), LOAD(unrank_many);
    if (definition) LOAD(family_open);
    for (int turn = 0; turn < 2; turn++) {
        l->family_free(l->family);
        double begun = now();
        CALL(definition ? l->family_open(definition, &l->family) : l->trees_with_leaf_count(n, k, &l->family));
        CALL(l->unrank(l->family, NULL, 0, tree, n));
        keep_least(&l->first_call, now() - begun);
    }
    free(tree);
}

/* Uniform ranks below `count`, which are the same whenever the count is. */
static mpz_t *draw_ranks(const mpz_t count, size_t trees) {
    gmp_randstate_t random;
    gmp_randinit_default(random);
    mpz_t *ranks = malloc(trees * sizeof *ranks);
    for (size_t i = 0; i < trees; i++) mpz_init(ranks[i]), mpz_urandomm(ranks[i], random, count);
    return ranks;
}

static uint8_t *draw_bytes(const library *l, size_t size, size_t trees) {
    uint8_t *bytes = calloc(trees, size);
    mpz_t count;
    mpz_init(count);
    CALL(l->count(l->family, bytes, size));
    mpz_import(count, size, 1, 1, 1, 0, bytes);
    memset(bytes, 0, size);
    mpz_t *ranks = draw_ranks(count, trees);
    for (size_t i = 0; i < trees; i++)
        mpz_export(bytes + (i + 1) * size - (mpz_sizeinbase(ranks[i], 2) + 7) / 8, NULL, 1, 1, 1, 0, ranks[i]);
    return bytes;
}

/* Checks that a call wrote what was `expected`, and clears it for the next. */
static void require_written(void *written, const void *expected, size_t bytes) {
    REQUIRE(memcmp(written, expected, bytes) == 0);
    memset(written, 0, bytes);
}

int main(int argc, char **argv) {
    int count = argc - 4;
    if (count < 1 || count > MAX_LIBRARIES) return fprintf(stderr, "usage: calls N K DEFINITION LIBRARY...\n"), 2;
    size_t n = atol(argv[1]), k = atol(argv[2]), size, done;
    size_t trees = SLICES * (2 + 25000 / n / (1 + n / 300)), entries = trees * n;
    const char *definition = strcmp(argv[3], "-") ? argv[3] : NULL;
    static library libraries[MAX_LIBRARIES];
    for (int i = 0; i < count; i++) start(&libraries[i], argv[4 + i], n, k, definition);

    const library *ours = libraries;
    textbook *book = textbook_new(n, k);
    mpz_t *book_ranks = draw_ranks(textbook_count(book), trees);
    CALL(ours->rank_size(ours->family, &size));
    uint8_t *ranks = draw_bytes(ours, size, trees), *ranked = malloc(trees * size);
    int32_t *members = malloc(4 * entries * sizeof *members), *rerooted = members + entries;
    int32_t *unranked = rerooted + entries, *book_trees = unranked + entries;
    CALL(ours->unrank_many(ours->family, ranks, size, members, n, trees, &done));
    memcpy(rerooted, members, entries * sizeof *members);
    for (size_t i = 0; i < trees && !definition; i++) CALL(ours->reroot(rerooted + i * n, n, 1 + rand() % (n - 1)));

    double book_best[2][SLICES] = {{0}};
    for (int turn = 0; turn < TURNS; turn++) {
        TIME_EACH(book_best[UNRANK], textbook_unrank(book, book_ranks[i], book_trees + i * n));
        TIME_EACH(book_best[RANK], textbook_rank(book, book_trees + i * n, book_ranks[i]));
        REQUIRE(definition || memcmp(book_trees, members, entries * sizeof *members) == 0);
        for (library *l = libraries; l < libraries + count; l++) {
            const treerank_family *f = l->family;
            TIME_EACH(l->best[UNRANK], CALL(l->unrank(f, ranks + i * size, size, unranked + i * n, n)));
            require_written(unranked, members, entries * sizeof *members);
            TIME_SLICES(l->best[UNRANK_MANY], CALL(l->unrank_many(f, ranks + first * size, size, unranked + first * n, n, each, &done)));
            require_written(unranked, members, entries * sizeof *members);
            TIME_EACH(l->best[RANK], CALL(l->rank(f, members + i * n, n, ranked + i * size, size)));
            require_written(ranked, ranks, trees * size);
            TIME_SLICES(l->best[RANK_MANY], CALL(l->rank_many(f, members + first * n, n, ranked + first * size, size, each, &done)));
            require_written(ranked, ranks, trees * size);
            TIME_EACH(l->best[REROOTED], CALL(l->rank(f, rerooted + i * n, n, ranked + i * size, size)));
            require_written(ranked, ranks, trees * size);
        }
    }
    print_times(book_best, 2), printf("\n");
    for (int i = 0; i < count; i++) print_times(libraries[i].best, CALLS), printf("first=%.0f\n", libraries[i].first_call);
    return 0;
}
