/* Counting, checking, ranking, listing and sampling. */

#include "glue.h"

static size_t length_of(SEXP columns) { return (size_t)Rf_nrows(columns); }

static SEXP new_rows(const treerank_family *family, int count) {
    return Rf_allocMatrix(INTSXP, (int)treerank_length(family), count);
}

static SEXP new_ranks(const treerank_family *family, int count) {
    size_t size;
    require_ok(treerank_rank_size(family, &size));
    return Rf_allocMatrix(RAWSXP, (int)size, count);
}

SEXP r_count(SEXP handle) {
    const treerank_family *family = family_of(handle);
    SEXP count = PROTECT(new_ranks(family, 1));
    require_ok(treerank_count(family, RAW(count), length_of(count)));
    UNPROTECT(1);
    return count;
}

/* `part` holds the shard's index and the number of shards. Gives its first rank and its end. */
SEXP r_shard(SEXP handle, SEXP part) {
    const treerank_family *family = family_of(handle);
    uint64_t index = (uint64_t)REAL(part)[0], shards = (uint64_t)REAL(part)[1];
    SEXP bounds = PROTECT(new_ranks(family, 2));
    size_t size = length_of(bounds);
    require_ok(treerank_shard(family, index, shards, RAW(bounds), RAW(bounds) + size, size));
    UNPROTECT(1);
    return bounds;
}

SEXP r_contains(SEXP handle, SEXP rows) {
    size_t length = length_of(rows);
    int count = Rf_ncols(rows);
    SEXP answers = PROTECT(Rf_allocVector(LGLSXP, count));
    for (int i = 0; i < count; i++) {
        pace(i, count, length);
        const int32_t *object = INTEGER(rows) + (size_t)i * length;
        treerank_status status = treerank_check(family_of(handle), object, length);
        require_ok_at(status == TREERANK_NOT_IN_FAMILY ? TREERANK_OK : status, i);
        LOGICAL(answers)[i] = status == TREERANK_OK;
    }
    UNPROTECT(1);
    return answers;
}

SEXP r_canonical(SEXP handle, SEXP rows) {
    size_t length = length_of(rows);
    int count = Rf_ncols(rows);
    SEXP written = PROTECT(Rf_duplicate(rows));
    for (int i = 0; i < count; i++) {
        pace(i, count, length);
        int32_t *object = INTEGER(written) + (size_t)i * length;
        require_ok_at(treerank_canonical(family_of(handle), object, length, object), i);
    }
    UNPROTECT(1);
    return written;
}

/* A batch that fails for its size or its memory does not fail at any one object. */
static void require_batch(treerank_status status, size_t done) {
    int is_bad_object = status == TREERANK_MALFORMED || status == TREERANK_NOT_IN_FAMILY ||
                        status == TREERANK_RANK_OUT_OF_RANGE;
    require_ok_at(status, is_bad_object ? (R_xlen_t)done : NO_INDEX);
}

SEXP r_rank(SEXP handle, SEXP rows) {
    const treerank_family *family = family_of(handle);
    int count = Rf_ncols(rows);
    /* The bound needs no count, so a bad object is refused at once. */
    size_t size = treerank_rank_size_bound(family), done = 0;
    SEXP ranks = PROTECT(Rf_allocMatrix(RAWSXP, (int)size, count));
    treerank_status status = treerank_rank_many(family, INTEGER(rows), length_of(rows), RAW(ranks),
                                                size, (size_t)count, &done);
    require_batch(status, done);
    UNPROTECT(1);
    return ranks;
}

SEXP r_unrank(SEXP handle, SEXP ranks) {
    const treerank_family *family = family_of(handle);
    int count = Rf_ncols(ranks);
    size_t done = 0;
    SEXP rows = PROTECT(new_rows(family, count));
    treerank_status status = treerank_unrank_many(family, RAW(ranks), length_of(ranks),
                                                  INTEGER(rows), length_of(rows), (size_t)count, &done);
    require_batch(status, done);
    UNPROTECT(1);
    return rows;
}

static uint64_t draw_seed(void) {
    /* Some of R's generators give only 30 good bits at a time, which R_unif_index allows for. */
    const double half = 4294967296.0;
    GetRNGstate();
    uint64_t high = (uint64_t)R_unif_index(half), low = (uint64_t)R_unif_index(half);
    PutRNGstate();
    return high << 32 | low;
}

/* A NULL `seed` is drawn from R's generator. */
SEXP r_sample(SEXP handle, SEXP size, SEXP seed, SEXP stream) {
    const treerank_family *family = family_of(handle);
    int count = Rf_asInteger(size);
    uint64_t seed_bits = Rf_isNull(seed) ? draw_seed() : (uint64_t)Rf_asReal(seed);
    uint64_t stream_bits = (uint64_t)Rf_asReal(stream);
    SEXP rows = PROTECT(new_rows(family, count));
    int32_t *objects = INTEGER(rows);
    size_t length = length_of(rows);

    treerank_sampler *sampler;
    treerank_status status = treerank_sampler_new(family, seed_bits, stream_bits, &sampler);
    if (status == TREERANK_OK) status = treerank_sampler_next(sampler, objects, length, (size_t)count);
    treerank_sampler_free(sampler);
    require_ok(status);
    UNPROTECT(1);
    return rows;
}

static void free_cursor(SEXP handle) {
    treerank_cursor_free(R_ExternalPtrAddr(handle));
    R_ClearExternalPtr(handle);
}

/* `bounds` holds the first rank, and then the end unless that is the count. */
SEXP r_open_cursor(SEXP family, SEXP bounds) {
    size_t size = length_of(bounds);
    const uint8_t *first = RAW(bounds), *end = Rf_ncols(bounds) > 1 ? first + size : NULL;
    SEXP handle = PROTECT(new_handle(free_cursor));
    treerank_cursor *cursor;
    treerank_status status = treerank_cursor_new(family_of(family), first, end, size, &cursor);
    R_SetExternalPtrAddr(handle, cursor);
    require_ok(status);
    UNPROTECT(1);
    return handle;
}

/* Gives fewer than `size` objects at the end of the range. */
SEXP r_cursor_next(SEXP family, SEXP cursor, SEXP size) {
    int count = Rf_asInteger(size);
    size_t written = 0;
    SEXP rows = PROTECT(new_rows(family_of(family), count));
    require_ok(treerank_cursor_next(R_ExternalPtrAddr(cursor), INTEGER(rows), length_of(rows),
                                    (size_t)count, &written));
    if (written < (size_t)count) {
        SEXP fewer = new_rows(family_of(family), (int)written);
        Memcpy(INTEGER(fewer), INTEGER(rows), (size_t)XLENGTH(fewer));
        rows = fewer;
    }
    UNPROTECT(1);
    return rows;
}

/* `edges` has a column for each edge of a tree. Gives its parents, rooted at vertex 0. */
SEXP r_from_edges(SEXP edges) {
    int n = Rf_ncols(edges) + 1;
    SEXP parents = PROTECT(Rf_allocVector(INTSXP, n));
    require_ok(treerank_from_edges(INTEGER(edges), (size_t)n, INTEGER(parents)));
    UNPROTECT(1);
    return parents;
}
