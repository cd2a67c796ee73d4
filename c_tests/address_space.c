/* Under RLIMIT_AS the system refuses a table or a thread, and the program lives. */
#define _GNU_SOURCE
#include "support/families.h"
#include "support/thread_spy.h"
#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

static struct rlimit original;

static void leave_only(size_t spare_bytes) {
    size_t pages;
    FILE *usage = fopen("/proc/self/statm", "r");
    CHECK(usage != NULL && fscanf(usage, "%zu", &pages) == 1);
    fclose(usage);
    struct rlimit lowered = original;
    lowered.rlim_cur = pages * (size_t)sysconf(_SC_PAGESIZE) + spare_bytes;
    CHECK(setrlimit(RLIMIT_AS, &lowered) == 0);
}

static void lift_the_limit(void) {
    CHECK(setrlimit(RLIMIT_AS, &original) == 0);
}

/* This comes first, as the C library keeps the stacks of ended threads for new ones. */
static void a_refused_thread(void) {
    ranked_rows known = new_ranked_rows(LEAF_COUNT, 300, 200);
    treerank_family *family = typical_family(LEAF_COUNT, 300);
    check_ranked_rows(family, known);
    OK(treerank_set_threads(family, 4));
    leave_only(MEBIBYTES(1) / 4);
    check_ranked_rows(family, known);
    lift_the_limit();
    CHECK(threads_refused > 0);
    treerank_family_free(family);
    free_ranked_rows(known);
}

static void a_refused_table(size_t threads) {
    enum { N = 2000 };
    ranked_rows known = new_ranked_rows(LEAF_COUNT, N, 1);
    treerank_family *family = typical_family(LEAF_COUNT, N);
    int32_t tree[N];
    PAINT(tree);
    OK(treerank_set_threads(family, threads));
    for (size_t spare = MEBIBYTES(1); spare <= MEBIBYTES(8); spare *= 2) {
        leave_only(spare);
        FAILS(treerank_unrank(family, known.ranks, known.size, tree, N), OUT_OF_MEMORY, "memory");
        lift_the_limit();
    }
    UNTOUCHED(tree);

    /* A memory limit within what the system gives makes the same call work. */
    leave_only(MEBIBYTES(32));
    OK(treerank_set_memory_limit(family, MEBIBYTES(16)));
    check_ranked_rows(family, known);
    lift_the_limit();
    treerank_family_free(family);
    free_ranked_rows(known);
}

static void too_large_comes_before_the_memory_is_taken(void) {
    enum { N = 1000000 };
    treerank_family *family = open_family(LEAF_COUNT, N, 367879, NULL);
    int32_t *tree = new_ints(N);
    leave_only(MEBIBYTES(64)); /* Room for arrays of N entries, but not for a table. */
    FAILS(treerank_unrank_u64(family, 12345, tree, N), TOO_LARGE, "limit");
    lift_the_limit();
    free(tree);
    treerank_family_free(family);
}

int main(void) {
    /* Freed tables must go back to the system, or the next one would not have to ask it. */
    CHECK(mallopt(M_MMAP_THRESHOLD, 128 * 1024) == 1);
    CHECK(getrlimit(RLIMIT_AS, &original) == 0);
    a_refused_thread();
    a_refused_table(1);
    a_refused_table(4);
    too_large_comes_before_the_memory_is_taken();
    return 0;
}
