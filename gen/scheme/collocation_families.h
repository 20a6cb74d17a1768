/* The families that are collocation at some choice of nodes. */
#ifndef SCHEME_COLLOCATION_FAMILIES_H
#define SCHEME_COLLOCATION_FAMILIES_H

#include "base/fault.h"
#include "scheme/scheme.h"

/* Over their common denominator, nodes may have this many digits above and below the line. */
enum { HERMITE_MAX_NODE_DIGITS = 30 };

bool hermite_derive(scheme *s, const string_list *arguments, fault *why);
bool jacobi_derive(scheme *s, const string_list *arguments, fault *why);
bool pade_derive(scheme *s, const string_list *arguments, fault *why);
bool radau_derive(scheme *s, const string_list *arguments, fault *why);
bool gauss_derive(scheme *s, const string_list *arguments, fault *why);
bool lobatto_derive(scheme *s, const string_list *arguments, fault *why);

/* The name of jacobi:k,s,l, or the classical one if it has one. Caller frees. */
char *jacobi_name(slong at_start, slong inner, slong at_end);

#endif
