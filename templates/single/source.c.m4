m4_dnl NAME.c with --single-file.
m4_dnl   T_name
m4_dnl   T_private_part   what is needed of the runtime, and then the stepper
#include "T_name.h"

/* Some functions serve only other compilers or machines. */
#if defined(__GNUC__) && !defined(__TINYC__)
#pragma GCC diagnostic ignored "-Wunused-function"
#endif

/* What this model needs of the runtime comes first, and is private. Search for "The model". */
T_private_part«»m4_dnl
