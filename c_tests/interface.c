/* The interface lock: every number and signature that a release has had. A lost or changed
 * one stops this file from compiling or linking. Add lines to it; never change one. */
#include <treerank.h>

#define LOCK_NUMBER(name, number) _Static_assert(name == number, #name " has changed")
#define LOCK(result, name, ...) result (*const locked_##name)(__VA_ARGS__) = name

typedef treerank_family family;
typedef treerank_cursor cursor;
typedef treerank_sampler sampler;

_Static_assert(_Generic((treerank_status)0, int32_t: 1, default: 0), "a status is an int32_t");

LOCK_NUMBER(TREERANK_OK, 0);
LOCK_NUMBER(TREERANK_NULL_POINTER, 1);
LOCK_NUMBER(TREERANK_INVALID_ARGUMENT, 2);
LOCK_NUMBER(TREERANK_MALFORMED, 3);
LOCK_NUMBER(TREERANK_NOT_IN_FAMILY, 4);
LOCK_NUMBER(TREERANK_RANK_OUT_OF_RANGE, 5);
LOCK_NUMBER(TREERANK_BUFFER_TOO_SMALL, 6);
LOCK_NUMBER(TREERANK_EMPTY_FAMILY, 7);
LOCK_NUMBER(TREERANK_TOO_LARGE, 8);
LOCK_NUMBER(TREERANK_OUT_OF_MEMORY, 9);
LOCK_NUMBER(TREERANK_CANCELLED, 10);
LOCK_NUMBER(TREERANK_INTERNAL, 11);

LOCK(const char *, treerank_version, void);
LOCK(const char *, treerank_status_message, int32_t);
LOCK(const char *, treerank_last_error, void);
LOCK(int32_t, treerank_trees, size_t, family **);
LOCK(int32_t, treerank_trees_with_leaf_count, size_t, size_t, family **);
LOCK(int32_t, treerank_trees_with_leaves, size_t, const int32_t *, size_t, family **);
LOCK(int32_t, treerank_trees_with_degrees, size_t, const int32_t *, family **);
LOCK(int32_t, treerank_trees_with_degree_multiset, size_t, const int32_t *, family **);
LOCK(int32_t, treerank_subsets, size_t, size_t, family **);
LOCK(int32_t, treerank_permutations, size_t, family **);
LOCK(int32_t, treerank_set_partitions, size_t, size_t, family **);
LOCK(void, treerank_family_free, family *);
LOCK(int32_t, treerank_set_memory_limit, family *, size_t);
LOCK(int32_t, treerank_set_threads, family *, size_t);
LOCK(int32_t, treerank_set_progress, family *, int32_t (*)(void *, double), void *);
LOCK(size_t, treerank_length, const family *);
LOCK(int32_t, treerank_rank_size, const family *, size_t *);
LOCK(int32_t, treerank_count, const family *, uint8_t *, size_t);
LOCK(int32_t, treerank_check, const family *, const int32_t *, size_t);
LOCK(int32_t, treerank_rank, const family *, const int32_t *, size_t, uint8_t *, size_t);
LOCK(int32_t, treerank_unrank, const family *, const uint8_t *, size_t, int32_t *, size_t);
LOCK(int32_t, treerank_count_u64, const family *, uint64_t *);
LOCK(int32_t, treerank_rank_u64, const family *, const int32_t *, size_t, uint64_t *);
LOCK(int32_t, treerank_unrank_u64, const family *, uint64_t, int32_t *, size_t);
LOCK(int32_t, treerank_rank_many, const family *, const int32_t *, size_t, uint8_t *, size_t,
     size_t, size_t *);
LOCK(int32_t, treerank_unrank_many, const family *, const uint8_t *, size_t, int32_t *, size_t,
     size_t, size_t *);
LOCK(int32_t, treerank_shard, const family *, uint64_t, uint64_t, uint8_t *, uint8_t *, size_t);
LOCK(int32_t, treerank_cursor_new, const family *, const uint8_t *, const uint8_t *, size_t,
     cursor **);
LOCK(int32_t, treerank_cursor_next, cursor *, int32_t *, size_t, size_t, size_t *);
LOCK(int32_t, treerank_cursor_rank, const cursor *, uint8_t *, size_t);
LOCK(void, treerank_cursor_free, cursor *);
LOCK(int32_t, treerank_sampler_new, const family *, uint64_t, uint64_t, sampler **);
LOCK(int32_t, treerank_sampler_next, sampler *, int32_t *, size_t, size_t);
LOCK(void, treerank_sampler_free, sampler *);
LOCK(int32_t, treerank_theta, const int32_t *, size_t, int32_t *);
LOCK(int32_t, treerank_theta_inverse, const int32_t *, size_t, int32_t *);
LOCK(int32_t, treerank_from_prufer, const int32_t *, size_t, int32_t *);
LOCK(int32_t, treerank_to_prufer, const int32_t *, size_t, int32_t *);
LOCK(int32_t, treerank_from_edges, const int32_t *, size_t, int32_t *);
LOCK(int32_t, treerank_degrees, const int32_t *, size_t, int32_t *);
LOCK(int32_t, treerank_reroot, int32_t *, size_t, int32_t);
LOCK(int32_t, treerank_to_decimal, const uint8_t *, size_t, char *, size_t, size_t *);
LOCK(int32_t, treerank_from_decimal, const char *, uint8_t *, size_t);

/* Added in release 1.1. */
typedef treerank_names names;

