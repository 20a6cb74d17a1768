/* A stepper's name may give a public identifier that its source also uses privately: the name
 * `solver` gives solver_init. The private one must then yield. */
#ifndef EMIT_NAME_CLASHES_H
#define EMIT_NAME_CLASHES_H

#include "base/text.h"

/* Adds the stepper's identifiers in the header that the source also declares as static, or as
 * enumerators. */
void name_clashes_find(string_list *clashes, const char *source, const char *header,
                       const char *stepper);

#endif
