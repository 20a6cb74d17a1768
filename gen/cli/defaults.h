/* The runtime's default tolerances, as text that can be read exactly, and its limit on steps. */
#ifndef CLI_DEFAULTS_H
#define CLI_DEFAULTS_H

extern const char DEFAULT_RTOL[], DEFAULT_FLOAT_RTOL[], DEFAULT_ATOL_RATIO[];
extern const long DEFAULT_MAX_STEPS;

#endif
