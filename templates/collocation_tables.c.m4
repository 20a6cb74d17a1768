m4_dnl The first part of a collocation stepper: its constants. A system part, collocation_step and
m4_dnl an init part follow.
m4_dnl   T_name, T_nodes
m4_dnl   T_block_size, T_unknowns, T_levels, T_depth, T_known, T_shifts, T_guess_terms,
m4_dnl   T_carried_terms, T_middle_lane, T_last_lane, T_carries_start, T_amplification
m4_dnl               see the comments below
m4_dnl   T_table_*   the rows of each table

/* One step finds the polynomial u(x) = y(t + x h) that meets the equation at the nodes
T_nodes«»m4_dnl
 * The unknowns z are the Taylor coefficients of u - y(t) at each node above 0, and one block holds
 * them all for one state. With k the coefficients at node 0, and F the coefficients of f(t, u),
 *     m4_ifdef(«T_takes_mass», «M (D z + E k)», «D z + E k») = h F.
 * D = T diag(shifts) T^-1 turns Newton's method into one solve with shift - h J for each real
 * eigenvalue or conjugate pair, and those solves share a block too.
 *
 * A table's row j is what input j adds to each lane. A comment gives a row's exact values where
 * its decimals are not exact; a row with none is exact as it stands, or irrational.
 */
#include "T_name.h"

#include <stdint.h>

#define SMITH_BLOCK_SIZE T_block_size
#define SMITH_JET_LANES T_unknowns
#define SMITH_JET_LEVELS T_levels
#define SMITH_JET_DEPTH T_depth
m4_ifdef(«T_takes_mass», «#include "smith_algebraic.h"
»)#include "smith_jet.h"
#include "smith_newton.h"
#include "smith_shifted.h"

enum {
    ORDER = T_order,
    UNKNOWNS = SMITH_JET_LANES,
    /* Conditions at node 0. */
    KNOWN = T_known,
    CONDITIONS = KNOWN + UNKNOWNS,
    SHIFTS = T_shifts,
    /* Taylor terms of the last step that make the first guess. */
    GUESS_TERMS = T_guess_terms,
    /* Terms at the end of a step that the next one uses. */
    CARRIED_TERMS = T_carried_terms,
    /* The values of u where the Jacobian is taken, and at the last node. */
    MIDDLE_LANE = T_middle_lane,
    LAST_LANE = T_last_lane,
    /* Whether the last step's end gives the data at node 0. */
    CARRIES_START = T_carries_start
};

/* The lanes of a probe: u - y(t) and u' at the check point, u'(0), and u(1) - y(t). */
enum { CHECK_VALUE, CHECK_SLOPE, START_SLOPE, END_VALUE };

/* The factor by which the tables magnify rounding errors. */
static const smith_real AMPLIFICATION = T_amplification;

/* The check point, and the errors that a unit defect there and at 0 stand for. */
static const smith_real CHECK_POINT = T_check_point;
static const smith_real CHECK_GAIN = T_check_gain;
static const smith_real START_GAIN = T_start_gain;

/* The Taylor coefficients of x - 1 at the nodes. */
static const smith_row FROM_END[] = {
T_table_from_end};

/* D */
static const smith_row DERIVATIVE[] = {
T_table_derivative};

/* E */
static const smith_row DERIVATIVE_KNOWN[] = {
T_table_derivative_known};

/* The eigenvalues of D, which are the poles of the stability function: real and imaginary parts. */
static const smith_row SHIFT[] = {
T_table_shift};

/* T^-1 */
static const smith_row TO_SHIFTED[] = {
T_table_to_shifted};

/* T */
static const smith_row FROM_SHIFTED[] = {
T_table_from_shifted};

/* How much an error in each unknown weighs in Newton's method. */
static const smith_row INFLUENCE[] = {
T_table_influence};

/* z for u = x, x^2, ... */
static const smith_row MONOMIAL[] = {
T_table_monomial};

/* A probe, from z and from k. */
static const smith_row PROBE[] = {
T_table_probe};
static const smith_row PROBE_KNOWN[] = {
T_table_probe_known};

/* The coefficients of (x - 1), (x - 1)^2, ... in u, from z and from k. */
static const smith_row ENDING[] = {
T_table_ending};
static const smith_row ENDING_KNOWN[] = {
T_table_ending_known};

/* The Chebyshev coefficients of (u(x) - y(t)) / x on [0, 1], from k and then from z. */
static const struct {
    smith_real coefficient[CONDITIONS];
} DENSE[] = {
T_table_dense};

/* The arrays of the workspace for n states. */
#define STEP_ARRAYS(X, n) \
    X(smith_block, z, n)             /* the unknowns of the step on trial */ \
    X(smith_block, k, n)             /* the coefficients of x, x^2, ... at its start */ \
    X(smith_block, probe, n) \
    X(smith_block, taken_z, n)       /* the same for the last step taken */ \
    X(smith_block, taken_k, n) \
    X(smith_block, ending, n)        /* k for the next step, were its length `unit` */ \
    X(smith_block, u, n) \
    X(smith_block, slopes, n) \
    X(smith_block, residual, n) \
    X(smith_block, dense, (n) * (n)) /* factors with pivoting */ \
    SYSTEM_ARRAYS(X, n) \
    X(smith_real, y, n) \
    X(smith_real, y_before, n) \
    X(smith_real, y_end, n) \
    X(smith_real, peak, n)           /* the largest |y| so far */ \
m4_ifdef(«T_takes_mass», «    X(smith_real, blur, n)           /* the error that rounding leaves */ \
»)m4_dnl
    X(smith_real, point, n) \
    X(smith_real, f, n) \
    X(smith_real, slope, n) \
    X(smith_real, scratch, (n) + 3 * (size_t)MARGINS) \
    X(size_t, pivots, (n) * SMITH_PAIRS)

/* What the step keeps besides those arrays. */
typedef struct {
    smith_real unit;        /* 0 after a restart */
    smith_real taken_step;
    bool pivoted;           /* the factors are the dense ones */
} step_memory;
