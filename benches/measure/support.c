#include "measure.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

void fail(const char *what) {
    fprintf(stderr, "failed: %s (%s)\n", what, treerank_last_error());
    exit(1);
}

double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + t.tv_nsec * 1e-9;
}

double peak_memory(void) {
#ifdef __linux__
    /* getrusage would count the memory that the parent had at the fork. */
    double kibibytes = 0;
    char line[256];
    FILE *status = fopen("/proc/self/status", "r");
    REQUIRE(status != NULL);
    while (fgets(line, sizeof line, status)) sscanf(line, "VmHWM: %lf", &kibibytes);
    fclose(status);
    return 1024 * kibibytes;
#else
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
#endif
}

void *allocate(size_t bytes) {
    void *memory = malloc(bytes + 1);
    REQUIRE(memory != NULL);
    return memory;
}

void to_bytes(const mpz_t value, uint8_t *bytes, size_t size) {
    memset(bytes, 0, size);
    mpz_export(bytes + size - (mpz_sizeinbase(value, 2) + 7) / 8, NULL, 1, 1, 1, 0, value);
}

int32_t *draw(const treerank_family *family, size_t rows) {
    size_t length = treerank_length(family);
    int32_t *objects = allocate(rows * length * sizeof *objects);
    treerank_sampler *sampler;
    CALL(treerank_sampler_new(family, 1, 0, &sampler));
    CALL(treerank_sampler_next(sampler, objects, length, rows));
    treerank_sampler_free(sampler);
    return objects;
}

/* The degrees of a random tree with k leaves. */
static int32_t *random_degrees(size_t n, size_t k) {
    treerank_family *trees = open_family((subject){"leaf-count", n, k});
    int32_t *parents = draw(trees, 1), *degrees = allocate(n * sizeof *degrees);
    CALL(treerank_degrees(parents, n, degrees));
    free(parents);
    treerank_family_free(trees);
    return degrees;
}

treerank_family *open_family(subject wanted) {
    size_t n = wanted.n, k = wanted.k;
    treerank_family *family = NULL;
    int32_t *values = NULL;
#define IS(name) (strcmp(wanted.kind, name) == 0)
    if (IS("trees")) CALL(treerank_trees(n, &family));
    if (IS("leaf-count")) CALL(treerank_trees_with_leaf_count(n, k, &family));
    if (IS("leaves")) {
        values = allocate(k * sizeof *values);
        for (size_t i = 0; i < k; i++) values[i] = i * n / k;
        CALL(treerank_trees_with_leaves(n, values, k, &family));
    }
    if (IS("degrees")) CALL(treerank_trees_with_degrees(n, values = random_degrees(n, k), &family));
    if (IS("degree-multiset"))
        CALL(treerank_trees_with_degree_multiset(n, values = random_degrees(n, k), &family));
    if (IS("subsets")) CALL(treerank_subsets(n, k, &family));
    if (IS("permutations")) CALL(treerank_permutations(n, &family));
    if (IS("partitions")) CALL(treerank_set_partitions(n, k, &family));
    free(values);
    REQUIRE(family != NULL);
    return family;
}
