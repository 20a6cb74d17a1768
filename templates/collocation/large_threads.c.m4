m4_dnl   T_name
smith_status T_name«»_use_threads(smith_stepper *s, int threads)
{
    if (s == NULL || s->method != &METHOD || threads < 1 ||
        (threads > 1 && (!SMITH_HAS_THREADS || s->spread != NULL)))
        return SMITH_BAD_ARGUMENT;
    ((step_work *)s->work)->threads = threads < SMITH_MAX_THREADS ? threads : SMITH_MAX_THREADS;
    return SMITH_OK;
}
