/* The number type: double, unless SMITH_FLOAT, SMITH_LONG or SMITH_QUAD is defined. A stepper's
 * header defines the one that it was emitted for; compile the runtime with the same.
 *
 *     SMITH_TINY          nothing smaller is divided by, so that quotients can be squared
 *     SMITH_TYPED(name)   the linker's name for a function, so that neither precisions nor versions
 *                         of the runtime can be mixed up
 *     SMITH_LIBM(name)    libm's function for the type
 */
#ifndef SMITH_REAL_H
#define SMITH_REAL_H

#include <float.h>

#if defined(SMITH_FLOAT) + defined(SMITH_LONG) + defined(SMITH_QUAD) > 1
#error "steppers of different precision need a source file each"
#endif

/* The x87 computes in a wider type. Compensated sums and times need assignments and casts to round,
 * as C says they do, but outside its strict modes gcc rounds only now and then. */
#if defined(__GNUC__) && __GNUC__ >= 12 && !defined(__clang__) && !defined(__cplusplus) && \
    !defined(__STRICT_ANSI__) && __FLT_EVAL_METHOD__ == 2
#pragma GCC optimize("excess-precision=standard")
#endif

#define SMITH_JOIN(name, version) name##_v##version
#define SMITH_IN_VERSION(name, version) SMITH_JOIN(name, version)
#define SMITH_VERSIONED(name) SMITH_IN_VERSION(name, SMITH_RUNTIME_VERSION)

#if defined(SMITH_FLOAT)
typedef float smith_real;
#define SMITH_REAL_BITS 24
#define SMITH_EPSILON FLT_EPSILON
#define SMITH_TINY 1e-18F
#define SMITH_TYPED(name) SMITH_VERSIONED(name##_float)
#define SMITH_LIBM(name) name##f

#elif defined(SMITH_LONG)
typedef long double smith_real;
#define SMITH_REAL_BITS 64 /* as on x86; it names the type, whatever its width */
#define SMITH_EPSILON LDBL_EPSILON
#define SMITH_TINY 1e-150L
#define SMITH_TYPED(name) SMITH_VERSIONED(name##_long)
#define SMITH_LIBM(name) name##l

#elif defined(SMITH_QUAD)
#if LDBL_MANT_DIG == 113
typedef long double smith_real;
#define SMITH_Q(literal) (literal##L)
#define SMITH_LIBM(name) name##l
#elif defined(__SIZEOF_FLOAT128__)
__extension__ typedef __float128 smith_real;
#define SMITH_Q(literal) (__extension__ literal##Q)
#define SMITH_LIBM(name) name##f128
#else
#error "this compiler has no quadruple precision"
#endif
#define SMITH_REAL_BITS 113
#define SMITH_EPSILON ((smith_real)0x1p-112)
#define SMITH_TINY SMITH_Q(1e-150)
#define SMITH_TYPED(name) SMITH_VERSIONED(name##_quad)

#else
typedef double smith_real;
#define SMITH_REAL_BITS 53
#define SMITH_EPSILON DBL_EPSILON
#define SMITH_TINY 1e-150
#define SMITH_TYPED(name) SMITH_VERSIONED(name##_double)
#define SMITH_LIBM(name) name
#endif

#endif
