#include "job.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include <mpi.h>

void fail(const char *format, ...) {
    /* One write, so that the messages of several processes do not mix. */
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    fprintf(stderr, "%s\n", message);
    MPI_Abort(MPI_COMM_WORLD, 1);
    exit(1);
}

void require(treerank_status status) {
    if (status != TREERANK_OK) fail("%s", treerank_last_error());
}

uint64_t parse_number(const char *name, const char *text, uint64_t least, uint64_t most) {
    char *end;
    errno = 0;
    uint64_t value = strtoull(text, &end, 10);
    if (*text < '0' || *text > '9' || *end || errno || value < least || value > most)
        fail("%s must be a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'", name, least,
             most, text);
    return value;
}

/* Folds each vertex into its parent once all its children are folded into it. */
int diameter(const int32_t *parents, int n) {
    int waiting[n], height[n], longest = 0;
    for (int v = 0; v < n; v++) waiting[v] = height[v] = 0;
    for (int v = 1; v < n; v++) waiting[parents[v]]++;
    for (int start = 1; start < n; start++) {
        for (int v = start; v != 0 && waiting[v] == 0; v = parents[v]) {
            int parent = parents[v], branch = height[v] + 1;
            if (height[parent] + branch > longest) longest = height[parent] + branch;
            if (branch > height[parent]) height[parent] = branch;
            waiting[parent]--;
            waiting[v] = -1;
        }
    }
    return longest;
}
