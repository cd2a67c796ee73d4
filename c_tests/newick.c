/* Newick text and names, with good input and bad. The Rust tests cover the format itself. */
#include "support/families.h"

#define TEXT(literal) literal, strlen(literal)
#define NAMES(...) ((const char *const[]){__VA_ARGS__})

enum { ROOTED = TREERANK_SHAPE_ROOTED_PHYLOGENY, UNROOTED = TREERANK_SHAPE_UNROOTED_PHYLOGENY };

static const char APES[] = "((Pongo:2,Homo:1)90,((Gorilla,Pan),'Red ape'[a comment]));";

static uint64_t rank_in(const char *definition, const int32_t *parents, size_t length) {
    treerank_family *family = open_family("%s", definition);
    uint64_t rank;
    OK(treerank_rank_u64(family, parents, length, &rank));
    treerank_family_free(family);
    return rank;
}

static void a_tree_brings_its_own_names(void) {
    treerank_names *names;
    int32_t parents[9];
    char text[64];
    size_t length = 0, needed = 0;
    PAINT(parents);
    FAILS(treerank_from_newick(TEXT(APES), ROOTED, NULL, parents, 8, &length, NULL),
          BUFFER_TOO_SMALL, "8", "9");
    UNTOUCHED(parents);
    OK(treerank_from_newick(TEXT(APES), ROOTED, NULL, parents, length, NULL, NULL));
    CHECK(rank_in("rooted_phylogenies n=5 binary", parents, 9) == 12);

    OK(treerank_names_from_newick(TEXT(APES), ROOTED, &names));
    OK(treerank_names_get(names, 4, text, sizeof text, NULL));
    CHECK(treerank_names_count(names) == 5 && strcmp(text, "Red ape") == 0);
    const char all[] = "Gorilla\0Homo\0Pan\0Pongo\0Red ape\0";
    OK(treerank_names_get_all(names, text, sizeof text, &needed));
    CHECK(needed == sizeof all && memcmp(text, all, sizeof all) == 0);

    OK(treerank_to_newick(parents, 9, ROOTED, names, text, sizeof text, NULL));
    CHECK(strcmp(text, "(((Gorilla,Pan),'Red ape'),(Homo,Pongo));") == 0);
    OK(treerank_to_newick(parents, 9, UNROOTED, NULL, text, sizeof text, NULL));
    CHECK(strcmp(text, "(0,((1,3),4),2);") == 0);
    treerank_names_free(names);
}

static void many_trees_share_given_names(void) {
    const char *rest = "((x,y),z);\n((x,z),'y'[;]);\n(x,y,z)\n";
    /* The last leaf, x, goes beside leaf 0, beside leaf 1, and into the one inner vertex. */
    const uint64_t ranks[] = {0, 1, 3};
    treerank_names *names;
    int32_t parents[5];
    size_t length, used, trees = 0;
    OK(treerank_names_new(NAMES("y", "z", "x"), 3, &names));
    for (;; rest += used) {
        OK(treerank_from_newick(TEXT(rest), ROOTED, names, parents, 5, &length, &used));
        if (length == 0) break;
        CHECK(trees < 3 && rank_in("rooted_phylogenies n=3", parents, 5) == ranks[trees++]);
    }
    CHECK(trees == 3);
    treerank_names_free(names);
}

static void other_trees_name_every_vertex(void) {
    const treerank_shape shape = TREERANK_SHAPE_ROOTED_FOREST;
    int32_t parents[4];
    char text[16];
    OK(treerank_from_newick(TEXT("((a)d,b)c;"), shape, NULL, parents, 4, NULL, NULL));
    CHECK(same_ints(parents, INTS(3, 2, -1, 2), 4));
    OK(treerank_to_newick(INTS(1, -1, 1), 3, shape, NULL, text, sizeof text, NULL));
    CHECK(strcmp(text, "(0,2)1;") == 0);
    FAILS(treerank_to_newick(INTS(-1, -1), 2, shape, NULL, text, sizeof text, NULL),
          MALFORMED, "root");
}

static void unlabelled_and_ordered_trees_have_no_names(void) {
    const treerank_shape ordered = TREERANK_SHAPE_ORDERED_TREE;
    const treerank_shape phylogeny = TREERANK_SHAPE_UNLABELLED_ROOTED_PHYLOGENY;
    treerank_names *names;
    int32_t parents[5];
    char text[16];
    OK(treerank_names_from_newick(TEXT("(z,(a,a));"), ordered, &names));
    CHECK(treerank_names_count(names) == 0);
    OK(treerank_from_newick(TEXT("(z,(a,a));"), ordered, names, parents, 5, NULL, NULL));
    CHECK(same_ints(parents, INTS(-1, 0, 0, 2, 2), 5));
    OK(treerank_to_newick(parents, 5, ordered, names, text, sizeof text, NULL));
    CHECK(strcmp(text, "(,(,));") == 0);
    OK(treerank_from_newick(TEXT("((,),);"), phylogeny, NULL, parents, 5, NULL, NULL));
    CHECK(same_ints(parents, INTS(4, 4, 3, -1, 3), 5));
    treerank_names_free(names);
}

