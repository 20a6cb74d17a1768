/* stepsmith emit radau:3 --model it.ode --name it -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * radau:3 has order 5 and is A-stable (alpha = 90 degrees).
 */

/* One step finds the polynomial u(x) = y(t + x h) that meets the equation at the nodes
 *     x = 0.155051..., 0.644949..., 1
 * The unknowns z are the Taylor coefficients of u - y(t) at each node above 0, each a vector over
 * the states. With k the coefficients at node 0, and F the coefficients of f(t, u),
 *     M (D z + E k) = h F.
 * D = T diag(shifts) T^-1 turns Newton's method into one solve with (shift / h) M - J for each real
 * eigenvalue or conjugate pair. Threads can share the nodes, the shifts, and pieces of the vectors.
 *
 * A table's row j is what input j adds to each output. A comment gives a row's exact values where
 * its decimals are not exact; a row with none is exact as it stands, or irrational.
 */
#include "it.h"

/* The lanes of a block are neighbouring states. */
#define SMITH_BLOCK_SIZE 8
#include "smith_arena.h"
#include "smith_block.h"
#include "smith_consistent.h"
#include "smith_newton.h"
#include "smith_threads.h"

enum {
    ORDER = 5,
    UNKNOWNS = 3,
    /* The nodes above 0. */
    NODES = 3,
    /* Conditions at node 0. */
    KNOWN = 0,
    CONDITIONS = KNOWN + UNKNOWNS,
    SHIFTS = 2,
    /* Taylor terms of the last step that make the first guess. */
    GUESS_TERMS = 3,
    /* Terms at the end of a step that the next one uses. */
    CARRIED_TERMS = 3,
    /* The unknowns at which the Jacobian is taken, and at the last node. */
    MIDDLE = 1,
    LAST = 2,
    /* Whether the last step's end gives the data at node 0. */
    CARRIES_START = 1,
    TAKES_MASS = 1,
    /* No table has longer rows, and no set of vectors more members. */
    WIDEST = 4
};

/* The power of x that each unknown is the coefficient of. A 0 begins a node. */
static const int LEVEL[WIDEST + 1] = {0, 0, 0};

typedef struct {
    smith_real to[WIDEST];
} table_row;

/* The outputs of a probe: u - y(t) and u' at the check point, u'(0), and u(1) - y(t). */
enum { CHECK_VALUE, CHECK_SLOPE, START_SLOPE, END_VALUE };

/* The factor by which the tables magnify rounding errors. */
static const smith_real AMPLIFICATION = 4;

/* The check point, and the errors that a unit defect there and at 0 stand for. */
static const smith_real CHECK_POINT = 0.859375;
static const smith_real CHECK_GAIN = 1.1640625;
static const smith_real START_GAIN = 0.2470703125;

/* The Taylor coefficients of x - 1 at the nodes. */
static const table_row FROM_END[] = {
    {{-0.8449489742783178, -0.3550510257216822, 0}},
};

/* D */
static const table_row DERIVATIVE[] = {
    {{3.224744871391589, -3.5678400846904055, 5.531972647421808}},
    {{1.1678400846904055, 0.775255128608411, -7.531972647421808}},
    {{-0.25319726474218083, 1.0531972647421808, 5}},
};

/* E */
static const table_row DERIVATIVE_KNOWN[] = {
    {{0}} /* this scheme has none */
};

/* The eigenvalues of D, which are the poles of the stability function: real and imaginary parts. */
static const table_row SHIFT[] = {
    {{3.637834252744496, 0, 2.68108287362775213, 3.0504301992474106}},
};

/* T^-1 */
static const table_row TO_SHIFTED[] = {
    {{4.178718591551905, 0, -4.178718591551905, -0.502872634945786876}},
    {{0.32768282076106239, 0, -0.32768282076106239, 2.571926949855605}},
    {{0.5233764454994495, 0, 0.47662355450055045, -0.5960392048282249}},
};

/* T */
static const table_row FROM_SHIFTED[] = {
    {{0.09443876248897524, 0.2502131229653333, 1}},
    {{0, 0, 0}},
    {{-0.1412552950209542, 0.20412935229379993, 1}},
    {{-0.030029194105147424, 0.3829421127572619, 0}},
};

/* How much an error in each unknown weighs in Newton's method. */
static const table_row INFLUENCE[] = {
    {{0.5, 0.5, 0.5}},
};

/* z for u = x, x^2, ... */
static const table_row MONOMIAL[] = {
    {{0.1550510257216822, 0.6449489742783178, 1}},
    {{0.024040820577345752, 0.41595917942265425, 1}},
    {{0.0037275538897083827, 0.2682724461102916, 1}},
};

/* A probe, from z and from k. */
static const table_row PROBE[] = {
    {{-0.40374950199061429, 0.5183585432276023, 10.048809399827416, 0}},
    {{0.7587452295296768, -3.435350730727602, -1.382142733160749, 0}},
    {{0.43262481689453125, 3.13525390625, 0.3333333333333333, 1}},
};
static const table_row PROBE_KNOWN[] = {
    {{0}} /* this scheme has none */
};

/* The coefficients of (x - 1), (x - 1)^2, ... in u, from z and from k. */
static const table_row ENDING[] = {
    {{5.531972647421808, 21.112754694671032, 15.580782047249224}},
    {{-7.531972647421808, -16.446088028004365, -8.914115380582557}},
    {{5, 7.333333333333333, 3.3333333333333333}},
};
static const table_row ENDING_KNOWN[] = {
    {{0}} /* this scheme has none */
};

/* The Chebyshev coefficients of (u(x) - y(t)) / x on [0, 1], from k and then from z. */
static const struct {
    smith_real coefficient[CONDITIONS];
} DENSE[] = {
    {{3.0768069440075548, -5.024404699913708, 1.947597755906153}},
    {{0.4231930559924452, 0.69107136658037445, -1.1142644225728196}},
    {{0.25, 0.3333333333333333, 0.4166666666666667}},
};

/* ---- The model ---- */

enum { STATES = IT_STATES, HELD = 0, MARGINS = 0 };

const smith_real it_defaults[] = {
    0 /* there are none */
};

void it_start(const smith_real *parameters, smith_real t, smith_real *y)
{
    const smith_real *p = parameters != NULL ? parameters : it_defaults;
    (void)p, (void)t;
    y[0] = 1.0; /* x */
    y[1] = 2.0; /* z */
    y[2] = 0.0; /* u1 */
    y[3] = 0.0; /* u2 */
    y[4] = 0.0; /* u3 */
    y[5] = 0.0; /* u4 */
    y[6] = 0.0; /* u5 */
    y[7] = 0.0; /* u6 */
    y[8] = 0.0; /* u7 */
    y[9] = 0.0; /* u8 */
    y[10] = 0.0; /* u9 */
    y[11] = 0.0; /* u10 */
    y[12] = 0.0; /* u11 */
    y[13] = 0.0; /* u12 */
    y[14] = 0.0; /* u13 */
    y[15] = 0.0; /* u14 */
    y[16] = 0.0; /* u15 */
    y[17] = 0.0; /* u16 */
    y[18] = 0.0; /* u17 */
    y[19] = 0.0; /* u18 */
    y[20] = 0.0; /* u19 */
    y[21] = 0.0; /* u20 */
    y[22] = 0.0; /* u21 */
    y[23] = 0.0; /* u22 */
    y[24] = 0.0; /* u23 */
    y[25] = 0.0; /* u24 */
    y[26] = 0.0; /* u25 */
    y[27] = 0.0; /* u26 */
    y[28] = 0.0; /* u27 */
    y[29] = 0.0; /* u28 */
    y[30] = 0.0; /* u29 */
    y[31] = 0.0; /* u30 */
    y[32] = 0.0; /* u31 */
    y[33] = 0.0; /* u32 */
    y[34] = 0.0; /* u33 */
    y[35] = 0.0; /* u34 */
    y[36] = 0.0; /* u35 */
    y[37] = 0.0; /* u36 */
    y[38] = 0.0; /* u37 */
    y[39] = 0.0; /* u38 */
    y[40] = 0.0; /* u39 */
    y[41] = 0.0; /* u40 */
    y[42] = 0.0; /* u41 */
    y[43] = 0.0; /* u42 */
    y[44] = 0.0; /* u43 */
    y[45] = 0.0; /* u44 */
    y[46] = 0.0; /* u45 */
    y[47] = 0.0; /* u46 */
    y[48] = 0.0; /* u47 */
    y[49] = 0.0; /* u48 */
    y[50] = 0.0; /* u49 */
    y[51] = 0.0; /* u50 */
    y[52] = 0.0; /* u51 */
    y[53] = 0.0; /* u52 */
    y[54] = 0.0; /* u53 */
    y[55] = 0.0; /* u54 */
    y[56] = 0.0; /* u55 */
    y[57] = 0.0; /* u56 */
    y[58] = 0.0; /* u57 */
    y[59] = 0.0; /* u58 */
    y[60] = 0.0; /* u59 */
    y[61] = 0.0; /* u60 */
    y[62] = 0.0; /* u61 */
    y[63] = 0.0; /* u62 */
    y[64] = 0.0; /* u63 */
    y[65] = 0.0; /* u64 */
    y[66] = 0.0; /* u65 */
    y[67] = 0.0; /* u66 */
    y[68] = 0.0; /* u67 */
    y[69] = 0.0; /* u68 */
    y[70] = 0.0; /* u69 */
    y[71] = 0.0; /* u70 */
}

