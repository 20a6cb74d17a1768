m4_dnl The table itself, as sums over the stages with no zero terms.
m4_dnl It needs stage_real, and START and POINT: component i of y and of the last argument of f.
m4_dnl   T_sum_*   one return statement; T_cases_*   one for each stage or term
/* ---- The table ---- */

#define U(stage) (w->u[stage][i])

m4_ifdef(«T_is_rosenbrock», «m4_dnl
/* y + sum a_ij u_j, where POINT is the same for the stage before. */
», «m4_dnl
/* sum a_ij u_j */
»)m4_dnl
SMITH_INLINE stage_real argument_sum(const step_work *w, int stage, size_t i)
{
    switch (stage) {
T_cases_argument«»m4_dnl
    default:
        return m4_ifdef(«T_is_rosenbrock», «START», «0 * START»);
    }
}
m4_ifdef(«T_is_rosenbrock», «
/* sum C_ij u_j */
SMITH_INLINE stage_real coupling_sum(const step_work *w, int stage, size_t i)
{
    (void)w, (void)i;
    switch (stage) {
T_cases_coupling«»m4_dnl
    default:
        return -(stage_real){0}; /* adding this zero takes no instruction */
    }
}
»)m4_dnl

SMITH_INLINE stage_real result_sum(const step_work *w, size_t i)
{
T_sum_result}

/* The result less that of the embedded weights. */
SMITH_INLINE stage_real estimate_sum(const step_work *w, size_t i)
{
    (void)w, (void)i;
T_sum_estimate}

/* The terms of the dense output, which are fitted to the order conditions. */
SMITH_INLINE stage_real dense_sum(const step_work *w, int term, size_t i)
{
    (void)w, (void)i;
    switch (term) {
T_cases_dense«»m4_dnl
    default:
        return (stage_real){0};
    }
}

/* The dense output less y, and its slope, at the check point. */
SMITH_INLINE stage_real check_value_sum(const step_work *w, size_t i)
{
T_sum_check_value}

SMITH_INLINE stage_real check_slope_sum(const step_work *w, size_t i)
{
T_sum_check_slope}
m4_ifdef(«T_is_explicit», «
/* A divided difference of the last stages' values of f, and the same of their arguments. */
SMITH_INLINE stage_real rate_difference(const step_work *w, size_t i)
{
T_sum_rate_difference}

SMITH_INLINE stage_real argument_difference(const step_work *w, size_t i)
{
T_sum_argument_difference}
»)m4_dnl
