m4_dnl The public function that starts any kind of step on a model.
m4_dnl   T_name, T_NAME
_Static_assert(sizeof(step_work) + 2 * (size_t)SMITH_LINE <= T_NAME«»_WORKSPACE_BYTES,
               "the header's bound on the workspace must hold on this target");

smith_status T_name«»_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_real *parameters, smith_real t,
    const smith_real *y)
{
    const smith_status status = place_stepper(s, workspace, bytes, STATES, t, y);
    if (status != SMITH_OK)
        return begin_stepper(s, status);
    if (y == NULL)
        T_name«»_start(parameters, t, s->y);
    system_attach(s, parameters != NULL ? parameters : T_name«»_defaults);
    return begin_stepper(s, SMITH_OK);
}
