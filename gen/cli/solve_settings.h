/* Turns the options of `solve` into the arguments of the compiled program (solve_common.c.m4). */
#ifndef CLI_SOLVE_SETTINGS_H
#define CLI_SOLVE_SETTINGS_H

#include "cli/arguments.h"
#include "model/model.h"

/* Also gives the accuracy asked for, which guides the choice of a scheme. */
bool solve_settings(string_list *words, double *accuracy, const arguments *given, const model *m,
                    const real_type *real, fault *why);

#endif
