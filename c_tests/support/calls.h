/* Assertions on a call's status, its message and its outputs. */
#ifndef TREERANK_TESTS_CALLS_H
#define TREERANK_TESTS_CALLS_H

#include "check.h"
#include <ctype.h>
#include <stdbool.h>
#include <string.h>
#include <treerank.h>

#define OK(call) expect_status(__FILE__, __LINE__, #call, call, TREERANK_OK)

/* The call returns TREERANK_<status>, with a short message that holds each of the phrases. */
#define FAILS(call, status, ...) \
    (expect_status(__FILE__, __LINE__, #call, call, TREERANK_##status), \
     expect_phrases(__FILE__, __LINE__, (const char *[]){__VA_ARGS__, NULL}))

#define INTS(...) ((const int32_t[]){__VA_ARGS__})
#define BYTES(...) ((const uint8_t[]){__VA_ARGS__})

/* Outputs are painted before a call, to show afterwards that it did not write to them. */
#define PAINT(output) memset(&(output), PAINT_BYTE, sizeof(output))
#define UNTOUCHED(output) CHECK(all_bytes_are(&(output), sizeof(output), PAINT_BYTE))

enum { PAINT_BYTE = 0xA5, LONGEST_MESSAGE = 400 };

static inline void expect_status(const char *file, int line, const char *call,
                                 treerank_status status, treerank_status expected) {
    if (status == expected) return;
    fprintf(stderr, "status %d, not %d; last error: %s\n", (int)status, (int)expected,
            treerank_last_error());
    fail_at(file, line, call);
}

static inline bool both_digits(char left, char right) {
    return isdigit((unsigned char)left) && isdigit((unsigned char)right);
}

/* Numbers match whole, so "vertex 3" is not found in "vertex 31". */
static inline bool mentions(const char *message, const char *phrase) {
    size_t length = strlen(phrase);
    for (const char *at = strstr(message, phrase); at; at = strstr(at + 1, phrase)) {
        bool cut_in_front = at > message && both_digits(at[-1], at[0]);
        if (!cut_in_front && !both_digits(at[length - 1], at[length])) return true;
    }
    return false;
}

static inline void expect_phrases(const char *file, int line, const char **phrases) {
    const char *message = treerank_last_error();
    if (strlen(message) > LONGEST_MESSAGE) fail_at(file, line, "the message is short");
    for (; *phrases; phrases++) {
        if (mentions(message, *phrases)) continue;
        fprintf(stderr, "\"%s\" is missing from \"%s\"\n", *phrases, message);
        fail_at(file, line, "the message names the cause and the place");
    }
}

static inline bool all_bytes_are(const void *memory, size_t size, uint8_t value) {
    const uint8_t *bytes = memory;
    for (size_t i = 0; i < size; i++)
        if (bytes[i] != value) return false;
    return true;
}

static inline bool same_ints(const int32_t *left, const int32_t *right, size_t length) {
    return memcmp(left, right, length * sizeof *left) == 0;
}

#endif