void it_aux(
    const smith_real *parameters, smith_real t, const smith_real *y, smith_real *aux)
{
    const smith_real *p = parameters != NULL ? parameters : it_defaults;
    (void)p, (void)t, (void)y, (void)aux;
}

void it_exact(const smith_real *parameters, smith_real t, smith_real *y)
{
    const smith_real *p = parameters != NULL ? parameters : it_defaults;
    (void)p, (void)t, (void)y;
}

/* What stays fixed until the next restart: values that depend on the parameters alone, and the
 * branch of each switching function. */
static void hold_values(const smith_real *p, smith_real t, const smith_real *y, smith_real *held)
{
    (void)p, (void)t, (void)y, (void)held;
}

/* Each margin turns negative where a held branch ends. */
static void branch_margins(const smith_real *p, const smith_real *held, smith_real t,
                           const smith_real *y, smith_real *margin)
{
    (void)p, (void)held, (void)t, (void)y, (void)margin;
}

/* f(t, y) */
static void rates_at_point(const smith_real *p, const smith_real *held, smith_real t,
                           const smith_real *restrict y, smith_real *restrict f)
{
    (void)p, (void)held, (void)t, (void)y;
    f[0] = y[1] - y[0]; /* x */
    f[1] = y[1] * (y[1] * y[1]) + y[1] - cos(t) - y[0]; /* z */
    f[2] = y[1] - y[2]; /* u1 */
    f[3] = y[1] - 2.0 * y[3]; /* u2 */
    f[4] = y[1] - 3.0 * y[4]; /* u3 */
    f[5] = y[1] - 4.0 * y[5]; /* u4 */
    f[6] = y[1] - 5.0 * y[6]; /* u5 */
    f[7] = y[1] - 6.0 * y[7]; /* u6 */
    f[8] = y[1] - 7.0 * y[8]; /* u7 */
    f[9] = y[1] - 8.0 * y[9]; /* u8 */
    f[10] = y[1] - 9.0 * y[10]; /* u9 */
    f[11] = y[1] - 10.0 * y[11]; /* u10 */
    f[12] = y[1] - 11.0 * y[12]; /* u11 */
    f[13] = y[1] - 12.0 * y[13]; /* u12 */
    f[14] = y[1] - 13.0 * y[14]; /* u13 */
    f[15] = y[1] - 14.0 * y[15]; /* u14 */
    f[16] = y[1] - 15.0 * y[16]; /* u15 */
    f[17] = y[1] - 16.0 * y[17]; /* u16 */
    f[18] = y[1] - 17.0 * y[18]; /* u17 */
    f[19] = y[1] - 18.0 * y[19]; /* u18 */
    f[20] = y[1] - 19.0 * y[20]; /* u19 */
    f[21] = y[1] - 20.0 * y[21]; /* u20 */
    f[22] = y[1] - 21.0 * y[22]; /* u21 */
    f[23] = y[1] - 22.0 * y[23]; /* u22 */
    f[24] = y[1] - 23.0 * y[24]; /* u23 */
    f[25] = y[1] - 24.0 * y[25]; /* u24 */
    f[26] = y[1] - 25.0 * y[26]; /* u25 */
    f[27] = y[1] - 26.0 * y[27]; /* u26 */
    f[28] = y[1] - 27.0 * y[28]; /* u27 */
    f[29] = y[1] - 28.0 * y[29]; /* u28 */
    f[30] = y[1] - 29.0 * y[30]; /* u29 */
    f[31] = y[1] - 30.0 * y[31]; /* u30 */
    f[32] = y[1] - 31.0 * y[32]; /* u31 */
    f[33] = y[1] - 32.0 * y[33]; /* u32 */
    f[34] = y[1] - 33.0 * y[34]; /* u33 */
    f[35] = y[1] - 34.0 * y[35]; /* u34 */
    f[36] = y[1] - 35.0 * y[36]; /* u35 */
    f[37] = y[1] - 36.0 * y[37]; /* u36 */
    f[38] = y[1] - 37.0 * y[38]; /* u37 */
    f[39] = y[1] - 38.0 * y[39]; /* u38 */
    f[40] = y[1] - 39.0 * y[40]; /* u39 */
    f[41] = y[1] - 40.0 * y[41]; /* u40 */
    f[42] = y[1] - 41.0 * y[42]; /* u41 */
    f[43] = y[1] - 42.0 * y[43]; /* u42 */
    f[44] = y[1] - 43.0 * y[44]; /* u43 */
    f[45] = y[1] - 44.0 * y[45]; /* u44 */
    f[46] = y[1] - 45.0 * y[46]; /* u45 */
    f[47] = y[1] - 46.0 * y[47]; /* u46 */
    f[48] = y[1] - 47.0 * y[48]; /* u47 */
    f[49] = y[1] - 48.0 * y[49]; /* u48 */
    f[50] = y[1] - 49.0 * y[50]; /* u49 */
    f[51] = y[1] - 50.0 * y[51]; /* u50 */
    f[52] = y[1] - 51.0 * y[52]; /* u51 */
    f[53] = y[1] - 52.0 * y[53]; /* u52 */
    f[54] = y[1] - 53.0 * y[54]; /* u53 */
    f[55] = y[1] - 54.0 * y[55]; /* u54 */
    f[56] = y[1] - 55.0 * y[56]; /* u55 */
    f[57] = y[1] - 56.0 * y[57]; /* u56 */
    f[58] = y[1] - 57.0 * y[58]; /* u57 */
    f[59] = y[1] - 58.0 * y[59]; /* u58 */
    f[60] = y[1] - 59.0 * y[60]; /* u59 */
    f[61] = y[1] - 60.0 * y[61]; /* u60 */
    f[62] = y[1] - 61.0 * y[62]; /* u61 */
    f[63] = y[1] - 62.0 * y[63]; /* u62 */
    f[64] = y[1] - 63.0 * y[64]; /* u63 */
    f[65] = y[1] - 64.0 * y[65]; /* u64 */
    f[66] = y[1] - 65.0 * y[66]; /* u65 */
    f[67] = y[1] - 66.0 * y[67]; /* u66 */
    f[68] = y[1] - 67.0 * y[68]; /* u67 */
    f[69] = y[1] - 68.0 * y[69]; /* u68 */
    f[70] = y[1] - 69.0 * y[70]; /* u69 */
    f[71] = y[1] - 70.0 * y[71]; /* u70 */
}

/* The model's events. Their data is the address of the pointer to the parameters. */
enum { EVENTS = 1 };
static const signed char EVENT_DIRECTIONS[] = {
    1,
};

static void event_values(smith_real t, const smith_real *y, smith_real *value, void *data)
{
    const smith_real *p = *(const smith_real **)data;
    (void)p, (void)t, (void)y;
    value[0] = t - 1.1;
}

static int event_act(size_t event, smith_real t, smith_real *y, void *data)
{
    const smith_real *p = *(const smith_real **)data;
    (void)p, (void)t, (void)y;
    switch (event) {
    case 0:
        y[0] = y[0] + 1.0; /* x */
        break;
    default:
        break;
    }
    return 0;
}

