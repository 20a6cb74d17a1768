m4_dnl The public functions of a large stepper that callbacks drive.
m4_dnl   T_name, T_needs_series

size_t T_name«»_workspace_size(size_t size)
{
    smith_arena counter = {0};
    if (size == 0)
        return 0;
    lay_out(&counter, size);
    return smith_arena_size(&counter);
}

static bool can_solve(const smith_linear *linear, size_t size)
{
    const smith_linear_method *method = linear->method;
    return method != NULL && method->linearise != NULL && method->factor != NULL &&
           method->solve != NULL && linear->size == size && linear->slots + 1 > SHIFTS &&
           (!linear->has_mass || (TAKES_MASS && method->times_mass != NULL));
}

smith_status T_name«»_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system,
    const smith_linear *linear, smith_real t, const smith_real *y)
{
    if (s == NULL || system == NULL || linear == NULL || y == NULL ||
        system->m4_ifdef(«T_needs_series», «series», «rhs») == NULL || system->jacobian != NULL || system->mass != NULL ||
        !can_solve(linear, system->size))
        return SMITH_BAD_ARGUMENT;
    const smith_status status =
        smith_check_workspace(workspace, bytes, T_name«»_workspace_size(system->size));
    if (status != SMITH_OK)
        return status;
    smith_arena arena = smith_arena_in(workspace);
    start_work(s, lay_out(&arena, system->size), system, linear, t);
    memmove(s->y, y, s->size * sizeof *y);
    return is_finite_vector(s, s->y) && isfinite(t) ? SMITH_OK : SMITH_BAD_ARGUMENT;
}
