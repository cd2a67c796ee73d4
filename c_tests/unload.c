/* dlclose after an error. A thread that has failed must end safely once the library is gone,
 * and the library must load again. Its path is the first argument. */
#define _POSIX_C_SOURCE 200809L
#include "support/check.h"
#include <dlfcn.h>
#include <pthread.h>
#include <string.h>
#include <treerank.h>

static void *library;
static size_t threads;
static pthread_barrier_t barrier;

/* ISO C has no cast from an object pointer to a function pointer. */
static void load(void *function, const char *name) {
    void *symbol = dlsym(library, name);
    CHECK(symbol != NULL);
    memcpy(function, &symbol, sizeof symbol);
}

/* Unranks a batch, long enough to be shared among threads, whose last rank is out of range. */
static void use_and_fail(void) {
    treerank_status (*trees)(size_t, treerank_family **);
    treerank_status (*set_threads)(treerank_family *, size_t);
    treerank_status (*unrank_many)(const treerank_family *, const uint8_t *, size_t, int32_t *,
                                   size_t, size_t, size_t *);
    void (*family_free)(treerank_family *);
    const char *(*last_error)(void);
    load(&trees, "treerank_trees");
    load(&set_threads, "treerank_set_threads");
    load(&unrank_many, "treerank_unrank_many");
    load(&family_free, "treerank_family_free");
    load(&last_error, "treerank_last_error");

    enum { ROWS = 50000 };
    static const uint8_t ranks[ROWS] = {124, [ROWS - 1] = 125};
    int32_t *parents = malloc(ROWS * 5 * sizeof *parents);
    treerank_family *family;
    size_t done;
    CHECK(trees(5, &family) == TREERANK_OK && set_threads(family, threads) == TREERANK_OK);
    CHECK(unrank_many(family, ranks, 1, parents, 5, ROWS, &done) == TREERANK_RANK_OUT_OF_RANGE);
    CHECK(done == ROWS - 1 && parents[1] == 4 && strstr(last_error(), "125") != NULL);
    family_free(family);
    free(parents);
}

static void *fail_and_outlive_the_library(void *unused) {
    use_and_fail();
    pthread_barrier_wait(&barrier);
    pthread_barrier_wait(&barrier);
    return unused;
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    CHECK(pthread_barrier_init(&barrier, NULL, 2) == 0);
    for (int round = 0; round < 4; round++) {
        pthread_t thread;
        threads = round % 2 ? 3 : 1;
        library = dlopen(argv[1], RTLD_NOW | RTLD_LOCAL);
        CHECK(library != NULL);
        CHECK(pthread_create(&thread, NULL, fail_and_outlive_the_library, NULL) == 0);
        if (round >= 2) use_and_fail();
        pthread_barrier_wait(&barrier);
        CHECK(dlclose(library) == 0);
        pthread_barrier_wait(&barrier);
        CHECK(pthread_join(thread, NULL) == 0);
    }
    return pthread_barrier_destroy(&barrier);
}
