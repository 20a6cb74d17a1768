m4_dnl What a scheme for eps u' + a u = f adds to model.h.
m4_dnl   T_name

#ifdef __cplusplus
extern "C" {
#endif

/* Whether any step so far has met a h/eps <= 0, which voids the scheme's guarantee of stability.
 * If so, sets *t to the first such time. */
bool T_name«»_met_undamped(const smith_stepper *s, smith_real *t);

#ifdef __cplusplus
}
#endif
