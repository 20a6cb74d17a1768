/* A method as a paper prints it, as plain data. */
#ifndef METHOD_METHOD_H
#define METHOD_METHOD_H

#include "method/formulas.h"

enum { METHOD_MAX_Z_DEGREE = 128, METHOD_MAX_W_DEGREE = 24 };

typedef enum {
    METHOD_TABLEAU,    /* `table`, of a Runge-Kutta method */
    METHOD_ROSENBROCK, /* `table`, in either of the two forms */
    METHOD_IMEX,       /* `explicit_table` and the implicit `table`, of the same size */
    METHOD_FORMULAS,   /* `formulas` */
    METHOD_FUNCTION,   /* `exact` and `balls`, as for the next */
    METHOD_MULTISTEP
} method_kind;

typedef struct method {
    char *path;
    method_kind kind;
    number_field *numbers;
    bool is_rounded;      /* some number in it is taken to be rounded */
    bool is_approximated; /* none was typed so: an irrational one, such as a cosine, was computed */
    slong bits;           /* enough for balls to resolve its typed digits */
    double varied_degree; /* a bound on the sum of its numbers' degrees in a name that is varied */
    tableau table, explicit_table;
    formula_set formulas;
    /* The characteristic polynomial: the coefficient of each power of w, with no factor cancelled.
     * A function P/Q is Q w - P. The balls allow for rounding. */
    slong degree;
    surd *exact;
    arb_poly_struct *balls;
    position at;
    string_list notes; /* lines for the user, on how the file was understood */
} method;

method *method_new(const char *path);
void method_free(method *m);

/* Adds a note that opens with the place. */
void method_note(method *m, position at, const char *format, ...) PRINTF_LIKE(3);

#endif
