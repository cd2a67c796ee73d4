/* Families from their definitions, and every kind of family in the library's table.
 *
 * A kind is a name with some of its keys and no values, such as "forests roots leaves". */
#ifndef TREERANK_TESTS_KINDS_H
#define TREERANK_TESTS_KINDS_H

#include "calls.h"
#include <stdarg.h>

/* The paper's own family, which most single tests use. */
#define LEAF_COUNT "trees leaf_count"

#define FOR_EACH_KIND(kind) for (const char *kind = first_kind(); *kind; kind += strlen(kind) + 1)

/* Buffers are of the exact size and on the heap, so that valgrind sees any overrun. */
static inline uint8_t *new_bytes(size_t size) {
    uint8_t *bytes = calloc(size ? size : 1, 1);
    CHECK(bytes != NULL);
    return bytes;
}

static inline int32_t *new_ints(size_t length) {
    return (int32_t *)new_bytes(length * sizeof(int32_t));
}

/* Opens the definition that printf would print. */
static inline treerank_family *open_family(const char *format, ...) {
    char definition[256];
    va_list arguments;
    va_start(arguments, format);
    CHECK(vsnprintf(definition, sizeof definition, format, arguments) < (int)sizeof definition);
    va_end(arguments);
    treerank_family *family;
    OK(treerank_family_open(definition, &family));
    return family;
}

/* The first call, like that of `first_kind`, must come before any thread starts. */
static inline const char *table_of_families(void) {
    static char table[8192];
    if (!table[0]) OK(treerank_families(table, sizeof table, NULL));
    return table;
}

/* Appends a row's kinds, each with its NUL: with the keys that it requires, with one optional key
 * after another, and then with each condition. */
static inline char *append_kinds(char *end, const char *row) {
    char name[64], keys[512], key[64], role[64];
    int used;
    CHECK(sscanf(row, "%63s %*s %511[^\t]", name, keys) == 2);
    char stem[256] = "";
    strcat(stem, name);
    const char *roles[] = {"required", "optional", "condition"};
    for (size_t pass = 0; pass < COUNT_OF(roles); pass++) {
        for (const char *at = keys; sscanf(at, " %63[^:]:%*[^:]:%63s%n", key, role, &used) == 2;
             at += used) {
            if (strcmp(role, roles[pass]) != 0 || strcmp(key, "n") == 0) continue;
            if (pass > 0) end += sprintf(end, "%s %s", stem, key) + 1;
            if (pass < 2) strcat(strcat(stem, " "), key);
        }
        if (pass == 0) end += sprintf(end, "%s", stem) + 1;
    }
    return end;
}

static inline const char *first_kind(void) {
    static char kinds[8192];
    if (kinds[0]) return kinds;
    char *end = kinds;
    for (const char *row = table_of_families(); *row; row = strchr(row, '\n') + 1)
        end = append_kinds(end, row);
    return kinds;
}

/* Each vertex's number of children in a forest where v hangs from 3v/5, or its degree. */
static inline char *append_per_vertex(char *end, size_t n, size_t roots, bool as_degrees) {
    int32_t *counts = new_ints(n);
    for (size_t v = roots; v < n; v++) {
        counts[v] += as_degrees;
        counts[v * 3 / 5]++;
    }
    for (size_t v = 0; v < n; v++) end += sprintf(end, "%d,", (int)counts[v]);
    free(counts);
    return end - 1;
}

/* Appends "=value" for a key, by the form that the table gives it. */
static inline char *append_value(char *end, const char *kind, const char *key, size_t n) {
    char pattern[80], form[64];
    sprintf(pattern, " %s:", key);
    const char *entry = strstr(table_of_families(), pattern);
    CHECK(entry != NULL && sscanf(entry, "%*[^:]:%63[^:]", form) == 1);
    if (strcmp(form, "flag") == 0) return end;

    unsigned long k = (unsigned long)(3 * n + 7) / 8, roots = strstr(kind, " roots") ? 2 : 1;
    *end++ = '=';
    if (strcmp(form, "number") == 0) {
        bool is_bound = strncmp(key, "max_", 4) == 0;
        return end + sprintf(end, "%lu", is_bound ? 3 : strcmp(key, "roots") == 0 ? roots : k);
    }
    if (strcmp(form, "vertices") == 0) {
        for (unsigned long i = 0; i < k; i++) end += sprintf(end, "%lu,", 2 * i);
        return end - 1;
    }
    if (strcmp(form, "phylogeny") == 0) {
        /* One clade of the leaves 1 to k, beside all other leaves. */
        for (unsigned long v = 0; v < n; v++)
            end += sprintf(end, "%s%lu%s", v < 2 ? "(" : "", v, v == k ? ")," : v + 1 < n ? "," : ")");
        return end;
    }
    if (strcmp(form, "edges") == 0) {
        for (unsigned long v = 2; v < n; v++)
            end += sprintf(end, "%lu-%lu,%lu-%lu,", v - 2, v, v - 1, v);
        return end + sprintf(end, "0-1");
    }
    CHECK(strcmp(form, "per_vertex") == 0 || strcmp(form, "multiset") == 0);
    return append_per_vertex(end, n, roots, strstr(key, "degree") != NULL);
}

/* A family of any kind and any size from 5 up, with many members. Unlabelled trees are few, and
 * their tables large, so their size is kept within a range. */
static inline treerank_family *typical_family(const char *kind, size_t n) {
    if (strncmp(kind, "unlabelled", 10) == 0) {
        size_t largest = strstr(kind, "leaf_count") ? 30 : 120;
        n = n < 9 ? 9 : n > largest ? largest : n;
    }
    if (strncmp(kind, "ordered", 7) == 0 && n < 7) n = 7;
    char *definition = (char *)new_bytes(256 + 40 * n), word[64];
    int used;
    CHECK(sscanf(kind, "%63s%n", word, &used) == 1);
    char *end = definition + sprintf(definition, "%s n=%lu", word, (unsigned long)n);
    for (const char *at = kind + used; sscanf(at, "%63s%n", word, &used) == 1; at += used)
        end = append_value(end + sprintf(end, " %s", word), kind, word, n);
    *end = '\0';
    treerank_family *family;
    OK(treerank_family_open(definition, &family));
    free(definition);
    return family;
}

#endif
