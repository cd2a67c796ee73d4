/* Newick text, which is in UTF-8 on both sides. */

#include "glue.h"

#include <string.h>

static SEXP sorted_names(const char *newick, size_t size, treerank_shape shape) {
    SEXP handle = PROTECT(new_names_handle());
    treerank_names *names;
    require_ok(treerank_names_from_newick(newick, size, shape, &names));
    R_SetExternalPtrAddr(handle, names);

    size_t needed = 0;
    treerank_names_get_all(names, NULL, 0, &needed);
    char *text = R_alloc(needed, 1);
    require_ok(treerank_names_get_all(names, text, needed, NULL));
    SEXP texts = PROTECT(Rf_allocVector(STRSXP, (R_xlen_t)treerank_names_count(names)));
    for (R_xlen_t i = 0; i < XLENGTH(texts); i++, text += strlen(text) + 1) {
        SET_STRING_ELT(texts, i, Rf_mkCharCE(text, CE_UTF8));
    }
    UNPROTECT(2);
    return texts;
}

static SEXP warnings(const char *newick, size_t size, treerank_shape shape) {
    size_t needed = 0;
    treerank_newick_warnings(newick, size, shape, NULL, 0, &needed);
    char *text = R_alloc(needed, 1);
    require_ok(treerank_newick_warnings(newick, size, shape, text, needed, NULL));
    return Rf_ScalarString(Rf_mkCharCE(text, CE_UTF8));
}

/* The sorted names of one tree, the length of its array, and a line for each doubt about it. */
SEXP r_survey_newick(SEXP text, SEXP shape_number) {
    const char *newick = CHAR(STRING_ELT(text, 0));
    size_t size = strlen(newick), length = 0;
    treerank_shape shape = Rf_asInteger(shape_number);
    treerank_status status = treerank_from_newick(newick, size, shape, NULL, NULL, 0, &length, NULL);
    if (status != TREERANK_BUFFER_TOO_SMALL) require_ok_at(status, 0);

    const char *fields[] = {"names", "length", "warnings", ""};
    SEXP survey = PROTECT(Rf_mkNamed(VECSXP, fields));
    SET_VECTOR_ELT(survey, 0, sorted_names(newick, size, shape));
    SET_VECTOR_ELT(survey, 1, Rf_ScalarReal((double)length));
    SET_VECTOR_ELT(survey, 2, warnings(newick, size, shape));
    UNPROTECT(1);
    return survey;
}

SEXP r_from_newick(SEXP texts, SEXP shape_number, SEXP names, SEXP row_length) {
    treerank_shape shape = Rf_asInteger(shape_number);
    int count = LENGTH(texts), is_phylogeny = treerank_shape_rules(shape) & TREERANK_RULE_PHYLOGENY;
    size_t length = (size_t)Rf_asInteger(row_length);
    SEXP rows = PROTECT(Rf_allocMatrix(INTSXP, (int)length, count));
    for (int i = 0; i < count; i++) {
        pace(i, count, length);
        const char *newick = CHAR(STRING_ELT(texts, i));
        size_t found = length;
        treerank_status status = treerank_from_newick(newick, strlen(newick), shape, names_of(names),
                                                      INTEGER(rows) + (size_t)i * length, length,
                                                      &found, NULL);
        if (status != TREERANK_BUFFER_TOO_SMALL) require_ok_at(status, i);
        if (found == length) continue;
        fail_at(TREERANK_NOT_IN_FAMILY, i, "the tree has %d %s; this family has %d",
                (int)(is_phylogeny ? found / 2 + 1 : found), is_phylogeny ? "leaves" : "vertices",
                (int)(is_phylogeny ? length / 2 + 1 : length));
    }
    UNPROTECT(1);
    return rows;
}

SEXP r_to_newick(SEXP rows, SEXP shape_number, SEXP names) {
    treerank_shape shape = Rf_asInteger(shape_number);
    size_t length = (size_t)Rf_nrows(rows), capacity = 0;
    int count = Rf_ncols(rows);
    SEXP texts = PROTECT(Rf_allocVector(STRSXP, count));
    char *text = NULL;
    for (int i = 0; i < count; i++) {
        pace(i, count, length);
        const int32_t *parents = INTEGER(rows) + (size_t)i * length;
        size_t needed = 0;
        treerank_status status;
        while ((status = treerank_to_newick(parents, length, shape, names_of(names), text, capacity,
                                            &needed)) == TREERANK_BUFFER_TOO_SMALL) {
            capacity = 2 * needed;
            text = R_alloc(capacity, 1);
        }
        require_ok_at(status, i);
        SET_STRING_ELT(texts, i, Rf_mkCharCE(text, CE_UTF8));
    }
    UNPROTECT(1);
    return texts;
}
