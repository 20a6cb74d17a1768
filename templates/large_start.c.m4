m4_dnl What a large stepper does before it iterates: restarts, data at node 0, and the guess.
m4_dnl   T_expands_start   defined if node 0 needs derivatives of f
m4_dnl   T_takes_mass      defined if there may be a mass matrix
m4_dnl   T_margin_count    defined with a model

/* ---- The start of a step ---- */

static bool is_finite_vector(const smith_stepper *s, const smith_real *x)
{
    bool is_flawed = false;
    for (size_t i = 0; i < s->size; i++)
        is_flawed = is_flawed || !isfinite(x[i]);
    return !smith_any_of_all(s, is_flawed);
}

m4_ifdef(«T_takes_mass», «m4_dnl
static smith_status make_consistent(smith_stepper *s)
{
    enum { MAX_ROUNDS = 16 };
    step_work *w = s->work;
    smith_consistent start = {
        .stepper = s,
        .linear = &w->linear,
        .at = {s->t, NULL, rates_at, nudge_of, s},
        .vectors = {smith_lanes(w->r[0]), smith_lanes(w->r[1]), smith_lanes(w->u[0]),
                    smith_lanes(w->z[0]), smith_lanes(w->point), smith_lanes(w->y_end)},
        .shift = w->start_shift,
    };
    /* The algebraic unknowns may move to other branches of a model, and must be found again. */
    for (int rounds = 0; rounds < MAX_ROUNDS; rounds++) {
        const smith_status status = smith_start_consistently(&start);
        w->start_shift = start.shift;
        w->is_singular = start.is_singular;
        if (status != SMITH_OK || !smith_has_left_branch(s))
            return status;
m4_ifdef(«T_margin_count», «        hold_model(s, w->system.data);
»)m4_dnl
    }
    return SMITH_INCONSISTENT;
}

»)m4_dnl
static smith_status restart_steps(smith_stepper *s)
{
    step_work *w = s->work;
    if (!is_finite_vector(s, s->y) || !isfinite(s->t))
        return SMITH_BAD_ARGUMENT;
    /* After an event the old Jacobian may be far off, and Newton's method slow to show it. */
    w->has_past = w->has_jacobian = false;
    w->factored_step = 0;
m4_ifdef(«T_margin_count», «    hold_model(s, w->system.data);
»)m4_dnl
    smith_status status = rates_at(s, s->t, s->y, s->slope);
m4_ifdef(«T_takes_mass», «m4_dnl
    if (status == SMITH_OK && has_mass(w))
        status = make_consistent(s);
»)m4_dnl
    for (size_t b = 0; b < w->blocks; b++)
        w->peak[b] = larger_size(w->peak[b], w->y[b]);
    return status != SMITH_OK || is_finite_vector(s, s->slope) ? status : SMITH_NOT_FINITE;
}

/* k from the equation itself: each coefficient of f gives the next of u. */
static smith_status expand_start(smith_stepper *s)
{
    step_work *w = s->work;
    smith_status status = w->has_past ? rates_at(s, s->t, s->y, s->slope) : SMITH_OK;
    for (size_t b = 0; b < w->blocks; b++)
        w->k[0][b] = smith_vscale(w->h, w->slope[b]);
m4_ifdef(«T_expands_start», «m4_dnl
    for (int terms = 2; status == SMITH_OK && terms <= KNOWN; terms++) {
        for (size_t i = 0; i < s->size; i++) {
            w->series_y[0][i] = (smith_series){terms, {s->y[i]}};
            for (int j = 1; j < terms; j++)
                w->series_y[0][i].c[j] = smith_lanes(w->k[j - 1])[i];
        }
        status = smith_status_of_all(s, call_series(w, 0, (smith_series){terms, {s->t, w->h}}));
        s->statistics.evaluations++;
        for (size_t i = 0; i < s->size; i++)
            smith_lanes(w->k[terms - 1])[i] =
                w->h * w->series_f[0][i].c[terms - 1] / (smith_real)terms;
    }
»)m4_dnl
    return status;
}

/* k from the last step's polynomial, which unlike the equation does not magnify stiff errors. */
SMITH_INLINE void carry_start(const step_work *w, size_t b, smith_real ratio, smith_block *k)
{
    smith_block z[WIDEST], taken_k[WIDEST];
    smith_real power = 1;
    load(z, w->taken_z, UNKNOWNS, b);
    load(taken_k, w->taken_k, KNOWN, b);
    EACH_BELOW (j, CARRIED_TERMS) {
        power *= ratio;
        k[j] = smith_vscale(
            power, add_output(output_of(ENDING, j, z, UNKNOWNS), ENDING_KNOWN, j, taken_k, KNOWN));
    }
    EACH_BELOW (j, KEPT_TERMS)
        w->k[j][b] = k[j];
}

static void guess_unknowns(void *work, int piece)
{
    const step_work *w = work;
    const smith_real ratio = w->has_past ? w->h / w->taken_step : 0;
    EACH_BLOCK (b, w, piece) {
        smith_block k[WIDEST];
        fetch_ahead(w, w->u, UNKNOWNS, b);
        if (CARRIES_START && w->has_past) {
            carry_start(w, b, ratio, k);
        } else {
            EACH_BELOW (j, CARRIED_TERMS)
                k[j] = j < KNOWN ? w->k[j][b] : smith_vsplat(0);
        }
        EACH_BELOW (j, UNKNOWNS)
            store_unknown(w, j, b,
                          w->extrapolates ? output_of(MONOMIAL, j, k, GUESS_TERMS)
                                          : smith_vsplat(0));
    }
}
