/* Registers the routines when R loads the package. */

#include "glue.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

/* The cast through void (*)(void) is the one that compilers accept between function types. */
#define ENTRY(name, arity) {#name, (DL_FUNC)(void (*)(void))r_##name, arity},

static const R_CallMethodDef routines[] = {ROUTINES(ENTRY){NULL, NULL, 0}};

attribute_visible void R_init_treerank(DllInfo *library) {
    R_registerRoutines(library, NULL, routines, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
    R_forceSymbols(library, TRUE);
    prepare_conditions();
}
