/* Where a table can be read in several ways, its order conditions choose among them. */
#ifndef NOTATION_READINGS_H
#define NOTATION_READINGS_H

#include "method/method.h"
#include "notation/draft.h"

typedef struct {
    tableau table;
    tableau explicit_table; /* empty, unless the blocks of `table` were a pair side by side */
    char *remark;           /* what sets this reading apart; NULL for the plain one */
    slong score;
} reading;

/* Starts as {0}, with the method set. */
typedef struct {
    method *m;
    reading best, rival; /* the rival is as likely and as good, and is not the same */
    fault first_fault;
} contest_of_readings;

typedef enum {
    READING_LIKELY,  /* as likely as any before it */
    READING_UNLIKELY /* it must be clearly better than those before it */
} likelihood;

/* Enters a reading, and consumes its draft. The remark may be NULL. */
void readings_enter(contest_of_readings *c, draft *d, likelihood odds, const char *remark);

/* Notes why a reading could not even be drafted. */
void readings_exclude(contest_of_readings *c, const fault *why);

/* Enters the best so far again, with its two blocks taken for the halves of an IMEX pair. */
void readings_try_pair(contest_of_readings *c);

/* Hands over the best, and notes in the method what was assumed. It fails if no reading fits, or if
 * two fit equally. */
bool readings_decide(tableau *table, contest_of_readings *c, fault *why);

#endif
