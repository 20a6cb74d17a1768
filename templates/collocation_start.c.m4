m4_dnl What a collocation stepper does before it iterates: restarts, data at node 0, and the guess.
m4_dnl   T_expands_start   defined if node 0 needs derivatives of f
m4_dnl   T_takes_mass      defined if there may be a mass matrix

/* ---- The start of a step ---- */

static bool is_finite_state(const smith_stepper *s)
{
    for (size_t i = 0; i < s->size; i++)
        if (!isfinite(s->y[i]))
            return false;
    return isfinite(s->t);
}

m4_ifdef(«T_takes_mass», «m4_dnl
static smith_status evaluate_start(void *stepper, const smith_real *y, smith_real *f,
                                   smith_real *matrix)
{
    smith_stepper *s = stepper;
    step_work *w = s->work;
    smith_status status = system_point(w, s->t, y, f);
    s->statistics.evaluations++;
    if (status != SMITH_OK || matrix == NULL)
        return status;
    memcpy(w->point, y, SIZE(w) * sizeof *y);
    status = system_jacobian(w, s->t, &s->statistics);
    s->statistics.jacobians++;
    EACH_ENTRY (e, w) /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): the size is not 0 */
        matrix[ENTRY_ROW(w, e) * SIZE(w) + ENTRY_COLUMN(w, e)] = w->jacobian[e];
    return status;
}

/* A block has at least four lanes, so two idle arrays give the room that this needs. */
static smith_status solve_algebraic(smith_stepper *s)
{
    step_work *w = s->work;
    const smith_algebraic start = {SIZE(w), evaluate_start, s, smith_lanes(w->dense),
                                   smith_lanes(w->u)};
    memset(start.matrices, 0, SIZE(w) * SIZE(w) * sizeof *start.matrices);
    for (size_t e = 0; e < MASS_ENTRIES(w); e++)
        start.matrices[MASS_ROW(w, e) * SIZE(w) + MASS_COLUMN(w, e)] = MASS(w, e);
    return smith_make_consistent(&start, w->y, w->slope);
}

/* The algebraic unknowns may move to other branches, and must then be found again. */
static smith_status make_consistent(smith_stepper *s)
{
    enum { MAX_ROUNDS = 16 };
    for (int rounds = 0; rounds < MAX_ROUNDS; rounds++) {
        const smith_status status = solve_algebraic(s);
        if (status != SMITH_OK || !smith_has_left_branch(s))
            return status;
        system_hold(s);
    }
    return SMITH_INCONSISTENT;
}

»)m4_dnl
static smith_status restart_steps(smith_stepper *s)
{
    step_work *w = s->work;
    if (!is_finite_state(s))
        return SMITH_BAD_ARGUMENT;
    w->memory.unit = 0;
    memset(w->z, 0, SIZE(w) * sizeof *w->z);
    system_hold(s);
    smith_status status = system_point(w, s->t, w->y, w->slope);
    s->statistics.evaluations++;
m4_ifdef(«T_takes_mass», «m4_dnl
    if (status == SMITH_OK && HAS_MASS(w))
        status = make_consistent(s);
»)m4_dnl
    for (size_t i = 0; status == SMITH_OK && i < SIZE(w); i++) {
        w->peak[i] = smith_larger(w->peak[i], fabs(w->y[i]));
        if (!isfinite(w->slope[i]))
            status = SMITH_NOT_FINITE;
    }
    return status;
}

/* k from the equation itself: each coefficient of f gives the next of u. */
static smith_status expand_start(smith_stepper *s, smith_real h)
{
    step_work *w = s->work;
    smith_status status = SMITH_OK;
    if (w->memory.unit != 0) {
        status = system_point(w, s->t, w->y, w->slope);
        s->statistics.evaluations++;
    }
    EACH_STATE (i, w) {
        w->k[i] = smith_vsplat(0);
        smith_lanes(&w->k[i])[0] = h * w->slope[i];
    }
m4_ifdef(«T_expands_start», «m4_dnl
    for (int terms = 2; status == SMITH_OK && terms <= KNOWN; terms++) {
        EACH_STATE (i, w) {
            w->series_y[i] = (smith_series){terms, {w->y[i]}};
            for (int j = 1; j < terms; j++)
                w->series_y[i].c[j] = smith_lane(&w->k[i], j - 1);
        }
        status = system_series(w, (smith_series){terms, {s->t, h}});
        s->statistics.evaluations++;
        EACH_STATE (i, w)
            smith_lanes(&w->k[i])[terms - 1] = h * w->series_f[i].c[terms - 1] / (smith_real)terms;
    }
»)m4_dnl
    return status;
}

/* k from the last step's polynomial, which unlike the equation does not magnify stiff errors. */
static void carry_start(step_work *w, smith_real h)
{
    const smith_real ratio = h / w->memory.unit;
    smith_row powers = {{ratio}};
    SMITH_UNROLL for (int l = 1; l < SMITH_LANES; l++)
        powers.lane[l] = l < CARRIED_TERMS ? powers.lane[l - 1] * ratio : 0;
    EACH_STATE (i, w)
        w->k[i] = smith_vtimes(w->ending[i], smith_vload(&powers));
}

static void guess_unknowns(step_work *w, bool extrapolate)
{
    EACH_STATE (i, w) {
        w->z[i] = extrapolate ? smith_vapply(MONOMIAL, GUESS_TERMS, &w->k[i]) : smith_vsplat(0);
        w->u[i] = smith_voffset(w->y[i], w->z[i]);
    }
}
