m4_dnl NAME.h with --single-file.
m4_dnl   T_name, T_NAME
m4_dnl   T_real_type     defined unless it is quad
m4_dnl   T_public_part   the declarations that need no runtime
#ifndef T_NAME«»_STEPPER_H
#define T_NAME«»_STEPPER_H

#include <stddef.h>
m4_ifdef(«T_real_type», «
typedef T_real_type T_name«»_real;
», «#include <float.h>

#if LDBL_MANT_DIG == 113
typedef long double T_name«»_real;
#define T_NAME«»_Q(literal) (literal##L)
#else
__extension__ typedef __float128 T_name«»_real;
#define T_NAME«»_Q(literal) (__extension__ literal##Q)
#endif
»)m4_dnl

#ifdef __cplusplus
extern "C" {
#endif
T_public_part
#ifdef __cplusplus
}
#endif

#endif
