/* Reads an expression of a mechanism's code straight into a term of the graph. */
#ifndef KPP_EXPRESSION_H
#define KPP_EXPRESSION_H

#include "kpp/intrinsics.h"
#include "kpp/procedures.h"

typedef struct evaluator {
    variable_store store;
    procedure_table procedures;
    /* Follows a function of the table, from the '(' of its call. */
    code_value (*call)(struct evaluator *e, procedure *function, scanner *in, position at);
    int depth;
    long work;
} evaluator;

/* Charges for one operation. */
bool evaluator_has_room(evaluator *e, position at);

/* Reads as much as forms one expression. */
code_value expression_read(evaluator *e, scanner *in);

/* The whole of a line. */
code_value expression_of_line(evaluator *e, const code_line *line);

/* Reads a variable, an element or a concentration such as C(ind_O3); NULL on a fault. */
variable *expression_variable(evaluator *e, scanner *in);

/* Whether the name is that of KPP's array of concentrations, or of a part of it. */
bool expression_is_concentrations(const evaluator *e, const char *name);

#endif
