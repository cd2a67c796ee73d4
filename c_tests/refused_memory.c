/* No refused allocation ends the process, in any call on any kind of family.
 *
 * `refused_memory KIND N [LIMIT]`, with a kind such as "trees leaves", tries only that family.
 * If N is 0, KIND is a whole definition. */
#define _GNU_SOURCE
#include "support/families.h"
#include "support/refusals.h"

enum { DEFAULT_LIMIT = 256 << 20 };

/* What the scripts work on. */
static struct {
    const char *definition;
    size_t threads, memory_limit;
    size_t rows, length, size;
    int32_t *objects;
    uint8_t *ranks;
    void *output; /* Room for any call's. */
} given;

/* A family that has built nothing yet. The one with threads also has its progress watched. */
static treerank_family *cold_family(void) {
    treerank_family *family;
    OK(treerank_family_open(given.definition, &family));
    OK(treerank_set_memory_limit(family, given.memory_limit));
    OK(treerank_set_threads(family, given.threads));
    if (given.threads > 1) OK(treerank_set_progress(family, carry_on, NULL));
    return family;
}

static size_t bytes_of(size_t rows) {
    return rows * given.length * sizeof(int32_t);
}

/* These calls have no status, so they must be right whatever is refused. */
static treerank_status ask_about(const treerank_family *family, size_t answers[4]) {
    answers[0] = treerank_length(family);
    answers[1] = treerank_rank_size_bound(family);
    answers[2] = (size_t)treerank_is_empty(family);
    answers[3] = (size_t)treerank_family_shape(family);
    return TREERANK_OK;
}

static void open_and_check(void) {
    treerank_family *family;
    size_t answers[4], capacity = 2 * strlen(given.definition);
    char *text = (char *)new_bytes(capacity);
    ENDS(treerank_family_open(given.definition, &family), OK);
    WRITES(ask_about(family, answers), answers, sizeof answers);
    ENDS(treerank_set_threads(family, 0), OK);
    ENDS(treerank_set_progress(family, carry_on, NULL), OK);
    ENDS(treerank_set_memory_limit(family, given.memory_limit), OK);
    WRITES(treerank_family_describe(family, text, capacity, NULL), text, capacity);
    ENDS(treerank_check(family, given.objects, given.length), OK);
    int32_t *spoilt = memcpy(given.output, given.objects, bytes_of(1));
    bool takes_any_label = treerank_family_shape(family) == TREERANK_SHAPE_SET_PARTITION;
    spoilt[given.length - 1] = takes_any_label ? -1 : INT32_MAX;
    ENDS(treerank_check(family, spoilt, given.length), MALFORMED);
    treerank_family_free(family);
    free(text);
}

static void count_and_shard(void) {
    treerank_family *family = cold_family();
    uint8_t *out = given.output;
    size_t size;
    WRITES(treerank_rank_size(family, &size), &size, sizeof size);
    WRITES(treerank_count(family, out, size), out, size);
    WRITES(treerank_shard(family, 2, 7, out, out + size, size), out, 2 * size);
    treerank_family_free(family);
}

static void rank_and_unrank(void) {
    treerank_family *family = cold_family();
    void *out = given.output;
    WRITES(treerank_rank(family, given.objects, given.length, out, given.size), out, given.size);
    WRITES(treerank_unrank(family, given.ranks, given.size, out, given.length), out, bytes_of(1));
    WRITES(treerank_unrank_u64(family, 0, out, given.length), out, bytes_of(1));
    uint8_t *too_high = memset(new_bytes(given.size), 0xFF, given.size);
    ENDS(treerank_unrank(family, too_high, given.size, out, given.length), RANK_OUT_OF_RANGE);
    free(too_high);
    treerank_family_free(family);
}

static void ranks_as_integers(void) {
    if (given.size > sizeof(uint64_t)) return;
    treerank_family *family = cold_family();
    uint64_t number;
    WRITES(treerank_count_u64(family, &number), &number, sizeof number);
    WRITES(treerank_rank_u64(family, given.objects, given.length, &number), &number, sizeof number);
    treerank_family_free(family);
}

static void batches(void) {
    treerank_family *family = cold_family();
    size_t rows = given.rows, length = given.length, size = given.size, done;
    void *out = given.output;
    WRITES_ROWS(treerank_unrank_many(family, given.ranks, size, out, length, rows, &done), out,
                bytes_of(rows));
    WRITES_ROWS(treerank_rank_many(family, given.objects, length, out, size, rows, &done), out,
                rows * size);
    treerank_family_free(family);
}

static void list_from(const uint8_t *first) {
    treerank_family *family = cold_family();
    treerank_cursor *cursor;
    size_t rows = given.rows, written;
    void *out = given.output;
    ENDS(treerank_cursor_new(family, first, NULL, given.size, &cursor), OK);
    treerank_family_free(family);
    for (int turn = 0; turn < 2; turn++)
        WRITES_ROWS(treerank_cursor_next(cursor, out, given.length, rows, &written), out,
                    bytes_of(rows));
    WRITES(treerank_cursor_rank(cursor, out, given.size), out, given.size);
    treerank_cursor_free(cursor);
}

