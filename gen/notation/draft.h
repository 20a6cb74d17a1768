/* The one form to which every layout brings a table: its entries, each with its place. */
#ifndef NOTATION_DRAFT_H
#define NOTATION_DRAFT_H

#include "method/tableau.h"

/* Rows of weights, and the column of nodes, before the table's size is known. */
enum { DRAFT_WEIGHTS = -1, DRAFT_EMBEDDED = -2, DRAFT_NODE = -1 };

typedef struct {
    slong row, block, column;
    const entry *value; /* it must outlive the draft */
} placed_entry;

/* Starts as {0}, with the form and the stages set. */
typedef struct {
    tableau_form form;
    slong stages;
    placed_entry *entries;
    size_t count;
    bool has_differences; /* the layout's word for the embedded row says so */
    position at;
} draft;

void draft_place(draft *d, slong row, slong block, slong column, const entry *value);

/* Places one block of a tableau and its nodes, with `shift` empty stages before its own. */
void draft_place_block(draft *d, const tableau *t, slong block, slong shift);

/* Entries left out are 0, and nodes left out are their rows' sums. An embedded row that is one
 * longer than the table weighs f at the result, which becomes a last stage. The draft is consumed,
 * and the tableau needs tableau_clear whether or not this succeeds. */
bool draft_finish(tableau *t, draft *d, slong bits, fault *why);

#endif
