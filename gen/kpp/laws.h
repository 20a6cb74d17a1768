/* What KPP supplies to every mechanism: its rate laws, and its daily cycle of sunlight. */
#ifndef KPP_LAWS_H
#define KPP_LAWS_H

#include "kpp/code.h"
#include "model/graph.h"

/* The laws, as Fortran functions. Their positions name no file. */
void laws_split(code_lines *lines);

/* `setting` is a parameter: a value of 0 or more holds, and a negative one lets the sun follow t.
 */
term laws_sunlight(graph *g, term setting);

#endif
