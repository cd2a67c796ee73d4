#define _POSIX_C_SOURCE 200809L
#include "checkpoint.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "job.h"

enum { PATH_SIZE = 4096 };

/* A file's contents, in the machine's own byte order. */
struct record {
    struct checkpoint state;
    uint64_t checksum;
};

/* FNV-1a. The struct has no padding. */
static uint64_t checksum(const struct checkpoint *state) {
    const uint8_t *bytes = (const uint8_t *)state;
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    for (size_t i = 0; i < sizeof *state; i++) hash = (hash ^ bytes[i]) * UINT64_C(0x100000001b3);
    return hash;
}

static void name_file(char *path, const char *directory, const struct task *task,
                      const char *suffix) {
    int size = snprintf(path, PATH_SIZE, "%s/shard-%" PRIu64 "%s", directory, task->shard, suffix);
    if (size >= PATH_SIZE) fail("the name of the checkpoint directory is too long");
}

bool checkpoint_load(const char *directory, struct checkpoint *state) {
    char path[PATH_SIZE];
    name_file(path, directory, &state->task, "");
    FILE *file = fopen(path, "rb");
    if (!file && errno == ENOENT) return false;
    if (!file) fail("cannot read %s: %s", path, strerror(errno));

    struct record record;
    bool whole = fread(&record, sizeof record, 1, file) == 1 && fgetc(file) == EOF;
    fclose(file);
    if (!whole || record.checksum != checksum(&record.state))
        fail("%s is damaged: delete it to list that shard again", path);

    const struct task *saved = &record.state.task;
    if (memcmp(saved, &state->task, sizeof *saved) != 0)
        fail("%s is for %" PRIu64 " vertices, %" PRIu64 " leaves and process %" PRIu64
             " of %" PRIu64 ": run the job that way, or give it another directory",
             path, saved->vertices, saved->leaves, saved->shard, saved->shards);
    *state = record.state;
    return true;
}

void checkpoint_save(const char *directory, const struct checkpoint *state) {
    char path[PATH_SIZE], draft[PATH_SIZE];
    name_file(path, directory, &state->task, "");
    name_file(draft, directory, &state->task, ".new");
    if (mkdir(directory, 0777) != 0 && errno != EEXIST)
        fail("cannot make %s: %s", directory, strerror(errno));

    struct record record = {*state, checksum(state)};
    FILE *file = fopen(draft, "wb");
    bool saved = file && fwrite(&record, sizeof record, 1, file) == 1 && fflush(file) == 0 &&
                 fsync(fileno(file)) == 0 && fclose(file) == 0 && rename(draft, path) == 0;
    if (!saved) fail("cannot write %s: %s", path, strerror(errno));
}
