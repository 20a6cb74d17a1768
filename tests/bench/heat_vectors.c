/* Debian builds SUNDIALS without optimisation. These stand in for the operations on vectors that
 * CVODE and GMRES spend their time in, and are compiled with -O3 -ffast-math. */
#include "heat_vectors.h"

#include <math.h>

static void linear_sum(double a, N_Vector x, double b, N_Vector y, N_Vector z)
{
    for (sunindextype i = 0; i < NV_LENGTH_S(x); i++)
        NV_Ith_S(z, i) = a * NV_Ith_S(x, i) + b * NV_Ith_S(y, i);
}

static void constant(double c, N_Vector z)
{
    for (sunindextype i = 0; i < NV_LENGTH_S(z); i++)
        NV_Ith_S(z, i) = c;
}

static void scale(double c, N_Vector x, N_Vector z)
{
    for (sunindextype i = 0; i < NV_LENGTH_S(x); i++)
        NV_Ith_S(z, i) = c * NV_Ith_S(x, i);
}

static void product(N_Vector x, N_Vector y, N_Vector z)
{
    for (sunindextype i = 0; i < NV_LENGTH_S(x); i++)
        NV_Ith_S(z, i) = NV_Ith_S(x, i) * NV_Ith_S(y, i);
}

static void quotient(N_Vector x, N_Vector y, N_Vector z)
{
    for (sunindextype i = 0; i < NV_LENGTH_S(x); i++)
        NV_Ith_S(z, i) = NV_Ith_S(x, i) / NV_Ith_S(y, i);
}

static double dot(N_Vector x, N_Vector y)
{
    double sum = 0;
    for (sunindextype i = 0; i < NV_LENGTH_S(x); i++)
        sum += NV_Ith_S(x, i) * NV_Ith_S(y, i);
    return sum;
}

static double weighted_norm(N_Vector x, N_Vector w)
{
    double sum = 0;
    for (sunindextype i = 0; i < NV_LENGTH_S(x); i++)
        sum += (NV_Ith_S(x, i) * NV_Ith_S(w, i)) * (NV_Ith_S(x, i) * NV_Ith_S(w, i));
    return sqrt(sum / (double)NV_LENGTH_S(x));
}

void heat_speed_up(N_Vector v)
{
    v->ops->nvlinearsum = linear_sum;
    v->ops->nvconst = constant;
    v->ops->nvscale = scale;
    v->ops->nvprod = product;
    v->ops->nvdiv = quotient;
    v->ops->nvdotprod = dot;
    v->ops->nvwrmsnorm = weighted_norm;
}
