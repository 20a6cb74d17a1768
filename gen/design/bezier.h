/* Quick questions about a polynomial on r >= 0, in floating point.
 *
 * With r = x / (1 - x) the polynomial becomes a Bezier curve on [0, 1], which stays within the hull
 * of its control points. Halving it until they settle the question misses no narrow dip, as
 * sampling would. */
#ifndef DESIGN_BEZIER_H
#define DESIGN_BEZIER_H

#include "design/shape.h"

/* The search must take the same course on every machine. gcc does not contract in ISO C. */
#ifdef __clang__
#pragma STDC FP_CONTRACT OFF
#endif

/* Two polynomials of one degree, ascending. */
typedef struct {
    int degree;
    double x[2 * SHAPE_MAX_CONDITIONS + 1], y[2 * SHAPE_MAX_CONDITIONS + 1];
} plane_curve;

/* The largest -x(r)/y(r), to a hundredth, or 0 if x is never negative. The coefficients of y are
 * positive. It may stop at any value from `enough` up. */
double curve_deepest_dip(const plane_curve *polynomials, double enough);

/* The change in the argument of x + iy from r = 0 to infinity, in radians. */
double curve_turning(const plane_curve *polynomials);

#endif
