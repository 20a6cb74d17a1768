/* Blocks whose lanes are separate instances of a model. The complex arithmetic has the names of
 * smith_shifted.h, so that one emitted factorisation serves both. For emitted code. */
#ifndef SMITH_ACROSS_H
#define SMITH_ACROSS_H

#include "smith_block.h"

#if SMITH_WIDTH > 1

/* In each lane: `yes` if a > b, and otherwise `no`. */
SMITH_INLINE smith_block smith_vif_above(smith_block a, smith_block b, smith_block yes,
                                         smith_block no)
{
    SMITH_EACH_PART (p) {
        const smith_part_index above = (smith_part_index)(a.part[p] > b.part[p]);
        yes.part[p] = (smith_part)((above & (smith_part_index)yes.part[p]) |
                                   (~above & (smith_part_index)no.part[p]));
    }
    return yes;
}

/* The same, where `flags` is 1 or 0. */
SMITH_INLINE smith_block smith_vif(smith_block flags, smith_block yes, smith_block no)
{
    return smith_vif_above(flags, smith_vsplat(0), yes, no);
}

SMITH_INLINE smith_block smith_vlarger(smith_block a, smith_block b)
{
    return smith_vif_above(a, b, a, b);
}

SMITH_INLINE smith_block smith_vabs(smith_block a)
{
    return smith_vlarger(smith_vneg(a), a);
}

/* sum + a b */
SMITH_INLINE smith_block smith_vaddmul(smith_block sum, smith_block a, smith_block b)
{
    return smith_vadd(sum, smith_vtimes(a, b));
}

typedef struct {
    smith_block re, im;
} smith_complex;

SMITH_INLINE smith_complex smith_creal(smith_block re)
{
    return (smith_complex){re, smith_vsplat(0)};
}

SMITH_INLINE smith_complex smith_czero(void)
{
    return smith_creal(smith_vsplat(0));
}

SMITH_INLINE smith_complex smith_cadd(smith_complex a, smith_complex b)
{
    return (smith_complex){smith_vadd(a.re, b.re), smith_vadd(a.im, b.im)};
}

SMITH_INLINE smith_complex smith_caddreal(smith_complex a, smith_block k)
{
    return (smith_complex){smith_vadd(a.re, k), a.im};
}

SMITH_INLINE smith_complex smith_cscale(smith_block k, smith_complex a)
{
    return (smith_complex){smith_vtimes(k, a.re), smith_vtimes(k, a.im)};
}

SMITH_INLINE smith_complex smith_csubscale(smith_complex sum, smith_block k, smith_complex b)
{
    return (smith_complex){smith_vsub(sum.re, smith_vtimes(k, b.re)),
                           smith_vsub(sum.im, smith_vtimes(k, b.im))};
}

SMITH_INLINE smith_complex smith_cmul(smith_complex a, smith_complex b)
{
    return (smith_complex){smith_vsub(smith_vtimes(a.re, b.re), smith_vtimes(a.im, b.im)),
                           smith_vaddmul(smith_vtimes(a.re, b.im), a.im, b.re)};
}

SMITH_INLINE smith_complex smith_csubmul(smith_complex sum, smith_complex a, smith_complex b)
{
    sum = smith_csubscale(sum, a.re, b);
    return (smith_complex){smith_vaddmul(sum.re, a.im, b.im),
                           smith_vsub(sum.im, smith_vtimes(a.im, b.re))};
}

/* A sum of products needs no form of its own here. */
typedef smith_complex smith_cdot;
#define smith_cdot_start(first) (first)
#define smith_cdot_subtract smith_csubmul
#define smith_cdot_value(sum) (sum)

/* sum + |a|^2 */
SMITH_INLINE smith_block smith_caddsquare(smith_block sum, smith_complex a)
{
    return smith_vaddmul(smith_vaddmul(sum, a.re, a.re), a.im, a.im);
}

SMITH_INLINE smith_complex smith_cinverse(smith_complex a)
{
    const smith_block norm = smith_vaddmul(smith_vtimes(a.re, a.re), a.im, a.im);
    return smith_cscale(smith_vover(smith_vsplat(1), norm),
                        (smith_complex){a.re, smith_vneg(a.im)});
}

#endif

#endif
