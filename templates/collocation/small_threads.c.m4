m4_dnl   T_name
/* The lanes already hold all the shifts and nodes, so one thread does the work. */
smith_status T_name«»_use_threads(smith_stepper *s, int threads)
{
    return s == NULL || s->method != &METHOD || threads < 1 ? SMITH_BAD_ARGUMENT : SMITH_OK;
}
