m4_dnl Between solve_report.c and the main program: what a scheme for eps u' + a u = f adds.

static smith_status print_finite_row(solve_run *run, smith_real t, const smith_real *y)
{
    return isfinite(*y) ? print_row(run, t, y) : SMITH_NOT_FINITE;
}

static int warn_and_finish(const solve_run *run, const smith_stepper *s, smith_status status,
                           smith_real t)
{
    char digits[REAL_TEXT];
    smith_real undamped;
    fflush(stdout);
    if (model_met_undamped(s, &undamped))
        fprintf(stderr, "stepsmith: warning: %s at t = %s, which voids the stability guarantee\n",
                run->end > run->start ? "a <= 0" : "a >= 0 on a run backwards",
                shortest(digits, undamped));
    return finish(run, s, status, t);
}

#define print_row print_finite_row
#define finish warn_and_finish
