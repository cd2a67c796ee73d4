/* Assertions for the C and C++ tests. The first one that fails ends the program. */
#ifndef TREERANK_TESTS_CHECK_H
#define TREERANK_TESTS_CHECK_H

#include <stdio.h>
#include <stdlib.h>

#define CHECK(holds) ((holds) ? (void)0 : fail_at(__FILE__, __LINE__, #holds))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static inline void fail_at(const char *file, int line, const char *what) {
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, what);
    exit(EXIT_FAILURE);
}

#endif
