// The nodes of the small layout, for a model with a history.

static void fit_trial(const void *work, polynomial *of)
{
    const step_work *w = work;
    for (size_t k = 0; k < KEPT; k++) {
        const size_t i = KEPT_STATES[k].state;
        polynomial own = {.first = w->y[i]};
        for (int j = 0; j < CONDITIONS; j++) {
            const smith_real datum =
                j < KNOWN ? smith_lane(&w->k[i], j) : smith_lane(&w->z[i], j - KNOWN);
            SMITH_UNROLL
            for (int degree = 0; degree < DEGREE; degree++)
                own.c[degree] += DENSE[j].coefficient[degree] * datum;
        }
        of[k] = own;
    }
}

static void read_past_at_nodes(step_work *w)
{
    history *h = w->system.history;
    follow_trial(h);
    for (int l = 0; l < SMITH_LANES; l++) {
        if (l < UNKNOWNS) { /* the idle lanes repeat the last, and so stay finite */
            for (size_t i = 0; i < STATES; i++)
                h->values[i] = smith_lane(&w->u[i], l);
            read_pasts(h, smith_lane(&w->times, l), true);
        }
        for (size_t j = STATES; j < VALUES; j++)
            smith_lanes(&w->values[j])[l] = h->values[j];
    }
}

/* F from u, into the residual. */
static smith_status evaluate_nodes(step_work *w)
{
    if (!w->has_past_values)
        read_past_at_nodes(w);
    w->has_past_values = !w->system.history->reads_trial;
    memcpy(w->values, w->u, sizeof w->u);
    rates_in_lanes(w->system.parameters, w->system.held, w->times, w->values, w->residual);
    return SMITH_OK;
}
