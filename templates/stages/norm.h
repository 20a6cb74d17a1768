/* ---- Errors ---- */

/* Several sums at once do not wait on each other. */
SMITH_INLINE smith_real sum_of_squares(const smith_real *x, size_t count)
{
    const smith_real zero = -(smith_real)0;
    smith_real sums[GROUP] = {zero, zero, zero, zero};
    const size_t whole = count - count % GROUP;
    for (size_t i = 0; i < whole; i += GROUP) {
        SMITH_UNROLL
        for (size_t k = 0; k < GROUP; k++)
            sums[k] += x[i + k] * x[i + k];
    }
    SMITH_UNROLL
    for (size_t k = 0; k < count % GROUP; k++)
        sums[k] += x[whole + k] * x[whole + k];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/* Sets `allowed` for a step that moves from y to this point. It is NaN if the point is not finite,
 * and so then is any norm. */
SMITH_INLINE void allow_errors(step_work *w, const smith_tolerance *tolerance, const smith_real *to)
{
    const smith_real absolute = tolerance->absolute, relative = tolerance->relative;
    EACH_PLACE (i, w)
        w->allowed[i] = absolute + relative * smith_larger(fabs(w->y[i]), fabs(to[i])) + 0 * to[i];
    if (tolerance->relatives != NULL || tolerance->absolutes != NULL)
        for (size_t i = 0; i < SIZE(w); i++)
            w->allowed[i] =
                smith_allowed(tolerance, i, smith_larger(fabs(w->y[i]), fabs(to[i]))) + 0 * to[i];
#ifdef T_takes_mass
    EACH_PLACE (i, w)
        w->allowed[i] = smith_larger(w->rounding_floor[i], w->allowed[i]);
#endif
}

/* The root mean square of `error`, which it leaves in units of what is allowed. */
SMITH_INLINE smith_real error_norm(step_work *w)
{
    EACH_PLACE (i, w)
        w->error[i] /= w->allowed[i];
    return sqrt(sum_of_squares(w->error, PADDED(SIZE(w))) * (1 / (smith_real)SIZE(w)));
}
