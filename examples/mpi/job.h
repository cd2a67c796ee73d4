/* What the MPI jobs share: arguments, failures and the quantity that they measure. */
#ifndef JOB_H
#define JOB_H

#include <treerank.h>

/* Prints a message and ends every process of the job. */
void fail(const char *format, ...);

/* Fails with the library's message unless the status is TREERANK_OK. */
void require(treerank_status status);

/* The value of an argument, which must be a whole number in least..most. */
uint64_t parse_number(const char *name, const char *text, uint64_t least, uint64_t most);

/* The edges on a longest path of a tree that is rooted at 0. Takes 8 n bytes of stack. */
int diameter(const int32_t *parents, int n);

#endif
