m4_dnl The public functions of an explicit Chebyshev stepper.
m4_dnl   T_NAME

/* ---- The workspace ---- */

enum { VECTORS = 6 };

#define WORKSPACE_BYTES(size) \
    (2 * (size_t)ALIGNMENT + sizeof(step_work) + \
     (VECTORS * PADDED(size) + 3 * (size_t)MARGINS) * sizeof(smith_real))

static void *aligned_up(void *address)
{
    return (unsigned char *)address + (ALIGNMENT - (uintptr_t)address % ALIGNMENT) % ALIGNMENT;
}

/* Leaves y as it is, but for its padding. */
static step_work *lay_out(smith_stepper *s, void *workspace, size_t size, smith_real t)
{
    step_work *w = aligned_up(workspace);
    smith_real *y = aligned_up(w + 1);
    const size_t stride = PADDED(size);
    memset(y + size, 0, (VECTORS * stride - size) * sizeof *y);
    w->vectors = (step_vectors){.chunks = stride / CHUNK, .count = (smith_real)size,
                                .other = y + stride, .other_slope = y + 2 * stride,
                                .probe = y + 3 * stride};
    w->memory = (step_memory){0};
    *s = (smith_stepper){.method = &METHOD, .size = size, .t = t, .y = y, .t_before = t,
                         .slope = y + 4 * stride, .scratch = y + 5 * stride, .work = w};
    return w;
}
m4_ifdef(«T_margin_count», «
_Static_assert(WORKSPACE_BYTES((size_t)STATES) <= T_NAME«»_WORKSPACE_BYTES,
               "the header's bound on the workspace must hold on this target");

smith_status T_name«»_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_real *parameters, smith_real t,
    const smith_real *y)
{
    if (s == NULL || workspace == NULL)
        return SMITH_BAD_ARGUMENT;
    if (bytes < WORKSPACE_BYTES((size_t)STATES))
        return SMITH_SMALL_WORKSPACE;
    step_work *w = lay_out(s, workspace, STATES, t);
    w->parameters = parameters != NULL ? parameters : T_name«»_defaults;
m4_ifdef(«T_event_count», «    s->events = model_events(&w->parameters, w->event_work);
»)m4_ifdef(«T_pulse_count», «    s->pulses = (smith_pulses){pulse_pace, w->parameters};
»)m4_dnl
    if (y != NULL)
        memmove(s->y, y, STATES * sizeof *y);
    else
        T_name«»_start(parameters, t, s->y);
», «
size_t T_name«»_workspace_size(size_t size)
{
    return size < SIZE_MAX / sizeof(smith_real) / (VECTORS + 1) ? WORKSPACE_BYTES(size) : 0;
}

smith_status T_name«»_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system, smith_real t,
    const smith_real *y)
{
    if (s == NULL || workspace == NULL || system == NULL || (y == NULL && system->size > 0))
        return SMITH_BAD_ARGUMENT;
    const size_t needed = T_name«»_workspace_size(system->size);
    if (needed == 0 || system->rhs == NULL || system->mass != NULL)
        return SMITH_BAD_ARGUMENT;
    if (bytes < needed)
        return SMITH_SMALL_WORKSPACE;
    step_work *w = lay_out(s, workspace, system->size, t);
    w->system = *system;
    s->spread = system->reduce != NULL ? &w->system : NULL;
    if (y != NULL) /* one process of several may hold no equation */
        memmove(s->y, y, s->size * sizeof *y);
    w->vectors.count = smith_sum_of_all(s, (smith_real)s->size);
    if (w->vectors.count == 0)
        return SMITH_BAD_ARGUMENT;
»)m4_dnl
    return isfinite(t) && isfinite(norm(s, s->y)) ? SMITH_OK : SMITH_BAD_ARGUMENT;
}
m4_ifdef(«T_fits_lambda», «
smith_status T_name«»_set_lambda(smith_stepper *s, smith_real lambda)
{
    if (s == NULL || s->method != &METHOD || !(lambda <= 0 && isfinite(lambda)))
        return SMITH_BAD_ARGUMENT;
    vectors_of(s)->lambda = lambda;
    return SMITH_OK;
}
»)m4_dnl
