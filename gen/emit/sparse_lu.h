/* The values of templates/lu/: a symbolic factorisation as C, written out or as tables. */
#ifndef EMIT_SPARSE_LU_H
#define EMIT_SPARSE_LU_H

#include "base/template.h"
#include "emit/elimination.h"

/* What a stepper's entries are. A complex one takes far longer to compile. */
typedef enum { LU_REAL, LU_COMPLEX } lu_arithmetic;

/* Returns the length of the array lu[], which is FACTORS in the emitted code. */
size_t sparse_lu_define(template_values *values, const elimination *lu, lu_arithmetic arithmetic);

#endif
