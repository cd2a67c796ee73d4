/* Estimates the mean diameter of a family that is too large to list, from uniform samples.
 *
 *     mpicc -O2 estimate.c job.c $(pkg-config --cflags --libs treerank) -o estimate
 *     mpirun -n 2 ./estimate VERTICES LEAVES SEED STREAMS
 *
 * Each stream gives 1,000 trees, whichever process draws it, so the answer does not depend on the
 * number of processes.
 */
#include <inttypes.h>
#include <stdio.h>

#include <mpi.h>
#include <treerank.h>

#include "job.h"

enum { MOST_VERTICES = 100000, TREES_PER_STREAM = 1000 };

static uint64_t sum_of_diameters(const treerank_family *family, uint64_t seed, uint64_t stream) {
    static int32_t tree[MOST_VERTICES];
    size_t n = treerank_length(family);
    uint64_t sum = 0;
    treerank_sampler *sampler;
    require(treerank_sampler_new(family, seed, stream, &sampler));
    for (int i = 0; i < TREES_PER_STREAM; i++) {
        require(treerank_sampler_next(sampler, tree, n, 1));
        sum += (uint64_t)diameter(tree, (int)n);
    }
    treerank_sampler_free(sampler);
    return sum;
}

int main(int argc, char **argv) {
    int process, processes;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &process);
    MPI_Comm_size(MPI_COMM_WORLD, &processes);

    if (argc != 5) fail("usage: estimate VERTICES LEAVES SEED STREAMS");
    uint64_t vertices = parse_number("VERTICES", argv[1], 1, MOST_VERTICES);
    uint64_t leaves = parse_number("LEAVES", argv[2], 0, vertices);
    uint64_t seed = parse_number("SEED", argv[3], 0, UINT64_MAX);
    uint64_t streams = parse_number("STREAMS", argv[4], 1, UINT32_MAX);

    treerank_family *family;
    require(treerank_trees_with_leaf_count(vertices, leaves, &family));
    uint64_t sum = 0;
    for (uint64_t stream = (uint64_t)process; stream < streams; stream += (uint64_t)processes)
        sum += sum_of_diameters(family, seed, stream);
    MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);

    uint64_t trees = streams * TREES_PER_STREAM;
    if (process == 0)
        printf("mean diameter of %" PRIu64 " trees: %.4f\n", trees, (double)sum / (double)trees);

    treerank_family_free(family);
    MPI_Finalize();
    return 0;
}
