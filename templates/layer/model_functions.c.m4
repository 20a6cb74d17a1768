m4_dnl   T_name
bool T_name«»_met_undamped(const smith_stepper *s, smith_real *t)
{
    const step_work *w = s->work;
    if (isfinite(w->undamped))
        *t = w->undamped;
    return isfinite(w->undamped);
}
