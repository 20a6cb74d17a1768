m4_dnl The main program of `solve` for a delay stepper.
m4_dnl   T_kernel_marks, T_mark_count   lengths that put the model's switches on the grid
m4_dnl   T_needed_marks      how many of them, at the front, are for the history and the kernels
m4_dnl   T_marks_are_known   false if those have a switch for which there is no such length

enum { MARKS = T_mark_count, NEEDED_MARKS = T_needed_marks };

static void find_marks(const smith_real *p, smith_real t, smith_real *out)
{
    (void)p, (void)t, (void)out;
T_kernel_marks}

/* Makes the step divide a length too, unless it would then have to be shorter than `least`. The
 * length is a difference of times, and has their rounding. */
static bool fit_length(delay_plan *plan, smith_real length, smith_real least)
{
    const smith_real slack = 4 * SMITH_EPSILON * (fabs(length) + fabs(plan->run->start));
    if (!(fabs(length) > slack) || !isfinite(length))
        return true;
    if (!isfinite(plan->unit)) {
        plan->unit = fabs(length) >= least ? fabs(length) : plan->unit;
        return isfinite(plan->unit);
    }
    const smith_real parts = smith_delay_fraction(fabs(length) / plan->unit, slack / plan->unit);
    if (parts == 0 || (parts > 1 && plan->unit / parts < least))
        return false;
    plan->unit /= parts;
    return true;
}

/* Switches in the equations are fitted only if the unit stays at `least` or more. */
static bool fit_switches(delay_plan *plan, smith_real limit, smith_real least)
{
    static smith_real marks[MARKS + 1];
    const smith_real span = plan->end - plan->run->start;
    bool fits = T_marks_are_known;
    find_marks(plan->run->parameters, plan->run->start, marks);
    for (int i = 0; fits && i < MARKS; i++) {
        if (i < NEEDED_MARKS)
            fits = fit_length(plan, marks[i], 2 * limit);
        else if (fabs(marks[i]) <= span)
            fit_length(plan, marks[i], least);
    }
    return fits || refuse("the history or a kernel switches (by heav, abs, if or the like) at a "
                          "time that no grid fits, which would deceive the error estimate; make "
                          "it switch at a simple fraction of the lags, or give --step");
}

static bool search_from(verdict *v, delay_plan *plan, smith_real first, smith_real limit)
{
    char digits[REAL_TEXT];
    const smith_real span = plan->end - plan->run->start, bound = plan->run->options.max_step;
    fit_length(plan, span, smith_larger(2 * first, 16 * limit));
    plan->unit = isfinite(plan->unit) ? plan->unit : smith_larger(span, 2 * first);
    first = fit_step(plan, first, limit);
    const smith_real slack = 1 + 32 * SMITH_EPSILON;
    if (first * slack < limit || (bound > 0 && first > bound * slack))
        return refuse("a step of at most %s, as %s, takes more steps than the limit; raise "
                      "--max-steps",
                      length_text(digits, first < limit ? first : bound),
                      first < limit ? "the lags need" : "--max-step asks");
    return refine(v, plan, unround_step(plan, first, limit), limit);
}

/* False, once it has said why, if the run cannot start. */
static bool choose_step(verdict *v, delay_plan *plan)
{
    enum { MOST_FIRST_STEPS_IN_A_LAG = 1 << 16 };
    const smith_real span = plan->end - plan->run->start, bound = plan->run->options.max_step;
    const smith_real limit = shortest_step(plan);
    smith_real first = span > 0 ? span / FIRST_STEPS : smith_smaller(plan->unit, 1);
    first = smith_larger(first, plan->longest_lag / MOST_FIRST_STEPS_IN_A_LAG);
    first = resolving_step(plan, first, limit);
    first = bound > 0 ? smith_smaller(first, bound) : first;
    /* A switch that needs a very fine grid is fitted only if the run fails without that. */
    delay_plan fine = *plan;
    if (first == 0 || !fit_switches(plan, limit, 16 * limit))
        return false;
    const bool has_finer = fit_switches(&fine, limit, 2 * limit) && fine.unit < plan->unit;
    if (!search_from(v, plan, first, limit))
        return false;
    if (!has_finer || v->status != SMITH_TOO_MANY_STEPS || v->switch_ratio <= 1)
        return true;
    *plan = fine;
    return search_from(v, plan, first, limit);
}

static smith_status print_row(solve_run *run, smith_real t, const smith_real *y)
{
    static smith_real aux[MODEL_AUXILIARIES + 1];
    model_aux(run->parameters, t, y, aux);
    return print_values(run, t, y, aux);
}

