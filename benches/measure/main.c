/* measure WHAT KIND N K: one measurement in a process of its own, so that the peak is its alone. */
#include "measure.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    void (*run)(subject);
} MEASUREMENTS[] = {
    {"calls", measure_calls},     {"boundaries", measure_boundaries}, {"reports", measure_reports},
    {"refusal", measure_refusal}, {"listing", measure_listing},       {"sampling", measure_sampling},
    {"batch", measure_batch},     {"textbook", measure_textbook},     {"fill", measure_fill},
};

int main(int argc, char **argv) {
    for (size_t i = 0; argc == 5 && i < sizeof MEASUREMENTS / sizeof *MEASUREMENTS; i++) {
        if (strcmp(argv[1], MEASUREMENTS[i].name) == 0) {
            MEASUREMENTS[i].run((subject){argv[2], atol(argv[3]), atol(argv[4])});
            return 0;
        }
    }
    fputs("usage: measure WHAT KIND N K\n", stderr);
    return 2;
}
