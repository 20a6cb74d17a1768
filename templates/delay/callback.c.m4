m4_dnl What follows tables.c in a delay stepper that callbacks drive.
m4_dnl   T_name, T_order

static const smith_delay_scheme SCHEME = {T_order, SUBSTEPS, WEIGHTS, DENSE};

smith_status T_name«»_workspace(
    const smith_delay_equations *equations, const smith_delay_options *options, size_t *bytes)
{
    return smith_callbacks_size(&SCHEME, equations, options, bytes);
}

smith_status T_name«»_init(
    smith_delay *run, void *workspace, size_t bytes, const smith_delay_equations *equations,
    const smith_delay_options *options)
{
    return smith_callbacks_init(run, workspace, bytes, &SCHEME, equations, options);
}
