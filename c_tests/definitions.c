/* Definitions, typed constructors, shapes, and the table of families. */
#include "support/families.h"

/* The call, which names its handle `family`, opens the family with this written definition. */
#define OPENS(call, definition) \
    do { \
        treerank_family *family; \
        char text[80]; \
        OK(call); \
        OK(treerank_family_describe(family, text, sizeof text, NULL)); \
        CHECK(strcmp(text, definition) == 0); \
        treerank_family_free(family); \
    } while (0)

static void each_constructor_knows_its_definition(void) {
    OPENS(treerank_trees(4, &family), "trees n=4");
    OPENS(treerank_trees_with_leaf_count(4, 2, &family), "trees n=4 leaf_count=2");
    OPENS(treerank_trees_with_leaves(4, INTS(3, 1), 2, &family), "trees n=4 leaves=1,3");
    OPENS(treerank_trees_with_degrees(4, INTS(1, 3, 1, 1), &family), "trees n=4 degrees=1,3,1^2");
    OPENS(treerank_trees_with_degree_multiset(4, INTS(1, 3, 1, 1), &family),
          "trees n=4 degree_multiset=1^3,3");
    OPENS(treerank_subsets(4, 2, &family), "subsets n=4 k=2");
    OPENS(treerank_permutations(4, &family), "permutations n=4");
    OPENS(treerank_set_partitions(4, 2, &family), "set_partitions n=4 k=2");
    OPENS(treerank_trees_with_max_degree(9, 3, &family), "trees n=9 max_degree=3");
    OPENS(treerank_rooted_trees(4, &family), "rooted_trees n=4");
    OPENS(treerank_rooted_trees_with_leaf_count(4, 2, &family), "rooted_trees n=4 leaf_count=2");
    OPENS(treerank_rooted_trees_with_leaves(4, INTS(3, 1), 2, &family),
          "rooted_trees n=4 leaves=1,3");
    OPENS(treerank_rooted_trees_with_children(4, INTS(0, 2, 1, 0), &family),
          "rooted_trees n=4 children=0,2,1,0");
    OPENS(treerank_rooted_trees_with_children_multiset(4, INTS(0, 2, 1, 0), &family),
          "rooted_trees n=4 children_multiset=0^2,1,2");
    OPENS(treerank_rooted_trees_with_max_children(4, 2, &family),
          "rooted_trees n=4 max_children=2");
    OPENS(treerank_forests(4, &family), "forests n=4");
    OPENS(treerank_forests_with_roots(4, 2, &family), "forests n=4 roots=2");
    OPENS(treerank_forests_with_roots(4, 1, &family), "rooted_trees n=4");
    OPENS(treerank_forests_with_leaf_count(4, 2, 3, &family), "forests n=4 roots=2 leaf_count=3");
    OPENS(treerank_forests_with_leaves(4, 2, INTS(3, 1), 2, &family),
          "forests n=4 roots=2 leaves=1,3");
    OPENS(treerank_forests_with_children(4, 2, INTS(0, 2, 0, 0), &family),
          "forests n=4 roots=2 children=0,2,0^2");
    OPENS(treerank_forests_with_children_multiset(4, 2, INTS(0, 2, 0, 0), &family),
          "forests n=4 roots=2 children_multiset=0^3,2");
    OPENS(treerank_forests_with_max_children(4, 2, 1, &family),
          "forests n=4 roots=2 max_children=1");
    OPENS(treerank_rooted_phylogenies(5, 0, &family), "rooted_phylogenies n=5");
    OPENS(treerank_rooted_phylogenies(5, 1, &family), "rooted_phylogenies n=5 binary");
    OPENS(treerank_unrooted_phylogenies(5, 0, &family), "unrooted_phylogenies n=5");
    OPENS(treerank_unrooted_phylogenies(5, 1, &family), "unrooted_phylogenies n=5 binary");
    OPENS(treerank_spanning_trees(3, INTS(2, 1, 0, 1, 1, 1, 1, 0), 4, &family),
          "spanning_trees n=3 edges=0-1,1-2");
    OPENS(treerank_family_open(" Forests LEAF-COUNT = 2 roots=1 n=4\n", &family),
          "rooted_trees n=4 leaf_count=2");
}

static void each_shape_has_its_number(void) {
    const struct {
        const char *kind;
        treerank_shape shape;
    } cases[] = {
        {"spanning_trees edges", TREERANK_SHAPE_UNROOTED_TREE},
        {"rooted_trees", TREERANK_SHAPE_ROOTED_FOREST},
        {"rooted_phylogenies", TREERANK_SHAPE_ROOTED_PHYLOGENY},
        {"unrooted_phylogenies", TREERANK_SHAPE_UNROOTED_PHYLOGENY},
        {"subsets k", TREERANK_SHAPE_SUBSET},
        {"permutations", TREERANK_SHAPE_PERMUTATION},
        {"set_partitions k", TREERANK_SHAPE_SET_PARTITION},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        treerank_family *family = typical_family(cases[i].kind, 6);
        CHECK(treerank_family_shape(family) == cases[i].shape);
        treerank_family_free(family);
    }
}

static void the_table_reaches_every_kind(void) {
    size_t kinds = 0, needed;
    FAILS(treerank_families(NULL, 0, &needed), BUFFER_TOO_SMALL, "table");
    CHECK(needed == strlen(table_of_families()) + 1);
    CHECK(strstr(table_of_families(), "\nsubsets\tsubset\tn:number:required k:number:required\t"));
    FOR_EACH_KIND(kind) {
        treerank_family *family = typical_family(kind, 30);
        char reason[1];
        OK(treerank_why_empty(family, reason, 1, NULL));
        CHECK(!treerank_is_empty(family) && !reason[0]);
        CHECK(treerank_rank_size_bound(family) >= rank_size_of(family));
        treerank_family_free(family);
        kinds++;
    }
    /* Those of release 1.2. */
    CHECK(kinds >= 41);
}

static void bad_definitions(void) {
    NO_FAMILY(treerank_family_open("trees n=4 leafs=2", &family), INVALID_ARGUMENT, "leafs",
              "leaf_count");
    NO_FAMILY(treerank_family_open("trees n=\xFF", &family), INVALID_ARGUMENT, "UTF-8", "8");
    NO_FAMILY(treerank_family_open("trees n=100000001", &family), TOO_LARGE, "100000000");
    NO_FAMILY(treerank_family_open(NULL, &family), NULL_POINTER, "definition");
    FAILS(treerank_family_open("trees n=4", NULL), NULL_POINTER, "out");
}

static void bad_buffers_and_handles(void) {
    treerank_family *family = paper_family();
    char text[22];
    size_t needed = 0;
    PAINT(text);
    FAILS(treerank_family_describe(family, text, 22, &needed), BUFFER_TOO_SMALL, "22", "23");
    FAILS(treerank_family_describe(family, NULL, 22, NULL), NULL_POINTER, "text");
    FAILS(treerank_family_describe(NULL, text, 22, NULL), NULL_POINTER, "family");
    FAILS(treerank_why_empty(NULL, text, 22, NULL), NULL_POINTER, "family");
    UNTOUCHED(text);
    CHECK(needed == 23 && treerank_family_shape(NULL) == TREERANK_SHAPE_NONE);
    CHECK(treerank_is_empty(NULL) == 1 && treerank_rank_size_bound(NULL) == 0);
    close_paper_family(family);
}

int main(void) {
    each_constructor_knows_its_definition();
    each_shape_has_its_number();
    the_table_reaches_every_kind();
    bad_definitions();
    bad_buffers_and_handles();
    return 0;
}
