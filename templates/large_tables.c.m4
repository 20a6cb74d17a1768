m4_dnl The first part of a collocation stepper for large systems: its constants. It takes the values
m4_dnl of collocation_tables. Any model's parts follow, then large_work, large_newton, large_start,
m4_dnl large_step and an init part.

/* One step finds the polynomial u(x) = y(t + x h) that meets the equation at the nodes
T_nodes«»m4_dnl
 * The unknowns z are the Taylor coefficients of u - y(t) at each node above 0, each a vector over
 * the states. With k the coefficients at node 0, and F the coefficients of f(t, u),
 *     m4_ifdef(«T_takes_mass», «M (D z + E k)», «D z + E k») = h F.
 * D = T diag(shifts) T^-1 turns Newton's method into one solve with (shift / h) M - J for each real
 * eigenvalue or conjugate pair. Threads can share the nodes, the shifts, and pieces of the vectors.
 *
 * A table's row j is what input j adds to each output. A comment gives a row's exact values where
 * its decimals are not exact; a row with none is exact as it stands, or irrational.
 */
#include "T_name.h"

m4_ifdef(«T_kernel_block», «m4_dnl
/* The lanes of a block are neighbouring states, or for the model's Taylor arithmetic one state's
 * unknowns. */
#define SMITH_BLOCK_SIZE (T_unknowns > 8 ? T_unknowns : 8)
#define SMITH_JET_LANES T_unknowns
#define SMITH_JET_LEVELS T_levels
#define SMITH_JET_DEPTH T_depth
», «m4_dnl
/* The lanes of a block are neighbouring states. */
#define SMITH_BLOCK_SIZE 8
»)m4_dnl
#include "smith_arena.h"
#include "smith_block.h"
#include "smith_consistent.h"
m4_ifdef(«T_kernel_block», «#include "smith_jet.h"
»)m4_dnl
#include "smith_newton.h"
#include "smith_threads.h"

enum {
    ORDER = T_order,
    UNKNOWNS = T_unknowns,
    /* The nodes above 0. */
    NODES = T_node_count,
    /* Conditions at node 0. */
    KNOWN = T_known,
    CONDITIONS = KNOWN + UNKNOWNS,
    SHIFTS = T_shifts,
    /* Taylor terms of the last step that make the first guess. */
    GUESS_TERMS = T_guess_terms,
    /* Terms at the end of a step that the next one uses. */
    CARRIED_TERMS = T_carried_terms,
    /* The unknowns at which the Jacobian is taken, and at the last node. */
    MIDDLE = T_middle_lane,
    LAST = T_last_lane,
    /* Whether the last step's end gives the data at node 0. */
    CARRIES_START = T_carries_start,
    TAKES_MASS = m4_ifdef(«T_takes_mass», «1», «0»),
    /* No table has longer rows, and no set of vectors more members. */
    WIDEST = T_block_size
};

/* The outputs of a probe: u - y(t) and u' at the check point, u'(0), and u(1) - y(t). */
enum { CHECK_VALUE, CHECK_SLOPE, START_SLOPE, END_VALUE };

/* The power of x that each unknown is the coefficient of. A 0 begins a node. */
static const int LEVEL[WIDEST + 1] = {T_levels};

/* The factor by which the tables magnify rounding errors. */
static const smith_real AMPLIFICATION = T_amplification;

/* The check point, and the errors that a unit defect there and at 0 stand for. */
static const smith_real CHECK_POINT = T_check_point;
static const smith_real CHECK_GAIN = T_check_gain;
static const smith_real START_GAIN = T_start_gain;

typedef struct {
    smith_real to[WIDEST];
} table_row;

/* The Taylor coefficients of x - 1 at the nodes. */
static const table_row FROM_END[] = {
T_table_from_end};

/* D */
static const table_row DERIVATIVE[] = {
T_table_derivative};

/* E */
static const table_row DERIVATIVE_KNOWN[] = {
T_table_derivative_known};

/* The eigenvalues of D, which are the poles of the stability function: real and imaginary parts. */
static const table_row SHIFT[] = {
T_table_shift};

/* T^-1 */
static const table_row TO_SHIFTED[] = {
T_table_to_shifted};

/* T */
static const table_row FROM_SHIFTED[] = {
T_table_from_shifted};

/* How much an error in each unknown weighs in Newton's method. */
static const table_row INFLUENCE[] = {
T_table_influence};

/* z for u = x, x^2, ... */
static const table_row MONOMIAL[] = {
T_table_monomial};

/* A probe, from z and from k. */
static const table_row PROBE[] = {
T_table_probe};
static const table_row PROBE_KNOWN[] = {
T_table_probe_known};

/* The coefficients of (x - 1), (x - 1)^2, ... in u, from z and from k. */
static const table_row ENDING[] = {
T_table_ending};
static const table_row ENDING_KNOWN[] = {
T_table_ending_known};

/* The Chebyshev coefficients of (u(x) - y(t)) / x on [0, 1], from k and then from z. */
static const struct {
    smith_real coefficient[CONDITIONS];
} DENSE[] = {
T_table_dense};
