/* Knows a collocation scheme by its tableau. */
#ifndef TABLES_COLLOCATION_NAME_H
#define TABLES_COLLOCATION_NAME_H

#include "method/tableau.h"

/* Such as "radau:3", or NULL if no scheme here has that tableau, to the digits typed. Caller frees.
 */
char *collocation_name(const tableau *t);

#endif
