/* The loops in which overhead.py times the library's own functions. Each returns 0 or a status. */
#include <treerank.h>

typedef treerank_status rank_function(const treerank_family *, const int32_t *, size_t, uint8_t *, size_t);
typedef treerank_status unrank_function(const treerank_family *, const uint8_t *, size_t, int32_t *, size_t);

treerank_status rank_each(rank_function *rank, const treerank_family *family, const int32_t *trees,
                          size_t length, uint8_t *ranks, size_t size, size_t rows) {
    treerank_status status = TREERANK_OK;
    for (size_t row = 0; row < rows && status == TREERANK_OK; row++)
        status = rank(family, trees + row * length, length, ranks + row * size, size);
    return status;
}

treerank_status unrank_each(unrank_function *unrank, const treerank_family *family, int32_t *tree,
                            size_t length, const uint8_t *ranks, size_t size, size_t rows) {
    treerank_status status = TREERANK_OK;
    for (size_t row = 0; row < rows && status == TREERANK_OK; row++)
        status = unrank(family, ranks + row * size, size, tree, length);
    return status;
}
