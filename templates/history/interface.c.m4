m4_dnl The public functions of a stepper with a history.
m4_dnl   T_name, T_NAME
_Static_assert(sizeof(history_step) + SMITH_LINE <= T_NAME«»_HISTORY_BYTES(1),
               "the header's bound on a step of the history must hold on this target");

smith_status T_name«»_use_history(smith_stepper *s, void *memory, size_t bytes, smith_real span)
{
    if (s == NULL || s->method != &METHOD || memory == NULL || !(span >= 0))
        return SMITH_BAD_ARGUMENT;
    history *h = history_of(s);
    h->span = smith_larger(h->span, span);
    return move_steps(h, memory, bytes);
}

void T_name«»_past(smith_stepper *s, smith_real t, smith_real *y)
{
    memcpy(y, history_values_elsewhere(history_of(s), t, y), T_NAME«»_VALUES * sizeof *y);
m4_ifdef(«T_integral_count», «    report_doubt(s, t);
»)m4_dnl
}
