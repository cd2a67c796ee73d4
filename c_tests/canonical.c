/* Canonical forms, the rules of shapes, and messages for callers that count from 1. */
#include "support/families.h"

static void every_kind_writes_what_unranking_would(void) {
    FOR_EACH_KIND(kind) {
        treerank_family *family = typical_family(kind, 12);
        ranked_rows known = new_ranked_rows(kind, 12, 1);
        int32_t *out = new_ints(known.length), *unranked = new_ints(known.length);
        OK(treerank_canonical(family, known.objects, known.length, out));
        OK(treerank_unrank(family, known.ranks, known.size, unranked, known.length));
        CHECK(same_ints(out, unranked, known.length));
        free(out);
        free(unranked);
        free_ranked_rows(known);
        treerank_family_free(family);
    }
}

static void in_place_and_with_no_table(void) {
    treerank_family *family = paper_family();
    int32_t tree[10] = {1, 6, 1, 6, 0, 0, -7, 6, 3}, out[9];
    OK(treerank_set_memory_limit(family, 0));
    OK(treerank_canonical(family, tree, 9, tree));
    CHECK(same_ints(tree, PAPER_TREE, 9));
    PAINT(out);
    FAILS(treerank_canonical(family, tree, 9, tree + 1), INVALID_ARGUMENT, "overlaps");
    FAILS(treerank_canonical(family, tree, 8, out), INVALID_ARGUMENT, "length 8");
    FAILS(treerank_canonical(family, NULL, 9, out), NULL_POINTER, "object");
    FAILS(treerank_canonical(family, tree, 9, NULL), NULL_POINTER, "out");
    FAILS(treerank_canonical(NULL, tree, 9, out), NULL_POINTER, "family");
    FAILS(treerank_canonical(family, INTS(-1, 0, 1, 2, 3, 4, 5, 6, 7), 9, out), NOT_IN_FAMILY,
          "2 leaves");
    UNTOUCHED(out);
    treerank_family_free(family);
}

static void each_shape_has_its_name_and_rules(void) {
    enum {
        PARENTS = TREERANK_RULE_PARENTS,
        PHYLOGENY = PARENTS | TREERANK_RULE_PHYLOGENY,
        ROOTED = TREERANK_RULE_ROOTED,
        LABELLED = TREERANK_RULE_LABELLED
    };
    const struct {
        const char *name;
        treerank_shape shape;
        uint32_t rules;
    } cases[] = {
        {"unrooted_tree", TREERANK_SHAPE_UNROOTED_TREE, PARENTS | LABELLED},
        {"rooted_forest", TREERANK_SHAPE_ROOTED_FOREST,
         PARENTS | ROOTED | TREERANK_RULE_SEVERAL_ROOTS | LABELLED},
        {"rooted_phylogeny", TREERANK_SHAPE_ROOTED_PHYLOGENY, PHYLOGENY | ROOTED | LABELLED},
        {"unrooted_phylogeny", TREERANK_SHAPE_UNROOTED_PHYLOGENY, PHYLOGENY | LABELLED},
        {"subset", TREERANK_SHAPE_SUBSET, LABELLED},
        {"permutation", TREERANK_SHAPE_PERMUTATION, LABELLED},
        {"set_partition", TREERANK_SHAPE_SET_PARTITION, LABELLED},
        {"unlabelled_tree", TREERANK_SHAPE_UNLABELLED_TREE, PARENTS},
        {"unlabelled_rooted_tree", TREERANK_SHAPE_UNLABELLED_ROOTED_TREE, PARENTS | ROOTED},
        {"unlabelled_rooted_phylogeny", TREERANK_SHAPE_UNLABELLED_ROOTED_PHYLOGENY,
         PHYLOGENY | ROOTED},
        {"unlabelled_unrooted_phylogeny", TREERANK_SHAPE_UNLABELLED_UNROOTED_PHYLOGENY, PHYLOGENY},
        {"ordered_tree", TREERANK_SHAPE_ORDERED_TREE, PARENTS | ROOTED | TREERANK_RULE_ORDERED},
        {"hedge", TREERANK_SHAPE_NONE, 0},
        {NULL, TREERANK_SHAPE_NONE, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CHECK(treerank_shape_named(cases[i].name) == cases[i].shape);
        CHECK(treerank_shape_rules(cases[i].shape) == cases[i].rules);
    }
    CHECK(treerank_shape_rules(-1) == 0 && treerank_shape_rules(1000) == 0);
}

static bool reads(size_t base, const treerank_names *names, const char *expected) {
    char text[TREERANK_MAX_MESSAGE];
    OK(treerank_last_error_with(base, names, text, sizeof text, NULL));
    return strcmp(text, expected) == 0;
}

static void messages_in_the_callers_terms(void) {
    treerank_family *family = open_family("trees n=3");
    treerank_names *names;
    uint8_t ranks[2];
    size_t done;
    OK(treerank_names_new((const char *[]){"oak", "ash", "elm"}, 3, &names));
    FAILS(treerank_rank_many(family, INTS(-1, 0, 0, -1, 0, 7), 3, ranks, 1, 2, &done), MALFORMED,
          "row 1: vertex 2 has parent 7, out of the range 0 to 2");
    CHECK(reads(0, NULL, treerank_last_error()));
    CHECK(reads(1, NULL, "row 2: vertex 3 has parent 8, out of the range 1 to 3"));
    CHECK(reads(0, names, "row 1: vertex \"elm\" has parent 7, out of the range 0 to 2"));
    FAILS(treerank_check(family, INTS(2, 3, 0), 3), MALFORMED, "looks 1-based");
    CHECK(reads(1, NULL, "vertex 2 has parent 4, out of the range 1 to 3"));
    FAILS(treerank_last_error_with(0, NULL, NULL, 0, NULL), BUFFER_TOO_SMALL, "message");
    treerank_names_free(names);
    treerank_family_free(family);
}

int main(void) {
    every_kind_writes_what_unranking_would();
    in_place_and_with_no_table();
    each_shape_has_its_name_and_rules();
    messages_in_the_callers_terms();
    return 0;
}
