/* Cosines and roots: exact where square roots can give them, and otherwise to many digits. */
#ifndef NOTATION_IRRATIONAL_H
#define NOTATION_IRRATIONAL_H

#include "notation/quantity.h"

enum { IRRATIONAL_DIGITS = 60 };

/* cos(multiple pi) */
bool irrational_cosine(quantity *x, const fmpq_t multiple, arithmetic *a);

/* Replaces a number by that root of it, of degree 3 or more. */
bool irrational_root(quantity *x, ulong degree, arithmetic *a);

#endif
