// What the system itself knows of its spectral radius.

#ifdef T_discs
/* Sets Gershgorin's bound on the spectral radius at (t, y), or -1 if it may be loose: as where
 * states differ in scale, and the diagonal is then far smaller. */
static smith_status system_bound(const smith_stepper *s, smith_real *bound)
{
    step_work *w = s->work;
    smith_real farthest = 0, diagonal = 0, all = 0;
    jacobian_entries(w->system.parameters, w->system.held, s->t, s->y, w->entries);
    for (size_t at = 0; at < sizeof DISCS / sizeof *DISCS; at += 2 + (size_t)DISCS[at]) {
        smith_real sum = fabs(w->entries[DISCS[at + 1]]);
        diagonal = smith_larger(diagonal, sum);
        for (size_t k = 0; k < DISCS[at]; k++)
            sum += fabs(w->entries[DISCS[at + 2 + k]]);
        farthest = smith_larger(farthest, sum);
        all += sum;
    }
    const bool is_tight = isfinite(all) && 2 * farthest <= 5 * diagonal;
#ifdef T_discs_move
    farthest += farthest / 16; /* it may grow within the step */
#endif
    *bound = is_tight ? farthest : -1;
    return SMITH_OK;
}
#else
#ifdef T_has_model
/* df/dy has too many different entries for a cheap bound on its spectral radius. */
static smith_status system_bound(const smith_stepper *s, smith_real *bound)
{
    (void)s;
    *bound = -1;
    return SMITH_OK;
}
#else
/* Sets a bound on the spectral radius at (t, y), or -1 if there is none. */
static smith_status system_bound(const smith_stepper *s, smith_real *bound)
{
    const smith_system *own = &((const step_work *)s->work)->system.callbacks;
    *bound = -1;
    if (own->spectral_radius == NULL)
        return SMITH_OK;
    const smith_real given = own->spectral_radius(s->t, s->y, own->data);
    *bound = smith_largest_of_all(s, given >= 0 ? given : (smith_real)INFINITY);
    return isfinite(*bound) ? SMITH_OK : SMITH_BAD_SPECTRUM;
}

static bool accepts_system(const smith_system *system)
{
    return system->mass == NULL;
}
#endif
#endif
