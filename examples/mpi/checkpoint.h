/* One process's progress, and how it is kept on disk. */
#ifndef CHECKPOINT_H
#define CHECKPOINT_H

#include <stdbool.h>
#include <stdint.h>

/* A tree on 64 vertices has a rank below 64^62, which fits 48 bytes. */
enum { MAX_VERTICES = 64, RANK_SIZE = 48 };

/* What a checkpoint is valid for. */
struct task {
    uint64_t vertices, leaves, shard, shards;
};

/* The sums cover the ranks from the start of the shard up to, but not including, `next`. */
struct checkpoint {
    struct task task;
    uint8_t next[RANK_SIZE];
    uint64_t histogram[MAX_VERTICES];
    int64_t shortest; /* the least diameter so far, or MAX_VERTICES */
    uint8_t shortest_rank[RANK_SIZE];
};

/* Replaces *state with the one saved for its task, or returns false if there is none.
 * A file that is damaged, or from another task, ends the job. */
bool checkpoint_load(const char *directory, struct checkpoint *state);

/* Whenever the process dies, the disk holds either the previous state or this one. */
void checkpoint_save(const char *directory, const struct checkpoint *state);

#endif
