m4_dnl The first part of a collocation stepper: its sizes. Then come collocation_tables,
m4_dnl collocation_work, a system part, the step and an init part.
m4_dnl   T_name, T_nodes
m4_dnl   T_block_size, T_unknowns, T_levels, T_depth, T_known, T_shifts, T_guess_terms,
m4_dnl   T_carried_terms, T_middle_lane, T_last_lane, T_carries_start
m4_dnl               see the comments below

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

typedef smith_row table_row;
