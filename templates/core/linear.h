// What any kind of step needs to start a smith_linear with SHIFTS slots. With a model, that follows
// collocation/large_kernels.c, and step_work has `mass` if there is a mass matrix.

#ifdef T_has_model
static int call_jacobian(smith_real t, const smith_real *y, smith_real *values, void *data)
{
    const system_work *system = data;
    jacobian_entries(system->parameters, system->held, t, y, values);
#ifdef T_drops_undefined
    drop_undefined(values, ENTRIES);
#endif
    return 0;
}

static smith_pattern model_pattern(step_work *w)
{
    smith_pattern pattern = {.layout = SMITH_ROWS,
                             .size = STATES + AUXILIARY_UNKNOWNS,
                             .starts = ENTRY_STARTS,
                             .columns = ENTRY_COLUMNS,
                             .jacobian = call_jacobian,
                             .data = w,
                             .zeroes_once = true,
                             .links = AUXILIARY_UNKNOWNS};
#ifdef T_kernel_mass
    pattern.mass = w != NULL ? w->mass : NULL;
#endif
#ifdef T_permutation
    pattern.places = PERMUTATION;
#endif
    return pattern;
}
#else
/* The Jacobian and any mass matrix belong to the linear solver. */
static bool accepts_system(const smith_system *system)
{
#ifdef T_is_serial
    if (system->reduce != NULL)
        return false;
#endif
    return system->size > 0 && system->jacobian == NULL && system->mass == NULL;
}

static bool can_solve(const smith_linear *linear, size_t size)
{
    const smith_linear_method *method = linear->method;
    return method != NULL && method->linearise != NULL && method->factor != NULL &&
           method->solve != NULL && linear->size == size && linear->slots + 1 > SHIFTS &&
           (!linear->has_mass || (TAKES_MASS && method->times_mass != NULL));
}
#endif
