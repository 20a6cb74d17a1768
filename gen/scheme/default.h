/* The collocation scheme that `solve` takes when none is named. */
#ifndef SCHEME_DEFAULT_H
#define SCHEME_DEFAULT_H

/* `accuracy` is the relative tolerance. */
const char *default_scheme(double accuracy);

#endif
