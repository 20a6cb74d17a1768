#include "design/bezier.h"

#include <math.h>

/* A piece this many halvings deep is lost in rounding. */
enum { MAX_DEPTH = 40 };

static const double DIP_ACCURACY = 0.01;

/* The unit of r is a power of two at which the first and the last term are about as large. */
static void control_points(plane_curve *points, const plane_curve *polynomials)
{
    const int degree = polynomials->degree;
    int first = 0, last = 0;
    frexp(fabs(polynomials->x[0]) + fabs(polynomials->y[0]), &first);
    frexp(fabs(polynomials->x[degree]) + fabs(polynomials->y[degree]), &last);
    const double unit = ldexp(1, degree > 0 ? (first - last) / degree : 0);
    double factor = ldexp(1, -first);
    points->degree = degree;
    for (int k = 0; k <= degree; k++) {
        points->x[k] = factor * polynomials->x[k];
        points->y[k] = factor * polynomials->y[k];
        factor *= unit * (k + 1) / (k < degree ? degree - k : 1);
    }
}

/* De Casteljau's rule. It leaves the right half in place of the whole. */
static void halve(plane_curve *left, plane_curve *whole)
{
    left->degree = whole->degree;
    for (int level = 0; level <= whole->degree; level++) {
        left->x[level] = whole->x[0];
        left->y[level] = whole->y[0];
        for (int k = 0; k < whole->degree - level; k++) {
            whole->x[k] = (whole->x[k] + whole->x[k + 1]) / 2;
            whole->y[k] = (whole->y[k] + whole->y[k + 1]) / 2;
        }
    }
}

static bool may_dip_below(const plane_curve *piece, double dip)
{
    for (int k = 0; k <= piece->degree; k++)
        if (piece->x[k] < -dip * piece->y[k])
            return true;
    return false;
}

static double deepen(double dip, plane_curve *piece, double enough, int depth)
{
    for (; depth < MAX_DEPTH && dip < enough && may_dip_below(piece, (1 + DIP_ACCURACY) * dip);
         depth++) {
        plane_curve left;
        halve(&left, piece);
        dip = deepen(fmax(dip, -piece->x[0] / piece->y[0]), &left, enough, depth + 1);
    }
    return dip;
}

double curve_deepest_dip(const plane_curve *polynomials, double enough)
{
    plane_curve whole = {0};
    control_points(&whole, polynomials);
    const double at_ends =
        fmax(-whole.x[0] / whole.y[0], -whole.x[whole.degree] / whole.y[whole.degree]);
    return deepen(fmax(at_ends, 0), &whole, enough, 0);
}

static double dot(const plane_curve *piece, int k)
{
    return piece->x[0] * piece->x[k] + piece->y[0] * piece->y[k];
}

static bool is_in_half_plane(const plane_curve *piece)
{
    for (int k = 1; k <= piece->degree; k++)
        if (dot(piece, k) <= 0)
            return false;
    return true;
}

static double turning_of(plane_curve *piece, int depth)
{
    double turning = 0;
    for (; depth < MAX_DEPTH && !is_in_half_plane(piece); depth++) {
        plane_curve left;
        halve(&left, piece);
        turning += turning_of(&left, depth + 1);
    }
    const int last = piece->degree;
    return turning +
           atan2(piece->x[0] * piece->y[last] - piece->y[0] * piece->x[last], dot(piece, last));
}

double curve_turning(const plane_curve *polynomials)
{
    plane_curve whole = {0};
    control_points(&whole, polynomials);
    return turning_of(&whole, 0);
}
