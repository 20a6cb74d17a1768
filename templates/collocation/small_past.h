// The nodes of the small layout, for a model with a history.

#include "templates/collocation/small_series.h"

static void fit_trial(const void *work, polynomial *of)
{
    const step_work *w = work;
    for (size_t k = 0; k < KEPT; k++) {
        of[k].first = w->y[KEPT_STATES[k].state];
        find_series(w, KEPT_STATES[k].state, of[k].c);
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
