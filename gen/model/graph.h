/* A model's expressions, as one graph in which equal subexpressions are one node. Operands come
 * before their users. Simplification is exact, and never regroups the user's sums or products. */
#ifndef MODEL_GRAPH_H
#define MODEL_GRAPH_H

#include "base/exact.h"

enum { GRAPH_MAX_NODES = 4000000 };

/* An index into the graph. */
typedef int term;
enum { NO_TERM = -1, TERM_ZERO, TERM_ONE, TERM_TIME };

/* Those from OP_POW on bear the names of their functions in C. */
typedef enum {
    OP_NUMBER,
    OP_PI,
    OP_TIME,
    OP_STATE,
    OP_PARAMETER,
    OP_LAGGED,    /* a delayed value or a memory integral */
    OP_PAST_TIME, /* s, in the kernel of such an integral */
    OP_NEG,
    OP_ADD,
    OP_SUB,
    OP_MUL,
    OP_DIV,
    OP_STEP,   /* 1 if the operand is 0 or more, and otherwise 0 */
    OP_SELECT, /* the second operand if the first, which is 0 or 1, is 1; otherwise the third */
    OP_POW,
    OP_ATAN2,
    OP_EXPREL, /* of (exp(x) - 1)/x, the derivative whose order is the second operand */
    OP_SINC,   /* the same for sin(x)/x */
    OP_FLOOR,
    OP_SQRT,
    OP_CBRT,
    OP_EXP,
    OP_LOG,
    OP_LOG10,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ASIN,
    OP_ACOS,
    OP_ATAN,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_ERF,
    OP_COUNT
} operation;

typedef struct {
    operation op;
    term operands[3]; /* NO_TERM where unused */
    int index;        /* of a state, a parameter or a lagged value */
    fmpq_t value;     /* of a number */
    bool moves;       /* it changes within a step, and not only where the model switches */
    bool uses_state;  /* now or in the past */
    bool uses_time;
    const char *label; /* the user's name for it, if any */
} graph_node;

typedef struct {
    graph_node *nodes;
    int count;
    term *slots; /* a hash table of the nodes; its size is a power of two */
    size_t slot_count;
} graph;

/* Starts as {0}; its owner frees the terms. */
typedef struct {
    term *terms;
    size_t count;
} term_list;

void graph_init(graph *g);
void graph_init_copy(graph *g, const graph *other);
void graph_clear(graph *g);

term graph_number(graph *g, const fmpq_t value);
term graph_fraction(graph *g, slong numerator, ulong denominator);
term graph_leaf(graph *g, operation op, int index);

term graph_neg(graph *g, term a);
term graph_add(graph *g, term a, term b);
term graph_sub(graph *g, term a, term b);
term graph_mul(graph *g, term a, term b);
term graph_div(graph *g, term a, term b);
term graph_pow(graph *g, term base, term exponent);
term graph_select(graph *g, term condition, term a, term b);

/* OP_STEP or a function; b is NO_TERM unless it takes two operands. */
term graph_call(graph *g, operation op, term a, term b);

/* The value of a term that is a number, or NULL. It is valid until the graph grows. */
const fmpq *graph_value(const graph *g, term a);

/* A flag for each node: whether any of the roots depends on it. Caller frees. */
bool *graph_reachable(const graph *g, const term *roots, size_t count);

void term_list_add(term_list *list, term a);

const char *operation_name(operation op);

#endif