/* `work` holds SMITH_EVENT_WORK(EVENTS) reals. */
static smith_events model_events(const smith_real **parameters, smith_real *work)
{
    return (smith_events){EVENTS, event_values, event_act, EVENT_DIRECTIONS, parameters, work};
}

/* The entries of df/dy and M that are not always zero, by rows. A link is a sum that is long or
 * widely used; as an unknown of its own, it keeps the matrix sparse. */
enum { ENTRIES = 144, LINKS = 0 };
static const int ENTRY_STARTS[] = {
    0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30, 32, 34, 36, 38, 40, 42, 44, 46, 48,
    50, 52, 54, 56, 58, 60, 62, 64, 66, 68, 70, 72, 74, 76, 78, 80, 82, 84, 86, 88, 90, 92, 94, 96,
    98, 100, 102, 104, 106, 108, 110, 112, 114, 116, 118, 120, 122, 124, 126, 128, 130, 132, 134,
    136, 138, 140, 142, 144,
};
static const int ENTRY_COLUMNS[] = {
    0, 1, 0, 1, 1, 2, 1, 3, 1, 4, 1, 5, 1, 6, 1, 7, 1, 8, 1, 9, 1, 10, 1, 11, 1, 12, 1, 13, 1, 14,
    1, 15, 1, 16, 1, 17, 1, 18, 1, 19, 1, 20, 1, 21, 1, 22, 1, 23, 1, 24, 1, 25, 1, 26, 1, 27, 1,
    28, 1, 29, 1, 30, 1, 31, 1, 32, 1, 33, 1, 34, 1, 35, 1, 36, 1, 37, 1, 38, 1, 39, 1, 40, 1, 41,
    1, 42, 1, 43, 1, 44, 1, 45, 1, 46, 1, 47, 1, 48, 1, 49, 1, 50, 1, 51, 1, 52, 1, 53, 1, 54, 1,
    55, 1, 56, 1, 57, 1, 58, 1, 59, 1, 60, 1, 61, 1, 62, 1, 63, 1, 64, 1, 65, 1, 66, 1, 67, 1, 68,
    1, 69, 1, 70, 1, 71,
};

static void jacobian_entries(const smith_real *p, const smith_real *held, smith_real t,
                             const smith_real *restrict y, smith_real *restrict jacobian)
{
    (void)p, (void)held, (void)t, (void)y, (void)jacobian;
    jacobian[0] = -1.0;
    jacobian[1] = 1.0;
    jacobian[2] = -1.0;
    jacobian[3] = y[1] * y[1] + y[1] * (y[1] + y[1]) + 1.0;
    jacobian[4] = 1.0;
    jacobian[5] = -1.0;
    jacobian[6] = 1.0;
    jacobian[7] = -2.0;
    jacobian[8] = 1.0;
    jacobian[9] = -3.0;
    jacobian[10] = 1.0;
    jacobian[11] = -4.0;
    jacobian[12] = 1.0;
    jacobian[13] = -5.0;
    jacobian[14] = 1.0;
    jacobian[15] = -6.0;
    jacobian[16] = 1.0;
    jacobian[17] = -7.0;
    jacobian[18] = 1.0;
    jacobian[19] = -8.0;
    jacobian[20] = 1.0;
    jacobian[21] = -9.0;
    jacobian[22] = 1.0;
    jacobian[23] = -10.0;
    jacobian[24] = 1.0;
    jacobian[25] = -11.0;
    jacobian[26] = 1.0;
    jacobian[27] = -12.0;
    jacobian[28] = 1.0;
    jacobian[29] = -13.0;
    jacobian[30] = 1.0;
    jacobian[31] = -14.0;
    jacobian[32] = 1.0;
    jacobian[33] = -15.0;
    jacobian[34] = 1.0;
    jacobian[35] = -16.0;
    jacobian[36] = 1.0;
    jacobian[37] = -17.0;
    jacobian[38] = 1.0;
    jacobian[39] = -18.0;
    jacobian[40] = 1.0;
    jacobian[41] = -19.0;
    jacobian[42] = 1.0;
    jacobian[43] = -20.0;
    jacobian[44] = 1.0;
    jacobian[45] = -21.0;
    jacobian[46] = 1.0;
    jacobian[47] = -22.0;
    jacobian[48] = 1.0;
    jacobian[49] = -23.0;
    jacobian[50] = 1.0;
    jacobian[51] = -24.0;
    jacobian[52] = 1.0;
    jacobian[53] = -25.0;
    jacobian[54] = 1.0;
    jacobian[55] = -26.0;
    jacobian[56] = 1.0;
    jacobian[57] = -27.0;
    jacobian[58] = 1.0;
    jacobian[59] = -28.0;
    jacobian[60] = 1.0;
    jacobian[61] = -29.0;
    jacobian[62] = 1.0;
    jacobian[63] = -30.0;
    jacobian[64] = 1.0;
    jacobian[65] = -31.0;
    jacobian[66] = 1.0;
    jacobian[67] = -32.0;
    jacobian[68] = 1.0;
    jacobian[69] = -33.0;
    jacobian[70] = 1.0;
    jacobian[71] = -34.0;
    jacobian[72] = 1.0;
    jacobian[73] = -35.0;
    jacobian[74] = 1.0;
    jacobian[75] = -36.0;
    jacobian[76] = 1.0;
    jacobian[77] = -37.0;
    jacobian[78] = 1.0;
    jacobian[79] = -38.0;
    jacobian[80] = 1.0;
    jacobian[81] = -39.0;
    jacobian[82] = 1.0;
    jacobian[83] = -40.0;
    jacobian[84] = 1.0;
    jacobian[85] = -41.0;
    jacobian[86] = 1.0;
    jacobian[87] = -42.0;
    jacobian[88] = 1.0;
    jacobian[89] = -43.0;
    jacobian[90] = 1.0;
    jacobian[91] = -44.0;
    jacobian[92] = 1.0;
    jacobian[93] = -45.0;
    jacobian[94] = 1.0;
    jacobian[95] = -46.0;
    jacobian[96] = 1.0;
    jacobian[97] = -47.0;
    jacobian[98] = 1.0;
    jacobian[99] = -48.0;
    jacobian[100] = 1.0;
    jacobian[101] = -49.0;
    jacobian[102] = 1.0;
    jacobian[103] = -50.0;
    jacobian[104] = 1.0;
    jacobian[105] = -51.0;
    jacobian[106] = 1.0;
    jacobian[107] = -52.0;
    jacobian[108] = 1.0;
    jacobian[109] = -53.0;
    jacobian[110] = 1.0;
    jacobian[111] = -54.0;
    jacobian[112] = 1.0;
    jacobian[113] = -55.0;
    jacobian[114] = 1.0;
    jacobian[115] = -56.0;
    jacobian[116] = 1.0;
    jacobian[117] = -57.0;
    jacobian[118] = 1.0;
    jacobian[119] = -58.0;
    jacobian[120] = 1.0;
    jacobian[121] = -59.0;
    jacobian[122] = 1.0;
    jacobian[123] = -60.0;
    jacobian[124] = 1.0;
    jacobian[125] = -61.0;
    jacobian[126] = 1.0;
    jacobian[127] = -62.0;
    jacobian[128] = 1.0;
    jacobian[129] = -63.0;
    jacobian[130] = 1.0;
    jacobian[131] = -64.0;
    jacobian[132] = 1.0;
    jacobian[133] = -65.0;
    jacobian[134] = 1.0;
    jacobian[135] = -66.0;
    jacobian[136] = 1.0;
    jacobian[137] = -67.0;
    jacobian[138] = 1.0;
    jacobian[139] = -68.0;
    jacobian[140] = 1.0;
    jacobian[141] = -69.0;
    jacobian[142] = 1.0;
    jacobian[143] = -70.0;
}

