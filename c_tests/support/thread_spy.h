/* Stands in for pthread_create, to count the library's threads and to refuse some.
 * It needs _GNU_SOURCE. */
#ifndef TREERANK_TESTS_THREAD_SPY_H
#define TREERANK_TESTS_THREAD_SPY_H

#include "check.h"
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <string.h>
#include <time.h>

static atomic_int threads_started, threads_running, threads_refused;
static atomic_int threads_allowed = INT_MAX;

typedef struct {
    void *(*routine)(void *);
    void *argument;
} thread_start;

static void *run_counted(void *owned) {
    thread_start start = *(thread_start *)owned;
    free(owned);
    void *result = start.routine(start.argument);
    /* Linger, so that a thread which nobody joins is still counted when the call returns. */
    nanosleep(&(struct timespec){.tv_nsec = 2000000}, NULL);
    threads_running--;
    return result;
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*routine)(void *),
                   void *argument) {
    int (*create)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
    void *symbol = dlsym(RTLD_NEXT, "pthread_create");
    thread_start *start = malloc(sizeof *start);
    CHECK(symbol != NULL && start != NULL);
    memcpy(&create, &symbol, sizeof create);
    *start = (thread_start){routine, argument};

    bool allowed = threads_running++ < threads_allowed;
    int error = allowed ? create(thread, attributes, run_counted, start) : EAGAIN;
    if (error) {
        free(start);
        threads_running--;
        threads_refused++;
    } else {
        threads_started++;
    }
    return error;
}

#endif
