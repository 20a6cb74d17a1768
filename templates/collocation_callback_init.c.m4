m4_dnl The public functions of a collocation stepper that callbacks drive.
m4_dnl   T_name, T_needs_series, T_takes_mass

/* Each array is rounded up, so that the next is aligned. */
#define ARRAY_BYTES(type, count) ((sizeof(type) * (count) / WORK_ALIGNMENT + 1) * WORK_ALIGNMENT)
/* NOLINTNEXTLINE(bugprone-macro-parentheses): it continues a sum */
#define ADD_ARRAY_BYTES(type, name, count) +ARRAY_BYTES(type, count)
#define WORKSPACE_BYTES(n) \
    (sizeof(step_work) + 2 * (size_t)WORK_ALIGNMENT STEP_ARRAYS(ADD_ARRAY_BYTES, n))

#define PLACE_ARRAY(type, name, count) \
    w->name = (type *)(void *)next; \
    next += ARRAY_BYTES(type, count);

static step_work *lay_out(void *workspace, size_t n)
{
    step_work *w = (step_work *)(void *)aligned_up(workspace);
    unsigned char *next = aligned_up((unsigned char *)(w + 1));
    STEP_ARRAYS(PLACE_ARRAY, n)
    (void)next;
    return w;
}

size_t T_name«»_workspace_size(size_t size)
{
    /* No array grows faster than the square of the size. */
    if (size == 0 || SIZE_MAX / size / size < WORKSPACE_BYTES((size_t)1))
        return 0;
    return WORKSPACE_BYTES(size);
}

smith_status T_name«»_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system, smith_real t,
    const smith_real *y)
{
    if (s == NULL || workspace == NULL || system == NULL || y == NULL)
        return SMITH_BAD_ARGUMENT;
    const size_t needed = T_name«»_workspace_size(system->size);
    const bool has_f = m4_ifdef(«T_needs_series», «», «system->rhs != NULL || »)system->series != NULL;
    if (needed == 0 || !has_f || system->reduce != NULL«»m4_ifdef(«T_takes_mass», «», « || system->mass != NULL»))
        return SMITH_BAD_ARGUMENT;
    if (bytes < needed)
        return SMITH_SMALL_WORKSPACE;
    step_work *w = lay_out(workspace, system->size);
    start_work(s, w, system->size, t);
    w->system = *system;
    memmove(s->y, y, s->size * sizeof *y);
    return is_finite_state(s) ? SMITH_OK : SMITH_BAD_ARGUMENT;
}
