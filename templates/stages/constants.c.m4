m4_dnl The constants of a table. The comments say what each value is.
enum {
    ORDER = T_order,
    ERROR_POWER = T_error_power,
    /* Those of the table, and those with any that the dense output adds. They count from 0. */
    OWN_STAGES = T_own_stages,
    STAGES = T_stages,
    /* The stage that is taken at the end of the step, or -1. */
    END_STAGE = T_end_stage,
    /* The last stage's argument is the embedded result, and is known before the end is. */
    ENDS_NEAR_POINT = T_ends_near_point,
    /* The dense output has order T_dense_order. */
    DENSE_TERMS = T_dense_terms,
    /* Whether its defect is tested in every adaptive step, or in those that may be read. */
    ALWAYS_CHECKS = T_always_checks,
    CHECKS_IF_READ = T_checks_if_read,
    TAKES_MASS = m4_ifdef(«T_takes_mass», «1», «0»)
};

static const smith_real NODE[STAGES] = {
T_nodes};
m4_ifdef(«T_is_explicit», «
/* A step is stable on the negative axis as far as this. */
#define STABLE_REACH ((smith_real)T_stable_reach)
», «
static const smith_real DIAGONAL[STAGES] = {
T_diagonal};
»)m4_dnl
m4_ifdef(«T_has_drift», «
static const smith_real DRIFT[STAGES] = {
T_drift};
»)m4_dnl
m4_ifdef(«T_is_rosenbrock», «
/* Whether a stage takes f at a new point. */
static const bool MOVES[STAGES] = {
T_moves};
»)m4_dnl

/* The defect at this part of a step, times the gain, is about the largest error within it. */
#define CHECK_POINT ((smith_real)T_check_point)
#define CHECK_GAIN ((smith_real)T_check_gain)

/* The factor by which the table magnifies rounding errors, and the error of its own digits. */
#define AMPLIFICATION ((smith_real)T_amplification)
#define TABLE_ROUNDING ((smith_real)T_table_rounding)