static void list(void) {
    list_from(NULL);
    list_from(given.ranks);
}

static void sample(void) {
    treerank_family *family = cold_family();
    treerank_sampler *sampler;
    ENDS(treerank_sampler_new(family, 1, 2, &sampler), OK);
    treerank_family_free(family);
    for (int turn = 0; turn < 2; turn++)
        WRITES_ROWS(treerank_sampler_next(sampler, given.output, given.length, given.rows),
                    given.output, bytes_of(given.rows));
    treerank_sampler_free(sampler);
}

typedef struct {
    size_t rows, threads, memory_limit;
    coverage coverage;
} settings;

/* Tries every script on the definition of `family`, which it frees. */
static void try_family(treerank_family *family, settings chosen) {
    size_t capacity, done, rows = chosen.rows;
    treerank_family_describe(family, NULL, 0, &capacity);
    char *definition = (char *)new_bytes(capacity);
    OK(treerank_family_describe(family, definition, capacity, NULL));
    trial.subject = given.definition = definition;
    given.threads = chosen.threads;
    given.memory_limit = chosen.memory_limit;
    given.rows = rows;
    given.length = treerank_length(family);
    given.size = rank_size_of(family);
    given.objects = new_samples(family, 1, rows);
    given.ranks = new_bytes(rows * given.size);
    given.output = new_bytes(bytes_of(rows) + (rows + 1) * given.size);
    OK(treerank_rank_many(family, given.objects, given.length, given.ranks, given.size, rows,
                          &done));
    treerank_family_free(family);

    void (*scripts[])(void) = {
        open_and_check, count_and_shard, rank_and_unrank, ranks_as_integers, batches, list, sample,
    };
    for (size_t i = 0; i < COUNT_OF(scripts); i++)
        refuse_in_turn(scripts[i], chosen.coverage, chosen.threads > 1);
    free(definition);
    free(given.objects);
    free(given.ranks);
    free(given.output);
}

static void every_kind(void) {
    FOR_EACH_KIND(kind) {
        try_family(typical_family(kind, 9), (settings){3, 1, DEFAULT_LIMIT, EACH_ALLOCATION});
        try_family(typical_family(kind, 60), (settings){2, 1, DEFAULT_LIMIT, EACH_PLACE});
    }
}

static void threads(void) {
    try_family(paper_family(), (settings){10000, 3, DEFAULT_LIMIT, EACH_ALLOCATION});
    FOR_EACH_KIND(kind) {
        try_family(typical_family(kind, 40), (settings){150, 3, DEFAULT_LIMIT, EACH_PLACE});
    }
}

/* A lower limit calls for the methods of larger sizes. */
static void methods_that_save_memory(void) {
    try_family(typical_family(LEAF_COUNT, 600), (settings){1, 2, 2000000, EACH_PLACE});
    try_family(typical_family(LEAF_COUNT, 600), (settings){1, 2, 500000, EACH_PLACE});
    try_family(open_family("rooted_phylogenies n=400"), (settings){1, 2, 500000, EACH_PLACE});
    try_family(open_family("trees n=150 max_degree=3"), (settings){1, 2, 100000, EACH_PLACE});
}

/* The reserve covers no allocation of these sizes. */
static void long_arrays_and_numbers(void) {
    const char *definitions[] = {
        "trees n=36000",
        "trees n=17000 leaf_count=16997",
        "trees n=17000 degree_multiset=1^16997,5667^2,5667",
        "forests n=17000 roots=2 leaf_count=16990",
        "unrooted_phylogenies n=9000 binary",
        "subsets n=17010 k=17000",
        "set_partitions n=17000 k=3",
        "ordered_trees n=17000 leaf_count=3",
        "unlabelled_trees n=17000 max_degree=2",
        "unlabelled_trees n=400",
    };
    for (size_t i = 0; i < COUNT_OF(definitions); i++)
        try_family(open_family("%s", definitions[i]), (settings){1, 1, DEFAULT_LIMIT, EACH_PLACE});
}

int main(int argc, char **argv) {
    prepare_for_refusals();
    if (argc > 2) {
        size_t limit = argc > 3 ? strtoul(argv[3], NULL, 10) : DEFAULT_LIMIT;
        size_t n = strtoul(argv[2], NULL, 10);
        treerank_family *family = n ? typical_family(argv[1], n) : open_family("%s", argv[1]);
        try_family(family, (settings){1, 2, limit, EACH_PLACE});
    } else {
        every_kind();
        threads();
        methods_that_save_memory();
        long_arrays_and_numbers();
    }
    finish_refusals();
    return 0;
}