static void mass_entries(const smith_real *p, smith_real *mass)
{
    (void)p;
    memset(mass, 0, ENTRIES * sizeof *mass);
    mass[0] = 2.0;
    mass[5] = 1.0;
    mass[7] = 1.0;
    mass[9] = 1.0;
    mass[11] = 1.0;
    mass[13] = 1.0;
    mass[15] = 1.0;
    mass[17] = 1.0;
    mass[19] = 1.0;
    mass[21] = 1.0;
    mass[23] = 1.0;
    mass[25] = 1.0;
    mass[27] = 1.0;
    mass[29] = 1.0;
    mass[31] = 1.0;
    mass[33] = 1.0;
    mass[35] = 1.0;
    mass[37] = 1.0;
    mass[39] = 1.0;
    mass[41] = 1.0;
    mass[43] = 1.0;
    mass[45] = 1.0;
    mass[47] = 1.0;
    mass[49] = 1.0;
    mass[51] = 1.0;
    mass[53] = 1.0;
    mass[55] = 1.0;
    mass[57] = 1.0;
    mass[59] = 1.0;
    mass[61] = 1.0;
    mass[63] = 1.0;
    mass[65] = 1.0;
    mass[67] = 1.0;
    mass[69] = 1.0;
    mass[71] = 1.0;
    mass[73] = 1.0;
    mass[75] = 1.0;
    mass[77] = 1.0;
    mass[79] = 1.0;
    mass[81] = 1.0;
    mass[83] = 1.0;
    mass[85] = 1.0;
    mass[87] = 1.0;
    mass[89] = 1.0;
    mass[91] = 1.0;
    mass[93] = 1.0;
    mass[95] = 1.0;
    mass[97] = 1.0;
    mass[99] = 1.0;
    mass[101] = 1.0;
    mass[103] = 1.0;
    mass[105] = 1.0;
    mass[107] = 1.0;
    mass[109] = 1.0;
    mass[111] = 1.0;
    mass[113] = 1.0;
    mass[115] = 1.0;
    mass[117] = 1.0;
    mass[119] = 1.0;
    mass[121] = 1.0;
    mass[123] = 1.0;
    mass[125] = 1.0;
    mass[127] = 1.0;
    mass[129] = 1.0;
    mass[131] = 1.0;
    mass[133] = 1.0;
    mass[135] = 1.0;
    mass[137] = 1.0;
    mass[139] = 1.0;
    mass[141] = 1.0;
    mass[143] = 1.0;
}

typedef struct {
    const smith_real *parameters;
    smith_real held[HELD + 1];
    smith_real mass[ENTRIES];
    smith_real event_work[SMITH_EVENT_WORK(EVENTS)];
} model_work;

static void hold_model(smith_stepper *s, model_work *model)
{
    hold_values(model->parameters, s->t, s->y, model->held);
    mass_entries(model->parameters, model->mass);
}

static int call_model(smith_real t, const smith_real *y, smith_real *f, void *data)
{
    const model_work *model = data;
    rates_at_point(model->parameters, model->held, t, y, f);
    return 0;
}

static int call_model_jacobian(smith_real t, const smith_real *y, smith_real *values, void *data)
{
    const model_work *model = data;
    jacobian_entries(model->parameters, model->held, t, y, values);
    return 0;
}

/* ---- Vectors ---- */

/* The pieces depend on the size alone, so sums come out the same on any number of threads. */
enum { MAX_PIECES = SMITH_MAX_THREADS, KEPT_TERMS = KNOWN > 0 ? KNOWN : 1 };

typedef struct {
    /* What the tasks report. The spare room keeps it off the cache lines that they read. */
    smith_real sums[MAX_PIECES];
    smith_status statuses[WIDEST + SMITH_LINE / sizeof(smith_status)];

    /* Vectors end in zeros, up to a whole block. */
    smith_block *z[WIDEST], *k[WIDEST];             /* of the step on trial */
    smith_block *taken_z[WIDEST], *taken_k[WIDEST]; /* of the last step taken */
    smith_block *u[WIDEST];
    smith_block *r[WIDEST];      /* F, then the right sides, then the solutions */
    smith_block *slopes[WIDEST]; /* with a mass matrix: D z + E k, before and after M */
    smith_block *heavy[WIDEST];
    smith_block *y, *y_before, *y_end, *slope, *point;
    smith_block *peak; /* the largest |y| so far */
    smith_block *blur; /* with algebraic equations: the error that rounding leaves */
    smith_real *scratch;
    smith_series *series_y[NODES + 1], *series_f[NODES + 1];

    smith_stepper *stepper;
    smith_system system;
    smith_linear linear;
    size_t blocks;
    int pieces, threads;
    smith_real total_size; /* over all processes */

    /* The step on trial. */
    smith_team *team; /* NULL on one thread */
    smith_trial *trial;
    smith_real h, t_next;
    const smith_tolerance *tolerance;
    bool extrapolates, is_fixed;

    smith_real taken_step;
    bool has_past;            /* false after a restart */
    bool has_jacobian, is_singular;
    int jacobian_age;         /* in attempts */
    smith_real factored_step; /* 0 if there are no factors */
    smith_real rate;          /* of Newton's method, when it last ran */
    smith_real start_shift;
} step_work;

#define EACH_BLOCK(b, w, piece) \
    for (size_t b = piece_start(w, piece), end = piece_start(w, (piece) + 1); (b) < end; (b)++)
/* NOLINTNEXTLINE(bugprone-macro-parentheses): j is a name */
#define EACH_BELOW(j, count) SMITH_UNROLL for (int j = 0; (j) < (count); (j)++)

static size_t piece_start(const step_work *w, int piece)
{
    return w->blocks * (size_t)piece / (size_t)w->pieces;
}

static bool has_mass(const step_work *w)
{
    return TAKES_MASS && w->linear.has_mass;
}

/* Block b of each of a set of vectors. */
SMITH_INLINE void load(smith_block *x, smith_block *const *vectors, int count, size_t b)
{
    EACH_BELOW (j, count)
        x[j] = vectors[j][b];
}

/* Asks early for blocks that another thread may hold. A loop has more streams than the processor
 * follows by itself. */
SMITH_INLINE void fetch_ahead(const step_work *w, smith_block *const *vectors, int count, size_t b)
{
    enum { AHEAD = 6 };
    EACH_BELOW (j, count)
        smith_prefetch(&vectors[j][b + AHEAD < w->blocks ? b + AHEAD : b]);
}

/* sum + one output of a table. */
SMITH_INLINE smith_block add_output(smith_block sum, const table_row *table, int output,
                                    const smith_block *x, int count)
{
    EACH_BELOW (j, count)
        if (table[j].to[output] != 0)
            sum = smith_vadd(sum, smith_vscale(table[j].to[output], x[j]));
    return sum;
}

/* Adding to -0 costs nothing. */
SMITH_INLINE smith_block output_of(const table_row *table, int output, const smith_block *x,
                                   int count)
{
    return add_output(smith_vsplat(-(smith_real)0), table, output, x, count);
}

/* The larger of |a| and |b|, lane by lane. */
SMITH_INLINE smith_block larger_size(smith_block a, smith_block b)
{
#if SMITH_WIDTH > 1
    const smith_part_index sign = (smith_part_index)smith_vsplat(-(smith_real)0).part[0];
    SMITH_EACH_PART (p) {
        const smith_part_index x = (smith_part_index)a.part[p] & ~sign;
        const smith_part_index y = (smith_part_index)b.part[p] & ~sign;
        const smith_part_index is_larger = (smith_part_index)((smith_part)x > (smith_part)y);
        a.part[p] = (smith_part)((x & is_larger) | (y & ~is_larger));
    }
#else
    SMITH_EACH_PART (p)
        a.part[p] = smith_larger(fabs(a.part[p]), fabs(b.part[p]));
#endif
    return a;
}

static smith_block allowed_one_by_one(const step_work *w, size_t b, smith_block size)
{
    for (size_t l = 0, i = b * SMITH_LANES; l < SMITH_LANES; l++, i++) {
        smith_real *lane = smith_lanes(&size) + l;
        *lane = i < w->system.size ? smith_allowed(w->tolerance, i, *lane) : 1;
    }
    return size;
}