static void doubtful_trees_get_warnings(void) {
    char text[256];
    OK(treerank_newick_warnings(TEXT(APES), ROOTED, text, sizeof text, NULL));
    CHECK(strcmp(text, "") == 0);
    OK(treerank_newick_warnings(TEXT("(((A)F,B),C); ("), ROOTED, text, sizeof text, NULL));
    CHECK(strstr(text, "\"F\" is left out") && strchr(text, '\n') == text + strlen(text) - 1);
    FAILS(treerank_newick_warnings(TEXT("((A,(B)#H1),(#H1,C));"), ROOTED, text, sizeof text, NULL),
          MALFORMED, "network");
}

static void a_parent_array_of_another_numbering(void) {
    int32_t phylogeny[5];
    OK(treerank_phylogeny_from_tree(INTS(-1, 0, 1, 1, 3, 3), 6, INTS(4, 2, 5), 3, phylogeny));
    CHECK(rank_in("rooted_phylogenies n=3", phylogeny, 5) == 0);
    FAILS(treerank_phylogeny_from_tree(INTS(-1), 1, NULL, 0, phylogeny), INVALID_ARGUMENT, "0");
    FAILS(treerank_phylogeny_from_tree(phylogeny, 5, INTS(0), 1, phylogeny), INVALID_ARGUMENT,
          "overlap");
}

static void bad_text(void) {
    treerank_names *names;
    struct {
        int32_t parents[9];
        size_t length, used;
    } out;
    PAINT(out);
    OK(treerank_names_new(NAMES("a", "b", "c"), 3, &names));
#define READ(...) treerank_from_newick(__VA_ARGS__, names, out.parents, 9, &out.length, &out.used)
    FAILS(READ(TEXT("(a,\n(b,c);"), ROOTED), MALFORMED, "line", "column");
    FAILS(READ(TEXT("(a,(b,d));"), ROOTED), NOT_IN_FAMILY, "d");
    FAILS(READ(TEXT("(a,(b,\xE9));"), ROOTED), INVALID_ARGUMENT, "UTF-8", "6");
    FAILS(READ("(a,\0b);", 7, ROOTED), INVALID_ARGUMENT, "NUL", "3");
    FAILS(READ(TEXT("(a,b,c);"), TREERANK_SHAPE_SUBSET), INVALID_ARGUMENT, "shape");
    FAILS(READ(NULL, 5, ROOTED), NULL_POINTER, "newick");
    FAILS(READ((const char *)out.parents, 5, ROOTED), INVALID_ARGUMENT, "overlap");
    FAILS(treerank_from_newick(TEXT("a;b;"), ROOTED, NULL, out.parents, 9, NULL, NULL), MALFORMED,
          "column");
    UNTOUCHED(out);
    treerank_names_free(names);
}

static void bad_names(void) {
    treerank_names *names;
    char text[16];
    FAILS(treerank_names_new(NAMES("a b", "a_b"), 2, &names), INVALID_ARGUMENT, "a_b");
    FAILS(treerank_names_new(NAMES("a", "\xFF"), 2, &names), INVALID_ARGUMENT, "name 1", "UTF-8");
    FAILS(treerank_names_new(NAMES("a", NULL), 2, &names), NULL_POINTER, "names");
    FAILS(treerank_names_new(NULL, 2, &names), NULL_POINTER, "names");
    CHECK(names == NULL && treerank_names_count(names) == 0);
    FAILS(treerank_names_get_all(NULL, text, sizeof text, NULL), NULL_POINTER, "names");
    treerank_names_free(NULL);

    OK(treerank_names_new(NAMES("a"), 1, &names));
    FAILS(treerank_names_get(names, 1, text, sizeof text, NULL), INVALID_ARGUMENT, "1");
    FAILS(treerank_to_newick(INTS(2, 2, -1), 3, ROOTED, names, text, sizeof text, NULL),
          INVALID_ARGUMENT, "1", "2");
    treerank_names_free(names);
}

int main(void) {
    a_tree_brings_its_own_names();
    many_trees_share_given_names();
    other_trees_name_every_vertex();
    unlabelled_and_ordered_trees_have_no_names();
    doubtful_trees_get_warnings();
    a_parent_array_of_another_numbering();
    bad_text();
    bad_names();
    return 0;
}