LOCK_NUMBER(TREERANK_SHAPE_NONE, 0);
LOCK_NUMBER(TREERANK_SHAPE_UNROOTED_TREE, 1);
LOCK_NUMBER(TREERANK_SHAPE_ROOTED_FOREST, 2);
LOCK_NUMBER(TREERANK_SHAPE_ROOTED_PHYLOGENY, 3);
LOCK_NUMBER(TREERANK_SHAPE_UNROOTED_PHYLOGENY, 4);
LOCK_NUMBER(TREERANK_SHAPE_SUBSET, 5);
LOCK_NUMBER(TREERANK_SHAPE_PERMUTATION, 6);
LOCK_NUMBER(TREERANK_SHAPE_SET_PARTITION, 7);

LOCK(size_t, treerank_last_memory_needed, void);
LOCK(int32_t, treerank_family_open, const char *, family **);
LOCK(int32_t, treerank_family_describe, const family *, char *, size_t, size_t *);
LOCK(int32_t, treerank_family_shape, const family *);
LOCK(int32_t, treerank_families, char *, size_t, size_t *);
LOCK(int32_t, treerank_is_empty, const family *);
LOCK(int32_t, treerank_why_empty, const family *, char *, size_t, size_t *);
LOCK(size_t, treerank_rank_size_bound, const family *);
LOCK(int32_t, treerank_trees_with_max_degree, size_t, size_t, family **);
LOCK(int32_t, treerank_spanning_trees, size_t, const int32_t *, size_t, family **);
LOCK(int32_t, treerank_rooted_trees, size_t, family **);
LOCK(int32_t, treerank_rooted_trees_with_leaf_count, size_t, size_t, family **);
LOCK(int32_t, treerank_rooted_trees_with_leaves, size_t, const int32_t *, size_t, family **);
LOCK(int32_t, treerank_rooted_trees_with_children, size_t, const int32_t *, family **);
LOCK(int32_t, treerank_rooted_trees_with_children_multiset, size_t, const int32_t *, family **);
LOCK(int32_t, treerank_rooted_trees_with_max_children, size_t, size_t, family **);
LOCK(int32_t, treerank_forests, size_t, family **);
LOCK(int32_t, treerank_forests_with_roots, size_t, size_t, family **);
LOCK(int32_t, treerank_forests_with_leaf_count, size_t, size_t, size_t, family **);
LOCK(int32_t, treerank_forests_with_leaves, size_t, size_t, const int32_t *, size_t, family **);
LOCK(int32_t, treerank_forests_with_children, size_t, size_t, const int32_t *, family **);
LOCK(int32_t, treerank_forests_with_children_multiset, size_t, size_t, const int32_t *, family **);
LOCK(int32_t, treerank_forests_with_max_children, size_t, size_t, size_t, family **);
LOCK(int32_t, treerank_rooted_phylogenies, size_t, int32_t, family **);
LOCK(int32_t, treerank_unrooted_phylogenies, size_t, int32_t, family **);
LOCK(int32_t, treerank_to_edges, const int32_t *, size_t, int32_t *);
LOCK(int32_t, treerank_children, const int32_t *, size_t, int32_t *);
LOCK(int32_t, treerank_phylogeny_from_tree, const int32_t *, size_t, const int32_t *, size_t,
     int32_t *);
LOCK(int32_t, treerank_names_new, const char *const *, size_t, names **);
LOCK(int32_t, treerank_names_from_newick, const char *, size_t, int32_t, names **);
LOCK(int32_t, treerank_names_get, const names *, size_t, char *, size_t, size_t *);
LOCK(int32_t, treerank_names_get_all, const names *, char *, size_t, size_t *);
LOCK(int32_t, treerank_from_newick, const char *, size_t, int32_t, const names *, int32_t *,
     size_t, size_t *, size_t *);
LOCK(int32_t, treerank_to_newick, const int32_t *, size_t, int32_t, const names *, char *, size_t,
     size_t *);
LOCK(int32_t, treerank_to_decimal_with_progress, const uint8_t *, size_t, char *, size_t, size_t *,
     int32_t (*)(void *, double), void *);
LOCK(int32_t, treerank_from_decimal_with_progress, const char *, uint8_t *, size_t,
     int32_t (*)(void *, double), void *);
LOCK(size_t, treerank_names_count, const names *);
LOCK(void, treerank_names_free, names *);

/* Release 1.2. */

LOCK_NUMBER(TREERANK_SHAPE_UNLABELLED_TREE, 8);
LOCK_NUMBER(TREERANK_SHAPE_UNLABELLED_ROOTED_TREE, 9);
LOCK_NUMBER(TREERANK_SHAPE_UNLABELLED_ROOTED_PHYLOGENY, 10);
LOCK_NUMBER(TREERANK_SHAPE_UNLABELLED_UNROOTED_PHYLOGENY, 11);
LOCK_NUMBER(TREERANK_SHAPE_ORDERED_TREE, 12);
LOCK_NUMBER(TREERANK_RULE_PARENTS, 1);
LOCK_NUMBER(TREERANK_RULE_PHYLOGENY, 2);
LOCK_NUMBER(TREERANK_RULE_ROOTED, 4);
LOCK_NUMBER(TREERANK_RULE_SEVERAL_ROOTS, 8);
LOCK_NUMBER(TREERANK_RULE_LABELLED, 16);
LOCK_NUMBER(TREERANK_RULE_ORDERED, 32);
LOCK_NUMBER(TREERANK_MAX_MESSAGE, 2048);

LOCK(int32_t, treerank_canonical, const family *, const int32_t *, size_t, int32_t *);
LOCK(uint32_t, treerank_shape_rules, int32_t);
LOCK(int32_t, treerank_shape_named, const char *);
LOCK(int32_t, treerank_last_error_with, size_t, const names *, char *, size_t, size_t *);
LOCK(int32_t, treerank_newick_warnings, const char *, size_t, int32_t, char *, size_t, size_t *);

int main(void) {
    return 0;
}
