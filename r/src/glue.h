/* What the C files of the package share.
 *
 * Objects cross this layer as "rows": an integer matrix with an object in each column, in the
 * library's own spelling, with labels from 0. Ranks cross it as a raw matrix with a big-endian
 * number in each column.
 *
 * An R error is a long jump, which must never cross the library's frames. So an error is raised
 * only after the library has returned, and whatever needs freeing belongs to R by then. */

#ifndef TREERANK_GLUE_H
#define TREERANK_GLUE_H

#define R_NO_REMAP
#include <R.h>
#include <Rinternals.h>
#include <treerank.h>

/* conditions.c */

/* The index of a failure that concerns no one object. */
#define NO_INDEX ((R_xlen_t)-1)

void prepare_conditions(void);
/* The library's progress callback. */
int32_t report_progress(void *context, double fraction);
/* Collects garbage if the calls since the last time have taken long. */
void collect_after_long_calls(void);
/* Takes the status of every call to the library, and raises its failure or an interrupt. */
void require_ok(treerank_status status);
/* The same, for a call on the object at `index`. */
void require_ok_at(treerank_status status, R_xlen_t index);
/* Raises a failure that this layer found. */
NORET void fail_at(treerank_status status, R_xlen_t index, const char *format, ...);
/* Lets a loop over `count` objects of `length` entries report progress and be interrupted. */
void pace(R_xlen_t index, R_xlen_t count, size_t length);

/* handles.c */

/* An empty external pointer, whose later contents `finalizer` frees. */
SEXP new_handle(R_CFinalizer_t finalizer);
treerank_family *family_of(SEXP handle);
/* R's NULL gives NULL. */
const treerank_names *names_of(SEXP handle);
SEXP new_names_handle(void);

/* The routines that R calls, with their numbers of arguments. */
#define ROUTINES(X)       \
    X(last_error, 2)      \
    X(empty_handle, 0)    \
    X(is_open, 1)         \
    X(open_family, 4)     \
    X(open_names, 1)      \
    X(families, 0)        \
    X(shape_named, 1)     \
    X(definition, 1)      \
    X(family_facts, 1)    \
    X(physical_memory, 0) \
    X(to_bytes, 1)        \
    X(to_hex, 1)          \
    X(count, 1)           \
    X(shard, 2)           \
    X(contains, 2)        \
    X(canonical, 2)       \
    X(rank, 2)            \
    X(unrank, 2)          \
    X(sample, 4)          \
    X(open_cursor, 2)     \
    X(cursor_next, 3)     \
    X(from_phylo, 2)      \
    X(to_phylo, 3)        \
    X(from_edges, 1)      \
    X(survey_newick, 2)   \
    X(from_newick, 4)     \
    X(to_newick, 3)

#define ARGUMENTS_0 void
#define ARGUMENTS_1 SEXP
#define ARGUMENTS_2 SEXP, SEXP
#define ARGUMENTS_3 SEXP, SEXP, SEXP
#define ARGUMENTS_4 SEXP, SEXP, SEXP, SEXP
#define DECLARE(name, arity) SEXP r_##name(ARGUMENTS_##arity);
ROUTINES(DECLARE)

#endif
