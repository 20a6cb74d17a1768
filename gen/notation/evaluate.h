/* From the expressions of a method file to their values. A definition is evaluated when it is first
 * needed, so that it may stand anywhere, and one that nothing needs may say anything. */
#ifndef NOTATION_EVALUATE_H
#define NOTATION_EVALUATE_H

#include "notation/expression.h"
#include "notation/precision.h"
#include "notation/quantity.h"

/* Counts the levels of expressions and of the definitions that they use. */
enum { EVALUATE_MAX_DEPTH = 4000 };

#define EVALUATE_INDEX_LETTERS "n i j k m"

typedef struct {
    quantity *value; /* NULL until it is known */
    bool is_under_way;
} definition;

typedef struct {
    arithmetic with;
    precision digits;
    document *source;
    definition *definitions; /* one for each statement */
    int depth;
    bool has_rounded_digits; /* some number that was evaluated is typed as a rounded one */
    double
        varied_degree; /* the sum of the degrees of the method's parts in a name that is varied */
    /* What some names stand for in the expression at hand. */
    bool in_angle;        /* pi is z */
    bool in_program;      /* h is z */
    bool in_root_letters; /* any usual letter for a root is w */
    const fmpq *index;    /* if not NULL, the value of the letter that counts steps */
    char index_letter;    /* '\0' until one is met */
} evaluator;

void evaluator_init(evaluator *e, document *source, number_field *numbers, fault *why);
void evaluator_clear(evaluator *e);

/* Gives a defined name another value, before anything is evaluated. */
void evaluator_replace(evaluator *e, statement *defined, const fmpq_t value);

/* Adds a part of the method to `varied_degree`. Entries count themselves. */
void evaluator_count_varied(evaluator *e, const quantity *value);

bool evaluate(quantity *value, evaluator *e, const expression *tree);
bool evaluate_statement(quantity *value, evaluator *e, statement *defined);

/* Each fills in an entry that starts as {0}, and fails unless the value is a number. */
bool evaluate_entry(entry *number, evaluator *e, const expression *tree);
bool evaluate_cell(entry *number, evaluator *e, span tokens, const list_cell *chosen);
bool evaluate_defined(entry *number, evaluator *e, statement *defined);

#endif
