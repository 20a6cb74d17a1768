/* Turns --sweep into arguments of the host (runtime/host/host_sweep.h). */
#ifndef CLI_SOLVE_SWEEP_H
#define CLI_SOLVE_SWEEP_H

#include "cli/arguments.h"
#include "model/model.h"

/* Adds nothing if the option was not given. */
bool solve_sweep(string_list *words, const arguments *given, const model *m, const real_type *real,
                 fault *why);

/* Adds the names of the swept columns, from the words that solve_sweep added. */
void solve_sweep_columns(string_list *columns, const string_list *words);

#endif
