/* Big-endian numbers to and from hexadecimal text, which is the way into gmp's bigz that is public
 * and takes linear time. */

#include "glue.h"

#include <string.h>

static void write_double(double whole, uint8_t *number, int size) {
    uint64_t value = (uint64_t)whole;
    for (int byte = size - 1; byte >= 0; byte--, value >>= 8) number[byte] = (uint8_t)value;
}

static void write_hex(SEXP text, uint8_t *number, int size) {
    const char *digits = CHAR(text);
    int count = LENGTH(text);
    memset(number, 0, (size_t)size);
    for (int place = 0; place < count; place++) {
        char digit = digits[count - 1 - place];
        int value = digit <= '9' ? digit - '0' : digit - 'a' + 10;
        number[size - 1 - place / 2] |= (uint8_t)(value << (place % 2 * 4));
    }
}

/* Takes whole doubles from 0 to 2^53, or lower-case hexadecimal digits with no prefix. */
SEXP r_to_bytes(SEXP numbers) {
    int count = LENGTH(numbers), is_text = Rf_isString(numbers), size = sizeof(uint64_t);
    for (int i = 0; is_text && i < count; i++) {
        int needed = (LENGTH(STRING_ELT(numbers, i)) + 1) / 2;
        if (needed > size) size = needed;
    }
    SEXP bytes = PROTECT(Rf_allocMatrix(RAWSXP, size, count));
    for (int i = 0; i < count; i++) {
        uint8_t *number = RAW(bytes) + (size_t)i * (size_t)size;
        if (is_text) {
            write_hex(STRING_ELT(numbers, i), number, size);
        } else {
            write_double(REAL(numbers)[i], number, size);
        }
    }
    UNPROTECT(1);
    return bytes;
}

/* Each text starts with 0x. */
SEXP r_to_hex(SEXP bytes) {
    static const char digits[] = "0123456789abcdef";
    size_t size = (size_t)Rf_nrows(bytes);
    int count = Rf_ncols(bytes);
    SEXP texts = PROTECT(Rf_allocVector(STRSXP, count));
    char *text = R_alloc(2 * size + 3, 1);
    memcpy(text, "0x", 2);
    for (int i = 0; i < count; i++) {
        pace(i, count, size);
        const uint8_t *number = RAW(bytes) + (size_t)i * size;
        size_t byte = 0;
        while (byte + 1 < size && number[byte] == 0) byte++;
        char *end = text + 2;
        for (; byte < size; byte++) {
            *end++ = digits[number[byte] >> 4];
            *end++ = digits[number[byte] & 15];
        }
        *end = '\0';
        SET_STRING_ELT(texts, i, Rf_mkChar(text));
    }
    UNPROTECT(1);
    return texts;
}
