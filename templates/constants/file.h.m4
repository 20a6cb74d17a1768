m4_dnl What `derive --format c` prints.
m4_dnl   T_version
m4_dnl   T_precision   such as "double precision"
m4_dnl   T_is_quad     defined for --real quad
m4_dnl   T_body        a section for each scheme
/* Made by stepsmith T_version with the commands below: regenerate it rather than edit it.
 *
 * Each constant is its exact value, correctly rounded to T_precision.
 * Where that value is a fraction, a comment gives it.
 */

#ifndef STEPSMITH_CONSTANT
#ifdef __GNUC__
#define STEPSMITH_CONSTANT __extension__ __attribute__((unused)) static const
#else
#define STEPSMITH_CONSTANT static const
#endif
#endif
m4_ifdef(«T_is_quad», «
#if defined __cplusplus && defined __GNUC__ && __INCLUDE_LEVEL__ > 0
#pragma GCC system_header /* or g++ -Wpedantic warns of each constant's suffix */
#endif

#ifndef STEPSMITH_QUAD
#include <float.h>
#if LDBL_MANT_DIG == 113
typedef long double stepsmith_quad;
#define STEPSMITH_QUAD(digits) digits##L
#else
/* For the suffix Q, g++ needs a GNU dialect (its default) or -fext-numeric-literals. */
__extension__ typedef __float128 stepsmith_quad;
#define STEPSMITH_QUAD(digits) digits##Q
#endif
#endif
»)m4_dnl
T_body«»m4_dnl
