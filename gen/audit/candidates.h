/* Changes to one or two entries of a row that satisfy the first conditions to involve them. */
#ifndef AUDIT_CANDIDATES_H
#define AUDIT_CANDIDATES_H

#include "audit/weights.h"

typedef struct {
    slong row, column;
    arb_struct value;
} change;

typedef struct {
    slong count;
    change changes[2];
} candidate;

/* Starts as {0}. */
typedef struct {
    candidate *items;
    size_t count;
} candidate_list;

void candidate_list_add(candidate_list *list, const change *first, const change *second);
void candidate_list_clear(candidate_list *list);
bool candidate_list_has(const candidate_list *list, const candidate *c);

/* Whether its values are at most so many bits vaguer than the table's. A vaguer one would pass
 * conditions by its vagueness alone. */
bool candidate_is_sharp(const candidate *c, const ball_table *table, slong blur_bits);

/* Adds the candidates that change that many entries. They keep a table explicit or diagonally
 * implicit. If `by_trees` they solve the method's order conditions, and otherwise the row's own. */
void candidates_for_row(candidate_list *list, ball_table *table, slong row, slong entries,
                        bool by_trees);

/* Exchanges the candidate's values with the table's; a second call undoes that. */
void candidate_swap(candidate *c, ball_table *table);

#endif
