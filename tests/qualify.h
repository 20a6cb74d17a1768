/* Runs one model of tests/data/suite and judges the result, for `make suite` and the tests. A
 * model speaks for itself in comments:
 *
 *     # suite: arc length    it needs --arc-length
 *     # suite: closed orbit  it has no exact solution, but ends where it starts
 */
#ifndef TESTS_QUALIFY_H
#define TESTS_QUALIFY_H

#include "base/fault.h"

#define QUALIFY_RTOL 1e-11

typedef struct {
    double error, bound; /* at the end, as a part of 1 + |y|; an orbit's is absolute */
    long steps, rejected, evaluations, factorisations;
} qualification;

/* A NULL scheme is the default. False if there is no result; a result may still miss its bound. */
bool qualify(qualification *result, const char *program, const char *path, const char *scheme,
             double rtol, fault *why);

#endif
