// Lays out the workspace, and readies it.

static void lay_out_step(smith_stepper *s, smith_arena *arena, size_t size)
{
    step_work *w = take_work(arena, size);
#ifdef T_solver
    const smith_pattern pattern = model_pattern(w);
    const size_t solver_bytes = solver_size(&pattern);
    void *solver_workspace = smith_take(arena, 1, solver_bytes, 1);
#endif
    if (w == NULL)
        return;
#ifdef T_solver
    w->solver_workspace = solver_workspace;
    w->solver_bytes = solver_bytes;
#endif
    s->work = w;
    s->y = w->y;
    s->slope = w->slope;
    s->scratch = w->scratch;
}

#define CLEAR_PADDING(name, count) \
    memset(w->name + SIZE(w), 0, (PADDED(SIZE(w)) - SIZE(w)) * sizeof(smith_real));

static smith_status reset_step(smith_stepper *s)
{
    step_work *w = s->work;
    VECTORS(CLEAR_PADDING, 0)
    memset(w->carry, 0, SIZE(w) * sizeof *w->carry);
    for (int stage = 0; stage < STAGES; stage++)
        CLEAR_PADDING(u[stage], 0)
#ifdef T_is_explicit
    w->stiffness = 0;
#else
    memset(w->peak, 0, SIZE(w) * sizeof *w->peak);
    memset(w->rounding_floor, 0, SIZE(w) * sizeof *w->rounding_floor);
#endif
#ifdef T_is_large
    return start_solver(s);
#else
    return SMITH_OK;
#endif
}
