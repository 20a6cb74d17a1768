m4_dnl The public function of a collocation stepper specialised to a model.
m4_dnl   T_name, T_NAME

_Static_assert(sizeof(step_work) + WORK_ALIGNMENT <= T_NAME«»_WORKSPACE_BYTES,
               "the header's bound on the workspace must hold on this target");

smith_status T_name«»_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_real *parameters, smith_real t,
    const smith_real *y)
{
    if (s == NULL || workspace == NULL)
        return SMITH_BAD_ARGUMENT;
    if (bytes < sizeof(step_work) + WORK_ALIGNMENT)
        return SMITH_SMALL_WORKSPACE;
    step_work *w = (step_work *)(void *)aligned_up(workspace);
    start_work(s, w, STATES, t);
    w->parameters = parameters != NULL ? parameters : T_name«»_defaults;
m4_ifdef(«T_event_count», «    s->events = model_events(&w->parameters, w->event_work);
»)m4_ifdef(«T_pulse_count», «    s->pulses = (smith_pulses){pulse_pace, w->parameters};
»)m4_dnl
    if (y != NULL)
        memmove(s->y, y, STATES * sizeof *y);
    else
        T_name«»_start(parameters, t, s->y);
    return is_finite_state(s) ? SMITH_OK : SMITH_BAD_ARGUMENT;
}
