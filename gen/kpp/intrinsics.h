/* The operators and the mathematical functions of Fortran, and C's names for them. */
#ifndef KPP_INTRINSICS_H
#define KPP_INTRINSICS_H

#include "kpp/variables.h"

enum { CODE_MAX_ARGUMENTS = 40 };

typedef struct intrinsic intrinsic;

/* In any letter case; NULL if there is none. */
const intrinsic *intrinsic_find(const char *name);

/* Whether only its first argument is a number, the second being a kind such as dp. */
bool intrinsic_takes_kind(const intrinsic *function);

/* Gives NO_TERM for a wrong number of arguments. */
code_value intrinsic_apply(graph *g, const intrinsic *function, const code_value *x, size_t count);

/* For one of + - * / ^. Integers give an integer, and `*is_inexact` if that drops a remainder. */
code_value code_operate(graph *g, char symbol, code_value a, code_value b, bool *is_inexact);

#endif
