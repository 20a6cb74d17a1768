/* From the expressions of a method file to their values. */
#ifndef NOTATION_EVALUATE_H
#define NOTATION_EVALUATE_H

#include "base/scanner.h"
#include "notation/quantity.h"

typedef struct {
    char *name;
    quantity value;
} definition;

typedef struct {
    arithmetic with;
    slong longest;        /* the most significant digits in any decimal of the file */
    bool is_from_doubles; /* the decimals have the length of doubles, or are doubles in full */
    const char *varied;   /* a name that has yet to be given `varied_value` */
    const fmpq *varied_value;
    definition *names;
    size_t count;
} evaluator;

/* `contents` is the whole file, whose longest decimal decides which are taken to be rounded. */
void evaluator_init(evaluator *e, const char *contents, number_field *numbers, fault *why);
void evaluator_clear(evaluator *e);

bool evaluator_define(evaluator *e, const char *name, const quantity *value, position at);

/* Reads an expression that fills the rest of the line. */
bool evaluate_line(quantity *value, evaluator *e, scanner *in);

#endif
