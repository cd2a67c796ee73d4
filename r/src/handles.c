/* The library's handles as external pointers, and what a family says about itself. */

#include "glue.h"

#include <unistd.h>

SEXP new_handle(R_CFinalizer_t finalizer) {
    SEXP handle = PROTECT(r_empty_handle());
    R_RegisterCFinalizer(handle, finalizer);
    UNPROTECT(1);
    return handle;
}

SEXP r_empty_handle(void) { return R_MakeExternalPtr(NULL, R_NilValue, R_NilValue); }

/* A pointer that was saved and read again is empty. */
SEXP r_is_open(SEXP handle) { return Rf_ScalarLogical(R_ExternalPtrAddr(handle) != NULL); }

treerank_family *family_of(SEXP handle) { return R_ExternalPtrAddr(handle); }

static void free_family(SEXP handle) {
    treerank_family_free(family_of(handle));
    R_ClearExternalPtr(handle);
}

static size_t as_size(SEXP number) {
    double value = Rf_asReal(number);
    return value >= (double)SIZE_MAX ? SIZE_MAX : (size_t)value;
}

/* Fills the empty `handle` in place, so that all copies of an R family share its tables. */
SEXP r_open_family(SEXP handle, SEXP definition, SEXP memory_limit, SEXP threads) {
    /* R does not see the memory of tables, and would let those of dropped families pile up. Only a
     * long call can have built large ones. */
    collect_after_long_calls();

    size_t bytes = as_size(memory_limit), thread_count = as_size(threads);
    R_RegisterCFinalizer(handle, free_family);
    treerank_family *family;
    require_ok(treerank_family_open(CHAR(Rf_asChar(definition)), &family));
    R_SetExternalPtrAddr(handle, family);
    require_ok(treerank_set_memory_limit(family, bytes));
    require_ok(treerank_set_threads(family, thread_count));
    require_ok(treerank_set_progress(family, report_progress, NULL));
    return handle;
}

SEXP r_definition(SEXP handle) {
    size_t needed = 0;
    treerank_family_describe(family_of(handle), NULL, 0, &needed);
    char *text = R_alloc(needed, 1);
    require_ok(treerank_family_describe(family_of(handle), text, needed, NULL));
    return Rf_mkString(text);
}

SEXP r_families(void) {
    size_t needed = 0;
    treerank_families(NULL, 0, &needed);
    char *text = R_alloc(needed, 1);
    require_ok(treerank_families(text, needed, NULL));
    return Rf_mkString(text);
}

/* A shape's number and its rules. */
static SEXP describe_shape(treerank_shape number) {
    const char *fields[] = {"number", "parents", "phylogeny", "rooted", "labelled", "ordered", ""};
    const uint32_t bits[] = {TREERANK_RULE_PARENTS, TREERANK_RULE_PHYLOGENY, TREERANK_RULE_ROOTED,
                             TREERANK_RULE_LABELLED, TREERANK_RULE_ORDERED};
    uint32_t rules = treerank_shape_rules(number);
    SEXP shape = PROTECT(Rf_mkNamed(VECSXP, fields));
    SET_VECTOR_ELT(shape, 0, Rf_ScalarInteger(number));
    for (int i = 1; i < LENGTH(shape); i++) {
        SET_VECTOR_ELT(shape, i, Rf_ScalarLogical((rules & bits[i - 1]) != 0));
    }
    UNPROTECT(1);
    return shape;
}

SEXP r_shape_named(SEXP name) { return describe_shape(treerank_shape_named(CHAR(Rf_asChar(name)))); }

SEXP r_family_facts(SEXP handle) {
    const treerank_family *family = family_of(handle);
    const char *fields[] = {"shape", "length", "is_empty", ""};
    SEXP facts = PROTECT(Rf_mkNamed(VECSXP, fields));
    SET_VECTOR_ELT(facts, 0, describe_shape(treerank_family_shape(family)));
    SET_VECTOR_ELT(facts, 1, Rf_ScalarReal((double)treerank_length(family)));
    SET_VECTOR_ELT(facts, 2, Rf_ScalarLogical(treerank_is_empty(family)));
    UNPROTECT(1);
    return facts;
}

const treerank_names *names_of(SEXP handle) {
    return Rf_isNull(handle) ? NULL : R_ExternalPtrAddr(handle);
}

static void free_names(SEXP handle) {
    treerank_names_free(R_ExternalPtrAddr(handle));
    R_ClearExternalPtr(handle);
}

SEXP new_names_handle(void) { return new_handle(free_names); }

/* `texts` is in UTF-8. */
SEXP r_open_names(SEXP texts) {
    size_t count = (size_t)XLENGTH(texts);
    const char **pointers = (const char **)R_alloc(count, sizeof *pointers);
    for (size_t i = 0; i < count; i++) pointers[i] = CHAR(STRING_ELT(texts, (R_xlen_t)i));

    SEXP handle = PROTECT(new_names_handle());
    treerank_names *names;
    require_ok(treerank_names_new(pointers, count, &names));
    R_SetExternalPtrAddr(handle, names);
    UNPROTECT(1);
    return handle;
}

/* In bytes, or infinite if the system does not tell. */
SEXP r_physical_memory(void) {
    long pages = sysconf(_SC_PHYS_PAGES), page_size = sysconf(_SC_PAGESIZE);
    return Rf_ScalarReal(pages > 0 ? (double)pages * (double)page_size : R_PosInf);
}