/* The reciprocal of the error allowed in states that move to these values. */
SMITH_INLINE smith_block error_weight(const step_work *w, size_t b, smith_block to)
{
    const smith_tolerance *tolerance = w->tolerance;
    const smith_block size = larger_size(w->y[b], to);
    smith_block allowed =
        smith_vadd(smith_vsplat(tolerance->absolute), smith_vscale(tolerance->relative, size));
    if (tolerance->relatives != NULL || tolerance->absolutes != NULL)
        allowed = allowed_one_by_one(w, b, size);
    if (TAKES_MASS && w->is_singular)
        allowed = larger_size(allowed, w->blur[b]);
    return smith_vover(smith_vsplat(1), allowed);
}

static void each_piece(step_work *w, smith_task *task)
{
    smith_share(w->team, w->pieces, task, w);
}

/* The mean, over all states, of what the pieces have summed. */
static smith_real mean_of_pieces(const step_work *w)
{
    smith_real sum = 0;
    for (int piece = 0; piece < w->pieces; piece++)
        sum += w->sums[piece];
    return smith_sum_of_all(w->stepper, sum) / w->total_size;
}

/* Runs tasks that each leave a status. */
static smith_status each_of(step_work *w, int count, smith_task *task, bool is_reentrant)
{
    smith_status status = SMITH_OK;
    smith_share(is_reentrant ? w->team : NULL, count, task, w);
    for (int index = 0; index < count; index++)
        if (status == SMITH_OK || w->statuses[index] == SMITH_STOPPED)
            status = w->statuses[index];
    return smith_status_of_all(w->stepper, status);
}

/* ---- The system ---- */

static smith_status call_rates(const step_work *w, int copy, smith_real t, const smith_real *y,
                               smith_real *f)
{
    if (w->system.rhs != NULL)
        return smith_callback_status(w->system.rhs(t, y, f, w->system.data));
    (void)copy;
    return SMITH_BAD_ARGUMENT;
}

static smith_status rates_at(void *stepper, smith_real t, const smith_real *y, smith_real *f)
{
    smith_stepper *s = stepper;
    s->statistics.evaluations++;
    return smith_status_of_all(s, call_rates(s->work, 0, t, y, f));
}

/* It keeps the sign of y_j, and grows with its size, its motion and its past. */
static smith_real nudge_of(void *stepper, size_t j, smith_real y_j)
{
    const step_work *w = ((const smith_stepper *)stepper)->work;
    const smith_real motion = w->has_past ? fabs(smith_lanes(w->z[LAST])[j]) : 0;
    const smith_real size =
        smith_larger(fabs(y_j) + motion, smith_lanes(w->peak)[j] * sqrt(SMITH_EPSILON));
    return copysign(sqrt(SMITH_EPSILON) * (size > SMITH_TINY ? size : 1), y_j);
}

/* Measured from the end, no node can round to a time past it. */
static smith_real time_of(const step_work *w, int unknown)
{
    return w->t_next + w->h * FROM_END->to[unknown];
}

/* F at one node, from u. */
static void evaluate_node(void *work, int node)
{
    step_work *w = work;
    const int copy = w->team != NULL ? node : 0;
    int first = 0;
    for (int passed = 0; passed < node; passed += LEVEL[first] == 0)
        first++;
    w->statuses[node] =
        call_rates(w, copy, time_of(w, first), smith_lanes(w->u[first]), smith_lanes(w->r[first]));
}

static smith_status evaluate_nodes(step_work *w)
{
    return each_of(w, NODES, evaluate_node, true);
}

/* heavy = M slopes, for one of them. */
static void apply_mass(void *work, int j)
{
    step_work *w = work;
    w->linear.method->times_mass(w->linear.work, smith_lanes(w->slopes[j]),
                                 smith_lanes(w->heavy[j]));
    w->statuses[j] = SMITH_OK;
}

/* ---- Newton's method ---- */

enum { MAX_FIXED_ITERATIONS = 100, MAX_JACOBIAN_AGE = 20 };

static void factor_shift(void *work, int shift)
{
    step_work *w = work;
    const smith_real *parts = SHIFT->to + 2 * (size_t)shift;
    w->statuses[shift] =
        w->linear.method->factor(w->linear.work, (size_t)shift, parts[0] / w->h, parts[1] / w->h);
}

static void solve_shift(void *work, int shift)
{
    step_work *w = work;
    smith_block *const *parts = w->r + 2 * (size_t)shift;
    w->statuses[shift] = w->linear.method->solve(w->linear.work, (size_t)shift,
                                                 smith_lanes(parts[0]), smith_lanes(parts[1]));
}

/* Sets r[0] to the error that a relative error of 1 in these sizes of the states would leave in
 * each. The equations' errors get signs at random. */
static smith_status spread_errors(step_work *w, smith_block *sizes, bool all_one_way)
{
    smith_real *re = smith_lanes(w->r[0]), *im = smith_lanes(w->r[1]);
    w->linear.method->times_magnitudes(w->linear.work, smith_lanes(sizes), re);
    for (size_t i = 0; i < w->system.size; i++) {
        im[i] = re[i] * smith_scrambled(2 * i);
        re[i] *= all_one_way ? 1 : smith_scrambled(2 * i + 1);
    }
    const smith_status status = each_of(w, 1, solve_shift, false);
    for (size_t i = 0; i < w->system.size; i++)
        re[i] = fabs(re[i]) + fabs(im[i]);
    return status;
}

/* Rounding in the other states blurs an algebraic unknown however short the step is, so no finer
 * tolerance can be asked of it. */
static smith_status estimate_blur(step_work *w)
{
    const smith_status status = spread_errors(w, w->u[MIDDLE], false);
    for (size_t b = 0; b < w->blocks; b++)
        w->blur[b] = smith_vscale(128 * SMITH_EPSILON, w->r[0][b]);
    return status;
}

/* Factors for the present step, with a new Jacobian from the present guess unless there is one. */
static smith_status factor_shifts(smith_stepper *s)
{
    step_work *w = s->work;
    smith_status status = SMITH_OK;
    w->factored_step = 0;
    if (!w->has_jacobian) {
        const smith_point at = {time_of(w, MIDDLE), smith_lanes(w->u[MIDDLE]), rates_at, nudge_of,
                                s};
        status = smith_status_of_all(s, w->linear.method->linearise(w->linear.work, &at));
        s->statistics.jacobians++;
        w->jacobian_age = 0;
        if (status != SMITH_OK)
            return status;
    }
    s->statistics.factorisations++;
    status = each_of(w, SHIFTS, factor_shift, w->linear.is_reentrant);
    if (status == SMITH_OK && TAKES_MASS && w->is_singular &&
        w->linear.method->times_magnitudes != NULL)
        status = estimate_blur(w);
    w->has_jacobian = status == SMITH_OK;
    w->factored_step = status == SMITH_OK ? w->h : 0;
    return status;
}

/* The contraction worth putting up with to save work that costs so many iterations. Little work is
 * not worth saving, since an old Jacobian soon costs an iteration. */
static smith_real patience(smith_real cost)
{
    return smith_smaller((cost - 3) / 150, (smith_real)0.2);
}

/* Forgets the Jacobian and the factors, unless the last step says that they will serve. Factors for
 * a step of another length contract by about the relative difference. */
static void review_factors(step_work *w)
{
    const smith_linear *linear = &w->linear;
    const smith_real limit = patience(linear->jacobian_cost + linear->factor_cost);
    const bool is_young = ++w->jacobian_age < MAX_JACOBIAN_AGE;
    if (is_young && w->rate <= limit && fabs(w->h - w->factored_step) <= limit * fabs(w->h))
        return;
    w->factored_step = 0;
    w->has_jacobian = w->has_jacobian && is_young && w->rate <= patience(linear->jacobian_cost) / 4;
}

SMITH_INLINE void load_slopes(const step_work *w, size_t b, smith_block *slopes)
{
    smith_block z[WIDEST], k[WIDEST];
    load(z, w->z, UNKNOWNS, b);
    load(k, w->k, KNOWN, b);
    EACH_BELOW (j, UNKNOWNS)
        slopes[j] =
            add_output(output_of(DERIVATIVE, j, z, UNKNOWNS), DERIVATIVE_KNOWN, j, k, KNOWN);
}

static void store_slopes(void *work, int piece)
{
    const step_work *w = work;
    EACH_BLOCK (b, w, piece) {
        smith_block slopes[WIDEST];
        load_slopes(w, b, slopes);
        EACH_BELOW (j, UNKNOWNS)
            w->slopes[j][b] = slopes[j];
    }
}

