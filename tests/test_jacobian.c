#include <math.h>
#include <stdlib.h>

#include "model/jacobian.h"
#include "support.h"

static double apply(operation op, double a, double b)
{
    static double (*const UNARY[OP_COUNT])(double) = {
        [OP_SQRT] = sqrt, [OP_CBRT] = cbrt, [OP_EXP] = exp,   [OP_LOG] = log,   [OP_LOG10] = log10,
        [OP_SIN] = sin,   [OP_COS] = cos,   [OP_TAN] = tan,   [OP_ASIN] = asin, [OP_ACOS] = acos,
        [OP_ATAN] = atan, [OP_SINH] = sinh, [OP_COSH] = cosh, [OP_TANH] = tanh, [OP_ERF] = erf};
    if (op >= OP_NEG && op <= OP_DIV)
        return (double[]){-a, a + b, a - b, a * b, a / b}[op - OP_NEG];
    if (op == OP_POW || op == OP_ATAN2)
        return op == OP_POW ? pow(a, b) : atan2(a, b);
    return UNARY[op] != NULL ? UNARY[op](a) : NAN;
}

/* With the model's one state at x, and t = 1. */
static double evaluate(const model *m, term a, double x)
{
    const graph_node *own = &m->graph.nodes[a];
    if (own->op == OP_PARAMETER)
        return evaluate(m, m->parameters.terms[own->index], x);
    if (own->op <= OP_STATE)
        return (double[]){fmpq_get_d(own->value), M_PI, 1, x}[own->op];
    return apply(own->op, evaluate(m, own->operands[0], x),
                 own->operands[1] != NO_TERM ? evaluate(m, own->operands[1], x) : 0);
}

START_TEST(every_function_has_its_slope)
{
    model m;
    jacobian matrix;
    fault why;
    ck_assert(model_read(&m, "tests/data/functions.ode", &why));
    ck_assert(jacobian_init(&matrix, &m, &why));
    for (int tenths = 1; tenths < 10; tenths++) {
        const double x = tenths / 10.0, h = 1e-5;
        const double rise =
            evaluate(&m, m.rates.terms[0], x + h) - evaluate(&m, m.rates.terms[0], x - h);
        ck_assert_double_eq_tol(evaluate(&m, matrix.terms[0], x), rise / (2 * h), 1e-8);
    }
    jacobian_clear(&matrix);
    model_clear(&m);
}
END_TEST

void add_jacobian_tests(TCase *tests)
{
    tcase_add_test(tests, every_function_has_its_slope);
}
