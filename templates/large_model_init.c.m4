m4_dnl The public function of a large stepper specialised to a model.
m4_dnl   T_name, T_NAME
m4_dnl   T_solver          dense, banded or sparse
m4_dnl   T_solver_reason   why, as a sentence
m4_dnl   T_fill            defined for the sparse solver

/* T_solver_reason */
static smith_status start_solver(smith_linear *linear, void *workspace, size_t bytes,
                                 model_work *model)
{
    const smith_pattern pattern = {
        .layout = SMITH_ROWS,
        .size = STATES + LINKS,
        .starts = ENTRY_STARTS,
        .columns = ENTRY_COLUMNS,
        .jacobian = call_model_jacobian,
        .data = model,
        .zeroes_once = true,
m4_ifdef(«T_kernel_mass», «        .mass = model->mass,
»)m4_ifdef(«T_places», «        .places = PLACES,
»)m4_dnl
        .links = LINKS,
    };
    return smith_«»T_solver«»_init(linear, workspace, bytes, &pattern, SHIFTS«»m4_ifdef(«T_fill», «, T_fill»));
}

smith_status T_name«»_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_real *parameters, smith_real t,
    const smith_real *y)
{
    if (s == NULL || workspace == NULL)
        return SMITH_BAD_ARGUMENT;
    if (bytes < T_NAME«»_WORKSPACE_BYTES)
        return SMITH_SMALL_WORKSPACE;
    smith_arena arena = smith_arena_in(workspace);
    model_work *model = smith_take(&arena, 1, 1, sizeof *model);
    step_work *w = lay_out(&arena, STATES);
    smith_linear linear;
    const smith_status status =
        start_solver(&linear, arena.start + arena.used, bytes - smith_arena_size(&arena), model);
    if (status != SMITH_OK)
        return status;
    const smith_system system = {.size = STATES, .rhs = call_model, .data = model«»m4_ifdef(«T_kernel_series», «,
                                 .series = call_model_series»)};
    start_work(s, w, &system, &linear, t);
    model->parameters = parameters != NULL ? parameters : T_name«»_defaults;
m4_ifdef(«T_event_count», «    s->events = model_events(&model->parameters, model->event_work);
»)m4_ifdef(«T_pulse_count», «    s->pulses = (smith_pulses){pulse_pace, model->parameters};
»)m4_dnl
    if (y != NULL)
        memmove(s->y, y, STATES * sizeof *y);
    else
        T_name«»_start(parameters, t, s->y);
    return is_finite_vector(s, s->y) && isfinite(t) ? SMITH_OK : SMITH_BAD_ARGUMENT;
}
