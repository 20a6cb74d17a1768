m4_dnl The public functions of NAME_batch.c.
m4_dnl   T_name, T_NAME
m4_dnl   T_kernel_across   defined if instances may share a step
static const smith_batch_method BATCH = {
    .states = T_NAME«»_STATES,
    .parameters = T_NAME«»_PARAMETERS,
    .stepper_bytes = T_NAME«»_WORKSPACE_BYTES,
    .init = T_name«»_init,
m4_ifdef(«T_kernel_across», «m4_dnl
#if SMITH_WIDTH > 1
    .lanes_bytes = sizeof(lanes_work),
    .load = load_instance,
    .attempt = attempt_steps,
#endif
»)m4_dnl
};

size_t T_name«»_batch_workspace_size(int threads)
{
    return smith_batch_workspace_size(&BATCH, threads);
}

smith_status T_name«»_solve_batch(
    const smith_batch *batch, const smith_options *options, void *workspace, size_t bytes)
{
    return smith_batch_solve(&BATCH, batch, options, workspace, bytes);
}

int T_name«»_integrate_batch(
    void *workspace, int threads, size_t count, const smith_real *parameters, smith_real t,
    smith_real t_end, smith_real *y, smith_real rtol, smith_real atol, smith_real *h,
    smith_status *statuses)
{
    const smith_batch batch = {count, t, t_end, parameters, y, statuses, NULL, NULL, threads, h};
    const smith_options options = {.rtol = rtol, .atol = atol};
    return smith_batch_solve(&BATCH, &batch, &options, workspace,
                             smith_batch_workspace_size(&BATCH, threads));
}
