m4_dnl The public functions of header.h.
m4_dnl   T_name, T_points
/* ---- The public functions ---- */

smith_status T_name«»_step(
    smith_real eps, smith_real h, const smith_real a[T_points], const smith_real f[T_points],
    smith_real *u)
{
    next_value next;
    const smith_status status = take_step(eps, h, a, f, *u, &next);
    if (status == SMITH_OK)
        *u = next.base + next.change;
    return status;
}

smith_status T_name«»_march(
    smith_real eps, size_t count, const smith_real *x, const smith_real *a, const smith_real *f,
    smith_real *u, size_t *failed)
{
    return march(eps, count, x, a, f, u, failed);
}

smith_status T_name«»_step_array(
    size_t count, const smith_real *eps, smith_real h, const smith_real *const a[T_points],
    const smith_real *const f[T_points], smith_real *u, size_t *failed)
{
    return step_array(count, eps, h, a, f, u, failed);
}
