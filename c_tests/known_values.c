/* Every row of the known-values file, which is the first argument. Prints how many there were. */
#define _POSIX_C_SOURCE 200809L
#include "support/families.h"

static const char *const NAMES[KINDS] = {
    "trees",
    "trees_with_leaf_count",
    "trees_with_leaves",
    "trees_with_degrees",
    "trees_with_degree_multiset",
    "subsets",
    "permutations",
    "set_partitions",
};

static family_kind kind_named(const char *name) {
    family_kind kind = TREES;
    while (kind < KINDS && strcmp(NAMES[kind], name) != 0) kind++;
    CHECK(kind < KINDS);
    return kind;
}

static char *next_field(char *line) {
    char *field = strtok(line, "\t\n");
    CHECK(field != NULL);
    return field;
}

static int32_t *new_list(char *field, size_t *length) {
    int32_t *list = new_ints(strlen(field));
    *length = 0;
    if (strcmp(field, "-") == 0) return list;
    do list[(*length)++] = (int32_t)strtol(field, &field, 10);
    while (*field++ == ',');
    CHECK(field[-1] == '\0');
    return list;
}

static void check_both_ways(const treerank_family *family, const char *decimal,
                            const int32_t *object, size_t length) {
    size_t size = rank_size_of(family), capacity = 3 * size + 2;
    uint8_t *rank = new_bytes(size);
    char *text = (char *)new_bytes(capacity);
    int32_t *unranked = new_ints(length);

    OK(treerank_from_decimal(decimal, rank, size));
    OK(treerank_unrank(family, rank, size, unranked, length));
    CHECK(same_ints(unranked, object, length));

    memset(rank, PAINT_BYTE, size);
    OK(treerank_rank(family, object, length, rank, size));
    OK(treerank_to_decimal(rank, size, text, capacity, NULL));
    CHECK(strcmp(text, decimal) == 0);

    free(rank);
    free(text);
    free(unranked);
}

static family_kind check_row(char *line) {
    size_t entries, length;
    family_kind kind = kind_named(next_field(line));
    size_t n = strtoul(next_field(NULL), NULL, 10);
    int32_t *parameter = new_list(next_field(NULL), &entries);
    const char *decimal = next_field(NULL);
    int32_t *object = new_list(next_field(NULL), &length);

    size_t k = kind == LEAVES ? entries : (size_t)parameter[0];
    treerank_family *family = open_family(kind, n, k, parameter);
    check_both_ways(family, decimal, object, length);
    treerank_family_free(family);
    free(parameter);
    free(object);
    return kind;
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    FILE *file = fopen(argv[1], "r");
    CHECK(file != NULL);
    char *line = NULL;
    size_t capacity = 0, rows = 0;
    bool seen[KINDS] = {false};
    while (getline(&line, &capacity, file) > 0) {
        if (line[0] == '#') continue;
        seen[check_row(line)] = true;
        rows++;
    }
    for (family_kind kind = TREES; kind < KINDS; kind++) CHECK(seen[kind]);
    printf("%zu rows\n", rows);
    free(line);
    return fclose(file);
}
