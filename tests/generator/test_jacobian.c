#include <stdlib.h>

#include "model/evaluate.h"
#include "model/jacobian.h"
#include "read/model_file.h"
#include "support.h"

/* With the model's one state at x, and t = 1. */
static double evaluate(const model *m, term a, double x)
{
    double *values = model_estimate(m, NULL, 1, &x);
    const double value = values[a];
    free(values);
    return value;
}

START_TEST(every_function_has_its_slope)
{
    model m;
    sparse_terms matrix;
    fault why;
    ck_assert(model_read(&m, "tests/data/functions.ode", &why));
    ck_assert(jacobian_init(&matrix, &m.graph, m.rates.terms, 1, &why));
    for (int tenths = 1; tenths < 10; tenths++) {
        const double x = tenths / 10.0, h = 1e-5;
        const double rise =
            evaluate(&m, m.rates.terms[0], x + h) - evaluate(&m, m.rates.terms[0], x - h);
        ck_assert_double_eq_tol(evaluate(&m, matrix.terms[0], x), rise / (2 * h), 1e-8);
    }
    sparse_terms_clear(&matrix);
    model_clear(&m);
}
END_TEST

void add_jacobian_tests(TCase *tests)
{
    tcase_add_test(tests, every_function_has_its_slope);
}
