/* The statements that give variables their types and their values. */
#ifndef KPP_ASSIGNMENTS_H
#define KPP_ASSIGNMENTS_H

#include "kpp/expression.h"

bool is_assignment(scanner in);
bool assignment_follow(evaluator *e, scanner *in);

/* A variable that is not a number or a row of numbers is noted, and refused only if it is used. */
bool is_declaration(scanner in);
bool declaration_follow(evaluator *e, scanner *in);

#endif
