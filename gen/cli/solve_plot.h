/* Runs a program of `solve`, and draws its rows if --plot asks for that. */
#ifndef CLI_SOLVE_PLOT_H
#define CLI_SOLVE_PLOT_H

#include "cli/program.h"

typedef struct {
    const string_list *columns; /* of the rows; what --plot-x and --plot-y may name */
    size_t first_state, states;
    /* The program takes "at TIME..." after these words, so the curves can be made smooth. */
    bool can_sample;
} plot_source;

/* Bad options are refused before anything is run. */
exit_code solve_and_plot(const stepper_job *job, const string_list *words, const arguments *given,
                         plot_source source, fault *why);

#endif
