/* A memory kernel as a sum of modes, each of which a few linear equations can integrate. */
#ifndef MODEL_MODES_H
#define MODEL_MODES_H

#include "model/graph.h"

/* What a sum of exponentials must serve: so many digits, over a run of about 10^decade. */
typedef struct {
    int digits, decade;
} mode_range;

/* With u = t - lag - s, the real part of
 *     (real + i imaginary) inner u^power exp((i frequency - decay) u).
 * The coefficient is a function of t, and so is `inner`, in which t - lag has been put for s. */
typedef struct {
    term real, imaginary, inner, decay, frequency;
    int power;
} kernel_mode;

typedef struct {
    kernel_mode *modes;
    size_t count;
    term premise; /* 1 for those parameters at which the sum stands for the kernel */
} mode_sum;

/* It is exact for products of polynomials, exponentials, sines and cosines with functions of t or s
 * alone. A power of t - s above -1 is approximated. Any other kernel gets the premise TERM_ZERO. */
void mode_sum_init(mode_sum *sum, graph *g, term kernel, term lag, mode_range range);
void mode_sum_clear(mode_sum *sum);

#endif
