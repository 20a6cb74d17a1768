/* Follows a mechanism's code, statement by statement, into its procedures and modules. Only
 * plain assignments have any effect. What could change them is refused, and the rest is skipped. */
#ifndef KPP_PROGRAM_H
#define KPP_PROGRAM_H

#include "kpp/expression.h"

typedef struct {
    evaluator evaluator; /* first, so that its calls of functions find their way back */
    code_lines laws, *modules;
    size_t module_count;
    name_table used; /* the modules that have been named */
} code_program;

void program_init(code_program *p, model *m, const mechanism *k, const parameter_plan *plan,
                  fault *why);
void program_clear(code_program *p);

/* Follows all the inline code of a kind. */
bool program_follow(code_program *p, inline_kind kind);

/* Warns of the inline code that has played no part. */
void program_warn_of_unused(const code_program *p);

#endif
