m4_dnl A model's counts and names, as functions.
m4_dnl   T_name, T_NAME
m4_dnl   T_state_names, T_parameter_names, T_aux_names   strings, each ending in a comma
m4_define(«T_listing», «size_t T_name«»_$1_count(void)
{
    return T_NAME«»_$2;
}

const char *T_name«»_$1_name(size_t index)
{
    static const char *const NAMES[] = {
T_$1_names    NULL};
    return index < sizeof NAMES / sizeof *NAMES ? NAMES[index] : NULL;
}»)m4_dnl
T_listing(«state», «STATES»)

T_listing(«parameter», «PARAMETERS»)

T_listing(«aux», «AUXILIARIES»)

void T_name«»_default_parameters(smith_real *parameters)
{
    for (size_t i = 0; i != T_NAME«»_PARAMETERS; i++)
        parameters[i] = T_name«»_defaults[i];
}
