/* The relations between the two forms of a Rosenbrock method, as in Hairer and Wanner, Solving
 * Ordinary Differential Equations II, section IV.7. */
#ifndef METHOD_ROSENBROCK_H
#define METHOD_ROSENBROCK_H

#include "method/tableau.h"

/* From either form, in which no gamma on the diagonal of a transformed one is 0. The result needs
 * tableau_clear. Roundings are carried over. */
void rosenbrock_standard_form(tableau *standard, const tableau *t, slong bits);

/* The Runge-Kutta method, with a = alpha + gamma, that does the same on linear problems. */
void rosenbrock_linear_form(tableau *linear, const tableau *t, slong bits);

#endif