/* The residual is formed before T is applied, so T's conditioning costs no accuracy. */
static void form_right_sides(void *work, int piece)
{
    const step_work *w = work;
    const smith_real h = w->h, inverse = 1 / h;
    EACH_BLOCK (b, w, piece) {
        smith_block residual[WIDEST];
        fetch_ahead(w, w->r, 2 * SHIFTS, b);
        if (has_mass(w))
            load(residual, w->heavy, UNKNOWNS, b);
        else
            load_slopes(w, b, residual);
        EACH_BELOW (j, UNKNOWNS)
            residual[j] = smith_vsub(smith_vscale(h, w->r[j][b]), residual[j]);
        EACH_BELOW (j, 2 * SHIFTS)
            w->r[j][b] = smith_vscale(inverse, output_of(TO_SHIFTED, j, residual, UNKNOWNS));
    }
}

SMITH_INLINE void store_unknown(const step_work *w, int j, size_t b, smith_block z)
{
    w->z[j][b] = z;
    w->u[j][b] = LEVEL[j] == 0 ? smith_vadd(w->y[b], z) : z;
}

static void correct_unknowns(void *work, int piece)
{
    step_work *w = work;
    smith_block squares = smith_vsplat(0);
    EACH_BLOCK (b, w, piece) {
        smith_block solved[WIDEST], change[WIDEST];
        fetch_ahead(w, w->r, 2 * SHIFTS, b);
        fetch_ahead(w, w->u, UNKNOWNS, b);
        load(solved, w->r, 2 * SHIFTS, b);
        change[LAST] = smith_vsplat(0);
        EACH_BELOW (j, UNKNOWNS) {
            change[j] = output_of(FROM_SHIFTED, j, solved, 2 * SHIFTS);
            store_unknown(w, j, b, smith_vadd(w->z[j][b], change[j]));
        }
        if (w->is_fixed) /* for judge_noise */
            w->point[b] = change[LAST];
        const smith_block weight = error_weight(w, b, w->u[LAST][b]);
        EACH_BELOW (j, UNKNOWNS) {
            const smith_block weighted = smith_vtimes(weight, change[j]);
            squares = smith_vadd(squares,
                                 smith_vtimes(smith_vscale(INFLUENCE->to[j], weighted), weighted));
        }
    }
    w->sums[piece] = smith_vtotal(squares);
}

/* One iteration, which gives the weighted size of its correction. */
static smith_status iterate(smith_stepper *s, smith_real *size)
{
    step_work *w = s->work;
    s->statistics.evaluations += NODES;
    s->statistics.iterations++;
    smith_status status = evaluate_nodes(w);
    if (status != SMITH_OK)
        return status;
    if (has_mass(w)) {
        each_piece(w, store_slopes);
        each_of(w, UNKNOWNS, apply_mass, w->linear.is_reentrant);
    }
    each_piece(w, form_right_sides);
    status = each_of(w, SHIFTS, solve_shift, w->linear.is_reentrant);
    if (status != SMITH_OK)
        return status;
    each_piece(w, correct_unknowns);
    *size = sqrt(mean_of_pieces(w));
    return isnan(*size) ? SMITH_NOT_FINITE : SMITH_OK;
}

/* An old Jacobian that is far too stiff makes corrections small without making them right. So with
 * one, the corrections must be seen to shrink. */
static bool is_trusted(const step_work *w)
{
    return w->jacobian_age == 0 || 2 * w->rate < 1;
}

static smith_status solve_to_tolerance(smith_stepper *s)
{
    step_work *w = s->work;
    smith_newton newton = smith_newton_start(s->method, w->tolerance);
    smith_verdict verdict = SMITH_ITERATE;
    while (verdict == SMITH_ITERATE || (newton.count == 1 && w->jacobian_age > 0)) {
        smith_real size = 0;
        const smith_status status = iterate(s, &size);
        if (status != SMITH_OK)
            return status;
        w->rate = newton.size > 0 ? size / newton.size : 1;
        verdict = smith_newton_judge(&newton, size);
    }
    /* The control need not hear of what an old Jacobian is to blame for. */
    w->trial->contraction = w->jacobian_age == 0 ? newton.rate : 0;
    return verdict == SMITH_CONVERGED && is_trusted(w) ? SMITH_OK : SMITH_NO_CONVERGENCE;
}

/* SMITH_OK if the last correction is lost in the rounding of its own state, or of those that drive
 * it. A solver that cannot tell which those are leaves the largest state to stand for them. */
static smith_status judge_noise(step_work *w)
{
    const bool knows_drivers = w->linear.method->times_magnitudes != NULL;
    const smith_real *size = smith_lanes(w->y_end), *change = smith_lanes(w->point);
    smith_real largest = 0;
    for (size_t b = 0; b < w->blocks; b++)
        w->y_end[b] = larger_size(w->peak[b], w->u[LAST][b]);
    for (size_t i = 0; i < w->system.size; i++)
        largest = smith_larger(largest, size[i]);
    largest = smith_largest_of_all(w->stepper, largest);
    const smith_status status = knows_drivers ? spread_errors(w, w->y_end, true) : SMITH_OK;
    bool stands_out = false;
    for (size_t i = 0; i < w->system.size && !stands_out; i++) {
        const smith_real driven = knows_drivers ? smith_lanes(w->r[0])[i] / 16 : largest;
        const smith_real noise = 1024 * AMPLIFICATION * SMITH_EPSILON * (size[i] + driven);
        stands_out = !(fabs(change[i]) <= noise);
    }
    stands_out = smith_any_of_all(w->stepper, stands_out);
    return status == SMITH_OK && stands_out ? SMITH_NO_CONVERGENCE : status;
}

/* A fixed step cannot be shortened, so this persists, and takes a new Jacobian when it is slow. */
static smith_status solve_to_rounding(smith_stepper *s)
{
    step_work *w = s->work;
    smith_real size = (smith_real)INFINITY;
    w->rate = 1;
    for (int count = 0; count < MAX_FIXED_ITERATIONS; count++) {
        const smith_real last_size = size;
        smith_status status = iterate(s, &size);
        const bool is_far = size * sqrt(SMITH_EPSILON) > 1;
        if (count == 1 || (count > 1 && is_far))
            w->rate = last_size > 0 ? size / last_size : 1;
        if (status != SMITH_OK || (size <= 1 && is_trusted(w)))
            return status;
        if (count > 0 && !is_trusted(w))
            return SMITH_NO_CONVERGENCE;
        status = count > 0 && size >= last_size ? judge_noise(w) : SMITH_NO_CONVERGENCE;
        if (status != SMITH_NO_CONVERGENCE)
            return status;
        w->has_jacobian = !is_far || 4 * size <= last_size;
        status = w->has_jacobian ? SMITH_OK : factor_shifts(s);
        if (status != SMITH_OK)
            return status;
    }
    return judge_noise(w);
}

/* ---- The start of a step ---- */

static bool is_finite_vector(const smith_stepper *s, const smith_real *x)
{
    bool is_flawed = false;
    for (size_t i = 0; i < s->size; i++)
        is_flawed = is_flawed || !isfinite(x[i]);
    return !smith_any_of_all(s, is_flawed);
}

static smith_status make_consistent(smith_stepper *s)
{
    enum { MAX_ROUNDS = 16 };
    step_work *w = s->work;
    smith_consistent start = {
        .stepper = s,
        .linear = &w->linear,
        .at = {s->t, NULL, rates_at, nudge_of, s},
        .vectors = {smith_lanes(w->r[0]), smith_lanes(w->r[1]), smith_lanes(w->u[0]),
                    smith_lanes(w->z[0]), smith_lanes(w->point), smith_lanes(w->y_end)},
        .shift = w->start_shift,
    };
    /* The algebraic unknowns may move to other branches of a model, and must be found again. */
    for (int rounds = 0; rounds < MAX_ROUNDS; rounds++) {
        const smith_status status = smith_start_consistently(&start);
        w->start_shift = start.shift;
        w->is_singular = start.is_singular;
        if (status != SMITH_OK || !smith_has_left_branch(s))
            return status;
        hold_model(s, w->system.data);
    }
    return SMITH_INCONSISTENT;
}

