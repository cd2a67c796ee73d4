/* The library's own threads: none unless asked for, none after a call, and none required. */
#define _GNU_SOURCE
#include "support/families.h"
#include "support/thread_spy.h"
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    size_t n;
    ranked_rows known;
} workload;

static treerank_family *threaded_family(size_t n, size_t threads) {
    treerank_family *family = typical_family(LEAF_COUNT, n);
    OK(treerank_set_memory_limit(family, MEBIBYTES(16)));
    OK(treerank_set_threads(family, threads));
    return family;
}

static void run_cold(workload work) {
    treerank_family *family = threaded_family(work.n, 4);
    threads_started = threads_refused = 0;
    check_ranked_rows(family, work.known);
    CHECK(threads_running == 0);
    treerank_family_free(family);
}

static void no_thread_outlives_a_call(workload work) {
    run_cold(work);
    CHECK(threads_started > 0);
}

static void work_goes_on_with_fewer_threads(workload work) {
    for (threads_allowed = 0; threads_allowed < 2; threads_allowed++) {
        run_cold(work);
        CHECK(threads_allowed > 0 || threads_refused > 0);
    }
    threads_allowed = INT_MAX;
}

static int32_t cancel_once_threads_have_started(void *context, double fraction) {
    (void)context;
    (void)fraction;
    return threads_started > 0;
}

static void no_thread_outlives_a_cancel(workload work) {
    ranked_rows known = work.known;
    treerank_family *family = threaded_family(work.n, 4);
    uint8_t *ranks = new_bytes(known.rows * known.size);
    size_t done;
    threads_started = 0;
    OK(treerank_set_progress(family, cancel_once_threads_have_started, NULL));
    FAILS(treerank_rank_many(family, known.objects, work.n, ranks, known.size, known.rows, &done),
          CANCELLED, "cancel");
    CHECK(threads_running == 0);
    free(ranks);
    treerank_family_free(family);
}

/* Parent and child both go on with the warm family, and start threads for a cold one. */
static void fork_after_use(workload work) {
    treerank_family *warm = threaded_family(work.n, 4);
    check_ranked_rows(warm, work.known);
    pid_t child = fork();
    CHECK(child >= 0);
    check_ranked_rows(warm, work.known);
    no_thread_outlives_a_call(work);
    treerank_family_free(warm);
    if (child == 0) {
        free_ranked_rows(work.known);
        exit(EXIT_SUCCESS);
    }
    int status;
    CHECK(waitpid(child, &status, 0) == child);
    CHECK(WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SUCCESS);
}

static void try_workload(size_t n, size_t rows) {
    threads_started = 0;
    workload work = {n, new_ranked_rows(LEAF_COUNT, n, rows)};
    CHECK(threads_started == 0);
    no_thread_outlives_a_call(work);
    work_goes_on_with_fewer_threads(work);
    no_thread_outlives_a_cancel(work);
    fork_after_use(work);
    free_ranked_rows(work.known);
}

int main(void) {
    try_workload(60, 5000); /* The threads share a batch. */
    try_workload(1500, 1);  /* The threads share the filling of a table. */
    return 0;
}
