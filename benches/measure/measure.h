/* Each measurement prints one line of name=value pairs. Times are seconds, and memory is bytes. */
#ifndef MEASURE_H
#define MEASURE_H
#include <gmp.h>
#include <stdint.h>
#include <treerank.h>

#define REQUIRE(holds) ((holds) ? (void)0 : fail(#holds))
#define CALL(call) REQUIRE((call) == TREERANK_OK)

/* Lowers `best` to the time that `statement` takes. */
#define TIME(best, statement) do { \
        double start = now(); \
        statement; \
        double taken = now() - start; \
        if (taken < best) best = taken; \
    } while (0)
#define UNMEASURED 1e9

/* The family `kind` on n vertices or items. k is its leaves, members or blocks, if it has any. */
typedef struct {
    const char *kind;
    size_t n, k;
} subject;

void fail(const char *what);
double now(void);
double peak_memory(void);
void *allocate(size_t bytes);
void to_bytes(const mpz_t value, uint8_t *bytes, size_t size);
treerank_family *open_family(subject family);
int32_t *draw(const treerank_family *family, size_t rows);

void measure_calls(subject);
void measure_boundaries(subject);
void measure_reports(subject);
void measure_refusal(subject);
void measure_listing(subject);
void measure_sampling(subject);
void measure_batch(subject);
void measure_textbook(subject);
void measure_fill(subject);

#endif
