/* Many objects at a time: cursors, samplers and batches. */
#include "measure.h"
#include "textbook.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Runs of successive trees from random ranks, against the baseline's unrank of random ranks. */
void measure_listing(subject wanted) {
    enum { RANKS = 20000, RUNS = 200, ROWS = 256, BUFFERS = 40 };
    treerank_family *family = open_family(wanted);
    textbook *book = textbook_new(wanted.n, wanted.k);
    size_t n = wanted.n, size, written;
    CALL(treerank_rank_size(family, &size));
    int32_t *rows = allocate(ROWS * n * sizeof *rows), *expected = allocate(n * sizeof *expected);
    uint8_t *first = allocate(size);
    gmp_randstate_t random;
    gmp_randinit_default(random);
    mpz_t *ranks = allocate(RANKS * sizeof *ranks), rank;
    mpz_init(rank);
    mpz_sub_ui(rank, textbook_count(book), ROWS * BUFFERS);
    for (int i = 0; i < RANKS; i++) mpz_init(ranks[i]), mpz_urandomm(ranks[i], random, rank);

    double ours = UNMEASURED, theirs = UNMEASURED;
    for (int turn = 0; turn < 7; turn++) {
        TIME(ours, for (int run = 0; run < RUNS; run++) {
            treerank_cursor *cursor;
            to_bytes(ranks[run], first, size);
            CALL(treerank_cursor_new(family, first, NULL, size, &cursor));
            for (int i = 0; i < BUFFERS; i++) CALL(treerank_cursor_next(cursor, rows, n, ROWS, &written));
            treerank_cursor_free(cursor);
        });
        TIME(theirs, for (int i = 0; i < RANKS; i++) textbook_unrank(book, ranks[i], expected));
    }
    mpz_add_ui(rank, ranks[RUNS - 1], ROWS * BUFFERS - 1);
    textbook_unrank(book, rank, expected);
    REQUIRE(memcmp(rows + (ROWS - 1) * n, expected, n * sizeof *rows) == 0);
    printf("listing=%g unrank=%g\n", ours / (RUNS * ROWS * BUFFERS), theirs / RANKS);
}

/* The mean over a few seeds, each with a new family, since a draw may take several tries. */
void measure_sampling(subject wanted) {
    enum { SEEDS = 10 };
    double before = peak_memory(), best = UNMEASURED;
    int32_t *object = allocate(wanted.n * sizeof *object);
    for (int turn = 0; turn < 5; turn++) {
        TIME(best, for (int seed = 0; seed < SEEDS; seed++) {
            treerank_family *family = open_family(wanted);
            treerank_sampler *sampler;
            CALL(treerank_sampler_new(family, seed, 0, &sampler));
            CALL(treerank_sampler_next(sampler, object, treerank_length(family), 1));
            treerank_sampler_free(sampler);
            treerank_family_free(family);
        });
    }
    printf("draw=%g memory=%g\n", best / SEEDS, peak_memory() - before);
}

void measure_batch(subject wanted) {
    treerank_family *family = open_family(wanted);
    size_t length = treerank_length(family), rows = 20000000 / length, size, done;
    CALL(treerank_rank_size(family, &size));
    int32_t *objects = draw(family, rows), *again = allocate(rows * length * sizeof *again);
    uint8_t *ranks = allocate(rows * size);
    double rank[2] = {UNMEASURED, UNMEASURED}, unrank[2] = {UNMEASURED, UNMEASURED};
    for (int turn = 0; turn < 14; turn++) {
        CALL(treerank_set_threads(family, 1 + turn % 2));
        TIME(rank[turn % 2], CALL(treerank_rank_many(family, objects, length, ranks, size, rows, &done)));
        TIME(unrank[turn % 2], CALL(treerank_unrank_many(family, ranks, size, again, length, rows, &done)));
        REQUIRE(memcmp(again, objects, rows * length * sizeof *again) == 0);
    }
    printf("rank_1=%g rank_2=%g unrank_1=%g unrank_2=%g\n", rank[0], rank[1], unrank[0], unrank[1]);
}
