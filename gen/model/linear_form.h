/* A model as eps u' + a(t) u = f(t). */
#ifndef MODEL_LINEAR_FORM_H
#define MODEL_LINEAR_FORM_H

#include "model/model.h"

/* The degree of whatever is no polynomial, or has a higher one. */
enum { LINEAR_FORM_ANY_DEGREE = 1000 };

typedef struct {
    term eps, a, f;
    int degree; /* a bound on that of a and f in t, between switches */
} linear_form;

/* Adds to the graph. The fault says why `user`, a scheme's name, cannot take the model. */
bool linear_form_init(linear_form *form, model *m, const char *user, fault *why);

#endif