static smith_status restart_steps(smith_stepper *s)
{
    step_work *w = s->work;
    if (!is_finite_vector(s, s->y) || !isfinite(s->t))
        return SMITH_BAD_ARGUMENT;
    /* After an event the old Jacobian may be far off, and Newton's method slow to show it. */
    w->has_past = w->has_jacobian = false;
    w->factored_step = 0;
    hold_model(s, w->system.data);
    smith_status status = rates_at(s, s->t, s->y, s->slope);
    if (status == SMITH_OK && has_mass(w))
        status = make_consistent(s);
    for (size_t b = 0; b < w->blocks; b++)
        w->peak[b] = larger_size(w->peak[b], w->y[b]);
    return status != SMITH_OK || is_finite_vector(s, s->slope) ? status : SMITH_NOT_FINITE;
}

/* k from the equation itself: each coefficient of f gives the next of u. */
static smith_status expand_start(smith_stepper *s)
{
    step_work *w = s->work;
    smith_status status = w->has_past ? rates_at(s, s->t, s->y, s->slope) : SMITH_OK;
    for (size_t b = 0; b < w->blocks; b++)
        w->k[0][b] = smith_vscale(w->h, w->slope[b]);
    return status;
}

/* k from the last step's polynomial, which unlike the equation does not magnify stiff errors. */
SMITH_INLINE void carry_start(const step_work *w, size_t b, smith_real ratio, smith_block *k)
{
    smith_block z[WIDEST], taken_k[WIDEST];
    smith_real power = 1;
    load(z, w->taken_z, UNKNOWNS, b);
    load(taken_k, w->taken_k, KNOWN, b);
    EACH_BELOW (j, CARRIED_TERMS) {
        power *= ratio;
        k[j] = smith_vscale(
            power, add_output(output_of(ENDING, j, z, UNKNOWNS), ENDING_KNOWN, j, taken_k, KNOWN));
    }
    EACH_BELOW (j, KEPT_TERMS)
        w->k[j][b] = k[j];
}

static void guess_unknowns(void *work, int piece)
{
    const step_work *w = work;
    const smith_real ratio = w->has_past ? w->h / w->taken_step : 0;
    EACH_BLOCK (b, w, piece) {
        smith_block k[WIDEST];
        fetch_ahead(w, w->u, UNKNOWNS, b);
        if (CARRIES_START && w->has_past) {
            carry_start(w, b, ratio, k);
        } else {
            EACH_BELOW (j, CARRIED_TERMS)
                k[j] = j < KNOWN ? w->k[j][b] : smith_vsplat(0);
        }
        EACH_BELOW (j, UNKNOWNS)
            store_unknown(w, j, b,
                          w->extrapolates ? output_of(MONOMIAL, j, k, GUESS_TERMS)
                                          : smith_vsplat(0));
    }
}

/* ---- The step ---- */

/* Sets the end of the step, u at the check point, and the slopes that the defects need. The sum is
 * NaN unless the end is finite. */
static void probe_step(void *work, int piece)
{
    step_work *w = work;
    smith_block flaws = smith_vsplat(0);
    EACH_BLOCK (b, w, piece) {
        smith_block z[WIDEST], k[WIDEST], probe[END_VALUE + 1];
        load(z, w->z, UNKNOWNS, b);
        load(k, w->k, KEPT_TERMS, b);
        EACH_BELOW (j, END_VALUE + 1)
            probe[j] = add_output(output_of(PROBE, j, z, UNKNOWNS), PROBE_KNOWN, j, k, KNOWN);
        w->y_end[b] = smith_vadd(w->y[b], probe[END_VALUE]);
        w->point[b] = smith_vadd(w->y[b], probe[CHECK_VALUE]);
        w->slopes[0][b] = probe[CHECK_SLOPE];
        w->slopes[1][b] = smith_vsub(probe[START_SLOPE], k[0]);
        flaws = smith_vadd(flaws, smith_vscale(0, w->y_end[b]));
    }
    w->sums[piece] = smith_vtotal(flaws);
}

static void form_defects(void *work, int piece)
{
    const step_work *w = work;
    smith_block *const *slopes = has_mass(w) ? w->heavy : w->slopes;
    const smith_real h = w->h, scale = UNKNOWNS > 0 ? 1 / h : 1;
    EACH_BLOCK (b, w, piece) {
        w->r[0][b] =
            smith_vscale(CHECK_GAIN * scale, smith_vsub(smith_vscale(h, w->r[0][b]), slopes[0][b]));
        w->r[1][b] = smith_vscale(-START_GAIN * scale, slopes[1][b]);
    }
}

static void weigh_errors(void *work, int piece)
{
    step_work *w = work;
    smith_block squares = smith_vsplat(0);
    EACH_BLOCK (b, w, piece) {
        const smith_block weight = error_weight(w, b, w->y_end[b]);
        EACH_BELOW (j, 2) {
            const smith_block weighted = smith_vtimes(weight, w->r[j][b]);
            squares = smith_vadd(squares, smith_vtimes(weighted, weighted));
        }
    }
    w->sums[piece] = smith_vtotal(squares);
}

/* The defects u' - h f at the check point and at 0 go through one factored matrix, as the real and
 * imaginary part, so that they stay bounded for stiff components. The first sees the error of the
 * dense output, stiff or not; the second sees a change in f before the first node. */
static smith_status estimate_error(smith_stepper *s, smith_real *error)
{
    step_work *w = s->work;
    smith_status status =
        rates_at(s, s->t + CHECK_POINT * w->h, smith_lanes(w->point), smith_lanes(w->r[0]));
    if (status != SMITH_OK)
        return status;
    if (has_mass(w))
        each_of(w, 2, apply_mass, w->linear.is_reentrant);
    each_piece(w, form_defects);
    status = each_of(w, SHIFTS > 0, solve_shift, false);
    if (status != SMITH_OK)
        return status;
    each_piece(w, weigh_errors);
    *error = sqrt(mean_of_pieces(w));
    return isnan(*error) ? SMITH_NOT_FINITE : SMITH_OK;
}

static smith_status solve_from_guess(smith_stepper *s)
{
    step_work *w = s->work;
    each_piece(w, guess_unknowns);
    if (UNKNOWNS == 0)
        return SMITH_OK;
    const smith_status status = w->factored_step == 0 ? factor_shifts(s) : SMITH_OK;
    if (status != SMITH_OK)
        return status;
    return w->is_fixed ? solve_to_rounding(s) : solve_to_tolerance(s);
}

/* A failure is put down first to an old Jacobian, and then in a fixed step to the guess. */
static smith_status solve_unknowns(smith_stepper *s)
{
    step_work *w = s->work;
    review_factors(w);
    for (w->extrapolates = w->has_past;;) {
        const bool was_old = w->has_jacobian;
        const smith_status status = solve_from_guess(s);
        if (status == SMITH_OK)
            return status;
        w->has_jacobian = false;
        w->factored_step = 0;
        if (status == SMITH_STOPPED || !(was_old || (w->is_fixed && w->extrapolates)))
            return status;
        w->extrapolates = w->extrapolates && was_old;
    }
}

static smith_status lead_attempt(void *stepper, smith_team *team)
{
    smith_stepper *s = stepper;
    step_work *w = s->work;
    w->team = team;
    smith_status status = CARRIES_START && w->has_past ? SMITH_OK : expand_start(s);
    if (status == SMITH_OK)
        status = solve_unknowns(s);
    if (status != SMITH_OK)
        return status;
    each_piece(w, probe_step);
    if (isnan(mean_of_pieces(w)))
        return SMITH_NOT_FINITE;
    return w->is_fixed ? SMITH_OK : estimate_error(s, &w->trial->error);
}

static smith_status attempt_step(smith_stepper *s, smith_real t_next,
                                 const smith_tolerance *tolerance, smith_trial *trial)
{
    static const smith_tolerance ROUNDING = {.relative = SMITH_EPSILON,
                                             .absolute = SMITH_TINY * SMITH_TINY};
    step_work *w = s->work;
    *trial = (smith_trial){.end = smith_lanes(w->y_end)};
    w->stepper = s;
    w->trial = trial;
    w->h = t_next - s->t;
    w->t_next = t_next;
    w->tolerance = tolerance != NULL ? tolerance : &ROUNDING;
    w->is_fixed = tolerance == NULL;
    return smith_with_team(w->threads, lead_attempt, s);
}

