/* Everything that `check` finds in a method file, as text ready to print. */
#ifndef AUDIT_FINDINGS_H
#define AUDIT_FINDINGS_H

#include "audit/order.h"

enum { AUDIT_IRRATIONAL_DIGITS = 20 };

typedef struct {
    char *name;  /* "a(6,3)" */
    char *typed; /* NULL for a zero that was left out */
    char *value; /* over the denominator as typed, where it can be */
    char *lowest_terms;
    position at;
} amendment;

typedef struct {
    amendment changes[2];
    size_t count;
} remedy;

typedef struct {
    const char *kind;
    char *message;
    position at;
    remedy *remedies; /* any one of them would do */
    size_t count;
} problem;

typedef struct {
    char *gives; /* "y[n+2]" */
    slong line, order;
    char *error_constant;
} formula_finding;

typedef struct {
    slong claimed_order;                                            /* 0 if there is none */
    void (*progress)(const char *task, size_t index, size_t count); /* may be NULL */
} audit_request;

/* Strings are NULL, and orders -1, where they do not apply. */
typedef struct {
    order_found order, embedded; /* within the rounding of the typed digits */
    slong stage_order;
    slong explicit_order, implicit_order; /* of the halves of an IMEX pair */
    slong order_as_typed, embedded_as_typed, stage_order_as_typed;
    bool sums_hold, sums_hold_as_typed;
    bool is_loosely_rounded; /* its last digits are out by more than half a unit */
    bool is_noisy;           /* and by more than a few units */
    bool is_undecided;       /* the digits are too few to tell the order from a lower one */
    bool is_proved;          /* the orders as typed; otherwise they are confirmed to some digits */
    slong confirmed_digits;
    slong rounded_digits; /* to which the conditions hold, within the rounding */
    char *error_constant, *scaled_error_constant, *error_norm;
    formula_finding *formulas;
    size_t formula_count;
    problem *problems;
    size_t count;
    slong repaired_order, repaired_embedded;
    audit_request request;
} audit;

void audit_start(audit *a, audit_request request);
void audit_clear(audit *a);
void audit_clear_problems(audit *a);

/* Takes over the message. */
problem *audit_add_problem(audit *a, const char *kind, position at, char *message);

/* The decimals that a bound of 2^bits leaves certain. */
slong audit_certain_digits(double bits);

/* Exact, unless the method is rounded. Caller frees. */
char *audit_number(const surd *value, const method *m);

/* The centre of a ball, to that many significant digits. Caller frees. */
char *audit_digits(const arb_t ball, slong digits);

#endif
