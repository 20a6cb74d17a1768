m4_dnl The public functions that start any kind of step on callbacks.
m4_dnl   T_name
m4_dnl   T_is_large            defined if the caller gives a linear solver
m4_dnl   T_takes_empty_parts   defined if one process of several may hold no equation
size_t T_name«»_workspace_size(size_t size)
{
    return m4_ifdef(«T_takes_empty_parts», «workspace_size(size)», «size > 0 ? workspace_size(size) : 0»);
}

smith_status T_name«»_init(
m4_ifdef(«T_is_large», «m4_dnl
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system,
    const smith_linear *linear, smith_real t, const smith_real *y)
{
    if (system == NULL || linear == NULL || !can_solve(linear, system->size))
        return begin_stepper(s, SMITH_BAD_ARGUMENT);
    const smith_status status = place_with_callbacks(s, workspace, bytes, system, t, y);
    if (status == SMITH_OK)
        ((step_work *)s->work)->linear = *linear;
», «m4_dnl
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system, smith_real t,
    const smith_real *y)
{
    const smith_status status = place_with_callbacks(s, workspace, bytes, system, t, y);
»)m4_dnl
    return begin_stepper(s, status);
}
