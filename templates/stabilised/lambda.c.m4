m4_dnl   T_name
smith_status T_name«»_set_lambda(smith_stepper *s, smith_real lambda)
{
    if (s == NULL || s->method != &METHOD || !(lambda <= 0 && isfinite(lambda)))
        return SMITH_BAD_ARGUMENT;
    vectors_of(s)->lambda = lambda;
    return SMITH_OK;
}
