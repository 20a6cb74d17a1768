/* Turns the options of `solve` into the arguments of the host (runtime/host/host_run.h). */
#ifndef CLI_SOLVE_SETTINGS_H
#define CLI_SOLVE_SETTINGS_H

#include "cli/arguments.h"
#include "model/model.h"

/* What bears on the choice of a scheme. */
typedef struct {
    double accuracy, span;
    bool is_backwards;
} solve_demands;

bool solve_settings(string_list *words, solve_demands *demands, const arguments *given,
                    const model *m, const real_type *real, fault *why);

#endif
