/* The timed loops of against.py. They take a library's functions as pointers, so that two libraries
 * can take turns in one process. Each returns the seconds for one row, or -1 if a call fails. */
#define _POSIX_C_SOURCE 200809L
#include <stddef.h>
#include <stdint.h>
#include <time.h>

typedef struct {
    void *handle; /* a family, a cursor or a sampler */
    int32_t *objects;
    uint8_t *ranks;
    size_t length, size, rows;
} job;

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t);
    return (double)t.tv_sec + (double)t.tv_nsec * 1e-9;
}

static double per_row(double start, size_t rows, int32_t status) {
    return status == 0 && rows > 0 ? (now() - start) / (double)rows : -1;
}

double time_rank(int32_t (*call)(void *, int32_t *, size_t, uint8_t *, size_t), const job *j) {
    double start = now();
    int32_t status = 0;
    for (size_t i = 0; i < j->rows; i++)
        status |= call(j->handle, j->objects + i * j->length, j->length, j->ranks + i * j->size, j->size);
    return per_row(start, j->rows, status);
}

double time_unrank(int32_t (*call)(void *, uint8_t *, size_t, int32_t *, size_t), const job *j) {
    double start = now();
    int32_t status = 0;
    for (size_t i = 0; i < j->rows; i++)
        status |= call(j->handle, j->ranks + i * j->size, j->size, j->objects + i * j->length, j->length);
    return per_row(start, j->rows, status);
}

double time_rank_many(int32_t (*call)(void *, int32_t *, size_t, uint8_t *, size_t, size_t, size_t *),
                      const job *j) {
    double start = now();
    size_t done;
    return per_row(start, j->rows, call(j->handle, j->objects, j->length, j->ranks, j->size, j->rows, &done));
}

double time_unrank_many(int32_t (*call)(void *, uint8_t *, size_t, int32_t *, size_t, size_t, size_t *),
                        const job *j) {
    double start = now();
    size_t done;
    return per_row(start, j->rows, call(j->handle, j->ranks, j->size, j->objects, j->length, j->rows, &done));
}

double time_cursor_next(int32_t (*call)(void *, int32_t *, size_t, size_t, size_t *), const job *j) {
    double start = now();
    size_t written = 0;
    int32_t status = call(j->handle, j->objects, j->length, j->rows, &written);
    return per_row(start, written, status);
}

double time_sampler_next(int32_t (*call)(void *, int32_t *, size_t, size_t), const job *j) {
    double start = now();
    return per_row(start, j->rows, call(j->handle, j->objects, j->length, j->rows));
}
