m4_dnl Put before a copy of smith_real.h that is for a type other than double.
m4_dnl   T_real_macro
/* The precision of the stepper that this copy came with. */
#ifndef T_real_macro
#define T_real_macro
#endif