static void exchange(smith_block **a, smith_block **b, int count)
{
    for (int j = 0; j < count; j++) {
        smith_block *kept = a[j];
        a[j] = b[j];
        b[j] = kept;
    }
}

static void accept_step(smith_stepper *s, smith_real t_next)
{
    step_work *w = s->work;
    for (size_t b = 0; b < w->blocks; b++) {
        w->y_before[b] = w->y[b];
        w->y[b] = w->y_end[b];
        w->peak[b] = larger_size(w->peak[b], w->y[b]);
    }
    exchange(w->z, w->taken_z, UNKNOWNS);
    exchange(w->k, w->taken_k, KNOWN);
    w->taken_step = t_next - s->t;
    w->has_past = true;
}

static void interpolate_step(const smith_stepper *s, smith_real t, smith_real *y)
{
    const step_work *w = s->work;
    const smith_real x = (t - s->t_before) / w->taken_step;
    smith_real weight[CONDITIONS] = {0}, chebyshev = 1, previous = 2 * x - 1;
    for (int degree = 0; degree < CONDITIONS; degree++) {
        for (int j = 0; j < CONDITIONS; j++)
            weight[j] += DENSE[j].coefficient[degree] * chebyshev;
        const smith_real next = 2 * (2 * x - 1) * chebyshev - previous;
        previous = chebyshev;
        chebyshev = next;
    }
    for (size_t b = 0, i = 0; b < w->blocks; b++, i += SMITH_LANES) {
        smith_block sum = smith_vsplat(0);
        EACH_BELOW (j, KNOWN)
            sum = smith_vadd(sum, smith_vscale(weight[j], w->taken_k[j][b]));
        EACH_BELOW (j, UNKNOWNS)
            sum = smith_vadd(sum, smith_vscale(weight[KNOWN + j], w->taken_z[j][b]));
        sum = smith_vadd(w->y_before[b], smith_vscale(x, sum));
        if (i + SMITH_LANES <= s->size)
            memcpy(y + i, &sum, sizeof sum);
        else
            memcpy(y + i, &sum, (s->size - i) * sizeof *y);
    }
}

static void model_margins(const smith_stepper *s, smith_real t, const smith_real *y,
                          smith_real *margins)
{
    const model_work *model = ((const step_work *)s->work)->system.data;
    branch_margins(model->parameters, model->held, t, y, margins);
}

static const smith_method METHOD = {
    .scheme = "radau:3",
    .order = ORDER,
    .error_power = CONDITIONS + 1,
    .lanes = SMITH_WIDTH,
    .rounding = 4 * SMITH_EPSILON,
    .restart = restart_steps,
    .attempt = attempt_step,
    .accept = accept_step,
    .interpolate = interpolate_step,
    .margin_count = MARGINS,
    .margins = model_margins,
};

/* ---- The workspace ---- */

/* Vectors are an odd number of blocks apart, so that they do not meet in the cache. */
static void take_vectors(smith_arena *arena, smith_block **vectors, int count, size_t blocks)
{
    for (int j = 0; j < count; j++) {
        vectors[j] = smith_take(arena, 1, blocks | 1, sizeof(smith_block));
        if (vectors[j] != NULL)
            vectors[j][blocks - 1] = smith_vsplat(0);
    }
}

/* Returns the work, or NULL if the arena only counts. */
static step_work *lay_out(smith_arena *arena, size_t size)
{
    enum { SOME = UNKNOWNS > 1 ? UNKNOWNS : 1, PAIR = UNKNOWNS > 2 ? UNKNOWNS : 2 };
    step_work *placed = smith_take(arena, 1, 1, sizeof *placed);
    step_work w = {.blocks = (size - 1) / SMITH_LANES + 1, .threads = 1, .start_shift = 1};
    const struct {
        smith_block **vectors;
        int count;
    } sets[] = {{w.z, SOME}, {w.taken_z, UNKNOWNS}, {w.k, KEPT_TERMS}, {w.taken_k, KNOWN},
                {w.u, SOME}, {w.r, SHIFTS > 1 ? 2 * SHIFTS : 2},
                {&w.y, 1}, {&w.y_before, 1}, {&w.y_end, 1}, {&w.slope, 1}, {&w.point, 1},
                {&w.peak, 1}, {w.slopes, TAKES_MASS ? PAIR : 2}, {w.heavy, TAKES_MASS * PAIR},
                {&w.blur, TAKES_MASS}};
    for (size_t i = 0; i < sizeof sets / sizeof *sets; i++)
        take_vectors(arena, sets[i].vectors, sets[i].count, w.blocks);
    w.scratch = smith_take(arena, 1, size + 3 * (size_t)MARGINS, sizeof(smith_real));
    w.pieces = w.blocks >= 1024 ? MAX_PIECES : w.blocks >= 32 ? MAX_PIECES / 4 : 1;
    if (placed != NULL)
        *placed = w;
    return placed;
}

/* All but the initial values. */
static void start_work(smith_stepper *s, step_work *w, const smith_system *system,
                       const smith_linear *linear, smith_real t)
{
    w->system = *system;
    w->linear = *linear;
    memset(w->peak, 0, w->blocks * sizeof *w->peak);
    if (has_mass(w))
        memset(w->blur, 0, w->blocks * sizeof *w->blur);
    *s = (smith_stepper){.method = &METHOD, .size = system->size, .t = t, .y = smith_lanes(w->y),
                         .t_before = t, .slope = smith_lanes(w->slope), .scratch = w->scratch,
                         .spread = system->reduce != NULL ? &w->system : NULL, .work = w};
    w->total_size = smith_sum_of_all(s, (smith_real)s->size);
    w->linear.jacobian_cost = smith_largest_of_all(s, linear->jacobian_cost);
    w->linear.factor_cost = smith_largest_of_all(s, linear->factor_cost);
}

smith_status it_use_threads(smith_stepper *s, int threads)
{
    if (s == NULL || s->method != &METHOD || threads < 1 ||
        (threads > 1 && (!SMITH_HAS_THREADS || s->spread != NULL)))
        return SMITH_BAD_ARGUMENT;
    ((step_work *)s->work)->threads = threads < SMITH_MAX_THREADS ? threads : SMITH_MAX_THREADS;
    return SMITH_OK;
}

/* In the model's order, the band has 70 diagonals below the main one and 1 above. */
static smith_status start_solver(smith_linear *linear, void *workspace, size_t bytes,
                                 model_work *model)
{
    const smith_pattern pattern = {
        .layout = SMITH_ROWS,
        .size = STATES + LINKS,
        .starts = ENTRY_STARTS,
        .columns = ENTRY_COLUMNS,
        .jacobian = call_model_jacobian,
        .data = model,
        .zeroes_once = true,
        .mass = model->mass,
        .links = LINKS,
    };
    return smith_banded_init(linear, workspace, bytes, &pattern, SHIFTS);
}

smith_status it_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_real *parameters, smith_real t,
    const smith_real *y)
{
    if (s == NULL || workspace == NULL)
        return SMITH_BAD_ARGUMENT;
    if (bytes < IT_WORKSPACE_BYTES)
        return SMITH_SMALL_WORKSPACE;
    smith_arena arena = smith_arena_in(workspace);
    model_work *model = smith_take(&arena, 1, 1, sizeof *model);
    step_work *w = lay_out(&arena, STATES);
    smith_linear linear;
    const smith_status status =
        start_solver(&linear, arena.start + arena.used, bytes - smith_arena_size(&arena), model);
    if (status != SMITH_OK)
        return status;
    const smith_system system = {.size = STATES, .rhs = call_model, .data = model};
    start_work(s, w, &system, &linear, t);
    model->parameters = parameters != NULL ? parameters : it_defaults;
    s->events = model_events(&model->parameters, model->event_work);
    if (y != NULL)
        memmove(s->y, y, STATES * sizeof *y);
    else
        it_start(parameters, t, s->y);
    return is_finite_vector(s, s->y) && isfinite(t) ? SMITH_OK : SMITH_BAD_ARGUMENT;
}
