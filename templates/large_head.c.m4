m4_dnl The first part of a collocation stepper for large systems: its sizes. It takes the values of
m4_dnl collocation_head. Then come collocation_tables, any model's parts, large_work, large_newton,
m4_dnl large_start, large_step and an init part.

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

/* The power of x that each unknown is the coefficient of. A 0 begins a node. */
static const int LEVEL[WIDEST + 1] = {T_levels};

typedef struct {
    smith_real to[WIDEST];
} table_row;
