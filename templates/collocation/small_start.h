// A consistent start in the small layout.

#ifdef T_starts_sparsely
/* Dense matrices would cost more than the run, so the step's own factors serve as a smith_linear.
 */
static smith_status start_rates(void *stepper, smith_real t, const smith_real *y, smith_real *f)
{
    return evaluate(stepper, t, y, f);
}

static smith_status start_linearise(void *stepper, const smith_point *at)
{
    step_work *w = ((smith_stepper *)stepper)->work;
    memcpy(w->point, at->y, sizeof w->point);
    const smith_status status = evaluate_jacobian(stepper, at->t);
    return scale_jacobian(w, 1) ? status : SMITH_SINGULAR;
}

static smith_status start_factor(void *stepper, size_t slot, smith_real re, smith_real im)
{
    (void)slot;
    return factor_shifted(stepper, smith_cconstant(re, im)) ? SMITH_OK : SMITH_SINGULAR;
}

static smith_status start_solve(void *stepper, size_t slot, smith_real *re, smith_real *im)
{
    step_work *w = ((smith_stepper *)stepper)->work;
    (void)slot;
    EACH_STATE (i, w)
        w->residual[i] = rearranged(smith_cconstant(re[i], im[i]));
    solve_shifted(w);
    EACH_STATE (i, w) {
        const smith_block x = rearranged(w->residual[i]);
        re[i] = smith_lane(&x, 0);
        im[i] = smith_lane(&x, 1);
    }
    return SMITH_OK;
}

static void start_times_mass(void *stepper, const smith_real *x, smith_real *product)
{
    const step_work *w = ((smith_stepper *)stepper)->work;
    memset(product, 0, SIZE(w) * sizeof *product);
    for (size_t e = 0; e < MASS_ENTRIES(w); e++)
        product[MASS_ROW(w, e)] += MASS(w)[e] * x[MASS_COLUMN(w, e)];
}

static smith_status start_consistently(smith_stepper *s)
{
    static const smith_linear_method BY_FACTORS = {start_linearise, start_factor, start_solve,
                                                   start_times_mass, NULL};
    step_work *w = s->work;
    const smith_linear linear = {.method = &BY_FACTORS, .work = s, .size = STATES, .slots = 1};
    smith_consistent start = {.stepper = s,
                              .linear = &linear,
                              .at = {s->t, NULL, start_rates, NULL, s},
                              .shift = w->start_shift};
    /* A block has at least four lanes, so two idle arrays give the room that this needs. */
    for (size_t k = 0; k < SMITH_CONSISTENT_VECTORS; k++)
        start.vectors[k] = smith_lanes(k % 2 == 0 ? w->u : w->slopes) + k / 2 * STATES;
    mass_entries(w->system.parameters, w->mass);
    const smith_status status = smith_start_consistently(&start);
    w->start_shift = start.shift;
    return status;
}
#else
static smith_status start_consistently(smith_stepper *s)
{
    step_work *w = s->work;
    /* A block has at least four lanes, so two idle arrays give the room that this needs. */
    return make_consistent(s, smith_lanes(w->dense), smith_lanes(w->u));
}
#endif
