/* Lists every tree with the given numbers of vertices and leaves, one shard to a process. Prints a
 * histogram of their diameters and the first tree whose diameter is the least.
 *
 *     mpicc -O2 diameters.c checkpoint.c job.c $(pkg-config --cflags --libs treerank) \
 *         -o diameters
 *     mpirun -n 2 ./diameters VERTICES LEAVES DIRECTORY [INTERVAL]
 *
 * Each process saves its progress in DIRECTORY after every INTERVAL trees. If the job is killed, the
 * same command resumes it.
 */
#include <inttypes.h>
#include <stdio.h>

#include <mpi.h>
#include <treerank.h>

#include "checkpoint.h"
#include "job.h"

enum { BATCH = 512, DEFAULT_INTERVAL = 100000000 };

static void tally(const treerank_family *family, const int32_t *tree, struct checkpoint *state) {
    size_t n = state->task.vertices;
    int length = diameter(tree, (int)n);
    state->histogram[length]++;
    if (length < state->shortest) {
        state->shortest = length;
        require(treerank_rank(family, tree, n, state->shortest_rank, RANK_SIZE));
    }
}

/* Tallies the next `wanted` trees. Returns false if the shard ends first. */
static bool advance(const treerank_family *family, treerank_cursor *cursor, uint64_t wanted,
                    struct checkpoint *state) {
    static int32_t trees[BATCH * MAX_VERTICES];
    size_t n = state->task.vertices;
    while (wanted > 0) {
        size_t rows = wanted < BATCH ? wanted : BATCH, written;
        require(treerank_cursor_next(cursor, trees, n, rows, &written));
        for (size_t row = 0; row < written; row++) tally(family, trees + row * n, state);
        if (written < rows) return false;
        wanted -= rows;
    }
    return true;
}

static void announce_resumption(const struct checkpoint *state) {
    uint64_t trees = 0;
    for (int length = 0; length < MAX_VERTICES; length++) trees += state->histogram[length];
    fprintf(stderr, "process %" PRIu64 " resumes after %" PRIu64 " trees\n", state->task.shard,
            trees);
}

static void list_shard(const treerank_family *family, const char *directory, uint64_t interval,
                       struct checkpoint *state) {
    const struct task *task = &state->task;
    uint8_t end[RANK_SIZE];
    require(treerank_shard(family, task->shard, task->shards, state->next, end, RANK_SIZE));
    if (checkpoint_load(directory, state)) announce_resumption(state);
    /* No process writes until all have accepted the directory as this job's. */
    MPI_Barrier(MPI_COMM_WORLD);

    treerank_cursor *cursor;
    require(treerank_cursor_new(family, state->next, end, RANK_SIZE, &cursor));
    for (bool more = true; more;) {
        more = advance(family, cursor, interval, state);
        require(treerank_cursor_rank(cursor, state->next, RANK_SIZE));
        checkpoint_save(directory, state);
    }
    treerank_cursor_free(cursor);
}

/* Gives every process the whole job's sums. */
static void reduce(struct checkpoint *state) {
    MPI_Allreduce(MPI_IN_PLACE, state->histogram, MAX_VERTICES, MPI_UINT64_T, MPI_SUM,
                  MPI_COMM_WORLD);
    /* MPI_MINLOC gives a tie to the lowest process, which holds the lowest ranks. */
    struct { int length, process; } best = {(int)state->shortest, (int)state->task.shard};
    MPI_Allreduce(MPI_IN_PLACE, &best, 1, MPI_2INT, MPI_MINLOC, MPI_COMM_WORLD);
    MPI_Bcast(state->shortest_rank, RANK_SIZE, MPI_UINT8_T, best.process, MPI_COMM_WORLD);
    state->shortest = best.length;
}

static void report(const struct checkpoint *sums) {
    if (sums->shortest == MAX_VERTICES) {
        puts("no tree has that many vertices and leaves");
        return;
    }
    for (int length = 0; length < MAX_VERTICES; length++)
        if (sums->histogram[length])
            printf("diameter %d: %" PRIu64 "\n", length, sums->histogram[length]);
    char rank[3 * RANK_SIZE];
    require(treerank_to_decimal(sums->shortest_rank, RANK_SIZE, rank, sizeof rank, NULL));
    printf("first of diameter %" PRId64 ": rank %s\n", sums->shortest, rank);
}

int main(int argc, char **argv) {
    int process, processes;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &process);
    MPI_Comm_size(MPI_COMM_WORLD, &processes);

    if (argc != 4 && argc != 5) fail("usage: diameters VERTICES LEAVES DIRECTORY [INTERVAL]");
    uint64_t vertices = parse_number("VERTICES", argv[1], 1, MAX_VERTICES);
    uint64_t leaves = parse_number("LEAVES", argv[2], 0, vertices);
    uint64_t interval =
        argc == 5 ? parse_number("INTERVAL", argv[4], 1, UINT64_MAX) : DEFAULT_INTERVAL;

    treerank_family *family;
    require(treerank_trees_with_leaf_count(vertices, leaves, &family));
    struct checkpoint state = {.task = {vertices, leaves, (uint64_t)process, (uint64_t)processes},
                               .shortest = MAX_VERTICES};
    list_shard(family, argv[3], interval, &state);
    reduce(&state);
    if (process == 0) report(&state);

    treerank_family_free(family);
    MPI_Finalize();
    return 0;
}
