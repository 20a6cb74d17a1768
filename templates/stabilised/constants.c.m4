m4_dnl   T_order, T_reach, T_rounding
m4_dnl   T_is_linear   defined for chebyshev and chebyshev:n; otherwise there is T_damping
m4_dnl   T_stages      defined if their number is fixed, and then with T_stage_rows
enum { ORDER = T_order };

/* The most that a step times the spectral radius may be. */
static const smith_real REACH = T_reach;

/* The relative error that rounding alone may leave in a step. */
#define ROUNDING (T_rounding)
m4_ifdef(«T_is_linear», «», «
/* w0 = 1 + DAMPING/n^2, for n stages. */
static const smith_real DAMPING = T_damping;
»)
enum { TIME, PULL, GAIN, LAG, STRETCH, WEIGHT, COEFFICIENTS };

typedef struct {
    smith_real c[COEFFICIENTS];
} stage;
m4_ifdef(«T_stages», «
/* A comment gives a row's exact values, unless they are its decimals or too long for a line. */
enum { STAGE_COUNT = T_stages };
static const stage STAGES[STAGE_COUNT] = {
T_stage_rows};
»)m4_dnl
