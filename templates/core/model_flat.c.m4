m4_dnl The flat call, for any kind of step on a model.
m4_dnl   T_name, T_NAME
m4_dnl   T_is_single   defined if the runtime is to be in the same file
/* ---- For any language that can call C ---- */

#ifdef SMITH_FLAT_WEAK
extern __typeof__(smith_integrate) smith_integrate SMITH_FLAT_WEAK;
#endif

size_t T_name«»_workspace_bytes(void)
{
    return T_NAME«»_WORKSPACE_BYTES;
}

int T_name«»_integrate(
    void *workspace, const smith_real *parameters, smith_real *t, smith_real t_end, smith_real *y,
    smith_real rtol, smith_real atol, smith_real *h)
{
m4_ifdef(«T_is_single», «», «#ifdef SMITH_FLAT_WEAK
    if (smith_integrate == NULL)
        return SMITH_NO_DRIVER;
#endif
»)m4_dnl
    return smith_integrate(T_name«»_init, workspace, T_NAME«»_WORKSPACE_BYTES,
                           parameters, t, t_end, y, rtol, atol, h);
}

const char *T_name«»_message(int status)
{
    return smith_message((smith_status)status);
}

const char *T_name«»_warning(const void *workspace)
{
    smith_warning warning;
    memcpy(&warning, workspace, sizeof warning);
    return warning != SMITH_NO_WARNING ? smith_warning_message(warning) : NULL;
}
