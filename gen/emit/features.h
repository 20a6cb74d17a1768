/* What a model or a command may ask of a kind of step. kinds.c says which kind can do what. */
#ifndef EMIT_FEATURES_H
#define EMIT_FEATURES_H

typedef enum {
    FEATURE_SYSTEMS,
    FEATURE_ANY_EQUATION, /* not only linear ones with constant coefficients */
    FEATURE_SWITCHES,
    FEATURE_EVENTS,
    FEATURE_MASS,
    FEATURE_ALGEBRAIC, /* a kind without it has M divided out */
    FEATURE_DELAYS,
    FEATURE_VARYING_LAGS,
    FEATURE_SIGNS,
    FEATURE_STOPS,
    FEATURE_BACKWARDS,
    FEATURE_ARC_LENGTH,
    FEATURE_BATCH,
    FEATURE_LARGE,
    FEATURE_CONTRACTION,
    FEATURE_FLOAT,
    FEATURE_LONG,
    FEATURE_QUAD,
    FEATURE_COUNT
} feature;

typedef unsigned feature_set;
#define FEATURE(name) ((feature_set)1 << FEATURE_##name)

#endif
