// The data at node 0. A layout has defined:
//
//   layout_known(w, i, j)              the place of k_j for state i
//   layout_start(s, step, is_carried)  sets k from the last step, or else k_0 from the slope

/* ---- The start of a step ---- */

#ifdef T_expands_start
/* Each Taylor coefficient of f gives the next of u. */
static smith_status expand_further(smith_stepper *s, smith_real h)
{
    step_work *w = s->work;
    const series_room *room = w->system.rooms;
    smith_status status = SMITH_OK;
    for (int terms = 2; status == SMITH_OK && terms <= KNOWN; terms++) {
        for (size_t i = 0; i < SIZE(w); i++) {
            room->y[i] = (smith_series){terms, {s->y[i]}};
            for (int j = 1; j < terms; j++)
                room->y[i].c[j] = *layout_known(w, i, j - 1);
        }
        s->statistics.evaluations++;
        status =
            smith_status_of_all(s, system_series(&w->system, 0, (smith_series){terms, {s->t, h}}));
        for (size_t i = 0; i < SIZE(w); i++)
            *layout_known(w, i, terms - 1) = h * room->f[i].c[terms - 1] / (smith_real)terms;
    }
    return status;
}
#endif

/* k comes from the last step's polynomial where it can, since unlike the equation that does not
 * magnify stiff errors. */
SMITH_INLINE smith_status start_step(smith_stepper *s, const step_request *step)
{
    const bool has_past = ((const step_work *)s->work)->memory.has_past;
    const smith_status status = has_past && !CARRIES_START
                                    ? smith_status_of_all(s, evaluate(s, s->t, s->y, s->slope))
                                    : SMITH_OK;
    layout_start(s, step, has_past && CARRIES_START);
#ifdef T_expands_start
    if (status == SMITH_OK && !(has_past && CARRIES_START))
        return expand_further(s, step->h);
#endif
    return status;
}
