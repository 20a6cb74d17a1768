m4_dnl The sizes of a collocation scheme. The comments say what each value is.
/* The nodes:
T_nodes */
#define UNKNOWN_COUNT T_unknowns
/* The power of x that each unknown is the coefficient of. A 0 begins a node. */
#define LEVELS T_levels
/* The most unknowns at one node. */
#define DEPTH T_depth
/* No table has longer rows. */
#define WIDEST T_block_size

enum {
    ORDER = T_order,
    UNKNOWNS = UNKNOWN_COUNT,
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
    TAKES_MASS = m4_ifdef(«T_takes_mass», «1», «0»)
};

/* The factor by which the tables magnify rounding errors. */
#define AMPLIFICATION ((smith_real)T_amplification)