static smith_status print_rows(solve_run *run, smith_delay *stepper, long most)
{
    static smith_real y[MODEL_VALUES];
    smith_status status = SMITH_OK;
    for (long row = 0; status == SMITH_OK && row < most; row++) {
        smith_real t = run->start;
        if (rows_follow_steps(run) ? (size_t)row > stepper->steps : !next_row_time(run, &t))
            break;
        if (rows_follow_steps(run) && row > 0) {
            status = smith_delay_step(stepper);
            t = smith_smaller(stepper->t, run->end);
        }
        if (status == SMITH_OK && (status = smith_delay_sample(stepper, t, y)) == SMITH_OK)
            status = print_row(run, t, y);
    }
    return status;
}

static smith_status print_good_rows(solve_run *run, smith_delay *stepper, const verdict *v)
{
    if (v->good_rows > KEPT_ROWS)
        return print_rows(run, stepper, v->good_rows);
    smith_status status = SMITH_OK;
    for (long row = 0; status == SMITH_OK && row < v->good_rows; row++)
        status = print_row(run, kept_rows[row][0], kept_rows[row] + 1);
    return status;
}

static void report_work(const verdict *v, const smith_statistics *count, bool is_fixed)
{
    char digits[REAL_TEXT];
    fprintf(stderr, "T_scheme at step %s: %ld steps, %ld evaluations", length_text(digits, v->step),
            count->steps, count->evaluations);
    if (count->iterations > 0)
        fprintf(stderr, ", %ld iterations", count->iterations);
    if (count->factorisations > 0)
        fprintf(stderr, " (%ld by Newton's method)", count->factorisations);
    if (count->switches > 0)
        fprintf(stderr, ", %ld switch%s off the grid%s", count->switches,
                count->switches > 1 ? "es" : "",
                is_fixed && T_order > 1 ? " (which spoils the order)" : "");
    if (!is_fixed && v->status == SMITH_OK && v->ratio <= 1)
        fprintf(stderr, "; estimated error %.2g of the tolerance", (double)v->ratio);
    fputc('\n', stderr);
    if (!is_fixed && v->status == SMITH_OK && v->ratio > 1)
        fputs("where a value is far below its largest size, rounding keeps it from the tolerance; "
              "relative to that size, the tolerance is met\n", stderr);
}

static const char *advice_on_verdict(const verdict *v)
{
    static char advice[512];
    if (v->status == SMITH_TOLERANCE_TOO_SMALL)
        return "; loosen it, or choose a wider type with --real, or a lower order";
    if (v->status == SMITH_UNSTABLE)
        return "; the model is too stiff for explicit Euler within the limit of --max-steps";
    if (v->status != SMITH_TOO_MANY_STEPS)
        return "; shorter steps did not help";
    snprintf(advice, sizeof advice,
             "; the error estimate of %.63s at t = %g is %.3g times the tolerance%s, and no step "
             "that was tried would do; loosen --rtol or --atol, or raise --max-steps",
             v->worst_value < MODEL_STATES ? COLUMN_NAMES[1 + v->worst_value] : "a past value",
             (double)v->worst_time, (double)v->ratio,
             v->switch_ratio > 1 ? " since the model switches between points of the grid (a --step "
                                   "that divides the times of switching would avoid that)" : "");
    return advice;
}

/* After a search that failed, only the rows that met the tolerance are printed. */
static int print_run(const delay_plan *plan, const verdict *v, smith_delay *stepper)
{
    const bool is_fixed = plan->run->options.step > 0;
    if (stepper->y != NULL)
        report_start(plan->run, stepper->y);
    print_header();
    const smith_status status = is_fixed ? print_rows(plan->run, stepper, LONG_MAX)
                                         : print_good_rows(plan->run, stepper, v);
    if (!flush_rows())
        return EXIT_BAD_INPUT;
    report_work(v, is_fixed ? &stepper->statistics : &v->statistics, is_fixed);
    if (v->status != SMITH_OK)
        return conclude(plan->run, v->status, v->good_until, advice_on_verdict(v));
    return conclude(plan->run, status, stepper->t,
                    status == SMITH_UNSTABLE ? advice_on_instability(plan, stepper)
                                             : "; try a shorter --step, or none");
}

int main(int count, char **arguments)
{
    static solve_run run;
    static delay_plan plan;
    if (!read_arguments(&run, count, arguments) || !make_plan(&plan, &run))
        return EXIT_BAD_INPUT;
    verdict v = {.step = run.options.step};
    if (!(v.step > 0 ? step_divides_lags(&plan, v.step) : choose_step(&v, &plan)))
        return EXIT_BAD_INPUT;
    delay_attempt attempt;
    const smith_status status = begin(&attempt, &plan, v.step);
    int code = EXIT_BAD_INPUT;
    if (status == SMITH_OK || status == v.status)
        code = print_run(&plan, &v, &attempt.run);
    else
        refuse_start(&plan, &attempt.run, status);
    free(attempt.workspace);
    return code;
}
