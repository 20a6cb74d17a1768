/* Everything that `check` finds in a method file, as text ready to print. */
#ifndef AUDIT_AUDIT_H
#define AUDIT_AUDIT_H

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

/* Strings are NULL, and orders -1, where they do not apply. */
typedef struct {
    order_found order, embedded; /* within the rounding of the typed digits */
    slong stage_order;
    slong order_as_typed, embedded_as_typed, stage_order_as_typed;
    bool sums_hold, sums_hold_as_typed;
    bool is_loosely_rounded; /* its last digits are out by more than half a unit */
    bool is_proved;          /* the orders as typed; otherwise they are confirmed to some digits */
    slong confirmed_digits;
    char *error_constant, *scaled_error_constant, *error_norm;
    problem *problems;
    size_t count;
    slong repaired_order, repaired_embedded;
} audit;

void audit_init(audit *a, const method *m);
void audit_clear(audit *a);

/* The two halves of audit_init, and what they share. */
void audit_tableau(audit *a, const method *m);
void audit_formula(audit *a, const method *m);

/* Takes over the message. */
problem *audit_add_problem(audit *a, const char *kind, position at, char *message);

/* Fills in the values from a ball. `change->typed` is already set. */
void amendment_set_value(amendment *change, const arb_t value, const method *m);

/* Exact, unless the method is rounded. Caller frees. */
char *audit_number(const surd *value, const method *m);

/* The centre of a ball, to that many significant digits. Caller frees. */
char *audit_digits(const arb_t ball, slong digits);

#endif
