/* The matrix pencil lambda A + B, and its Riesz projectors, in exact arithmetic. */
#ifndef MODEL_PENCIL_H
#define MODEL_PENCIL_H

#include "base/exact.h"

enum { PENCIL_SINGULAR = -1 };

enum {
    PENCIL_A,
    PENCIL_B,
    PENCIL_P1,
    PENCIL_P2, /* onto ker A, along {x : B x in im A} */
    PENCIL_Q1,
    PENCIL_Q2, /* onto B ker A, along im A */
    PENCIL_G,
    PENCIL_TO_X, /* G^-1 Q1 */
    PENCIL_TO_Y, /* G^-1 Q2 */
    PENCIL_MATRICES
};

typedef struct {
    slong size, nullity;
    fmpq_mat_t matrix[PENCIL_MATRICES];
    /* The columns of `kernel` span ker A, and the rows of `cokernel` annihilate im A. Each holds
     * the identity in some of its rows or columns. */
    fmpq_mat_t kernel, cokernel;
    fmpq_mat_t to_kernel; /* G^-1 Q2 = kernel to_kernel */
} pencil;

/* B starts as zero. */
void pencil_init(pencil *p, const fmpq_mat_t a);
void pencil_clear(pencil *p);

/* The index of lambda A + b, or PENCIL_SINGULAR. */
slong pencil_index(const pencil *p, const fmpq_mat_t b);

/* Sets the other matrices from A and B. False if the index is not 0 or 1. */
bool pencil_split(pencil *p);

/* Adds to B a matrix that vanishes where A is invertible, and splits the pencil. */
void pencil_complete(pencil *p);

#endif
