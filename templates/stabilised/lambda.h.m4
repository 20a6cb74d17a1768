m4_dnl What chebyshev adds to its header.
m4_dnl   T_name, T_NAME

#ifndef T_NAME«»_LAMBDA_H
#define T_NAME«»_LAMBDA_H

#ifdef __cplusplus
extern "C" {
#endif

/* The system must be y' = A y + b, with A and b constant. Each step is exact for the mode with the
 * rate Lambda, left of which modes count as burnt out. This fixes a negative Lambda for the steps
 * to come; with 0, the default, it follows the Rayleigh quotient. */
smith_status T_name«»_set_lambda(smith_stepper *s, smith_real lambda);

#ifdef __cplusplus
}
#endif

#endif
