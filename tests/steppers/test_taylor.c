/* The explicit Taylor step on a model. */
#include <math.h>
#include <string.h>

#include "support.h"

/* Every function with a recurrence, on a state, in an equation whose solution is known. */
static const char FUNCTIONS[] =
    "par k=0.5\n"
    "g(u) = sin(u)*cos(u) + tan(u/2) + asin(u/2) - acos(u/3)*atan(u) + sinh(u)/cosh(u^2) \\\n"
    " + tanh(u) + exp(-u)*ln(1 + u) + log10(2 + u) + sqrt(1 + u) + cbrt(u - 3) + erf(u) \\\n"
    " + atan2(u, -1 - u) + atan2(k, u) + 2^u + (1 + u)^-1.5 + k/(1 + u) + u/k + abs(u - 2)\n"
    "x' = cos(t)/2 + g((1 + sin(t))/2) - g(x) + g(y) - g(1/(2 + t))\ny' = -y^2\n"
    "x(0) = 1/2\ny(0) = 1/2\nexact x = (1 + sin(t))/2\nexact y = 1/(2 + t)\n@ total=1\n";

static double error_of(const char *model, const char *options)
{
    compile_quickly();
    return reported_error(STEPSMITH("solve %s %s", scratch_file("m.ode", model), options));
}

/* The same scheme by another road: with a power of a state that stays at 0, every step evaluates f
 * afresh on whole series. The other operands that recurrences divide by pass 0, or start there. */
START_TEST(the_recurrences_agree_with_series_arithmetic)
{
    static const char OPTIONS[] = "--scheme pade:7,0 --step 0.05 --at 0.33,1";
    const char *smooth = keep(string_printf(
        "%sv = 9*(t - 0.4000001)\nz' = x*y^1.5 + y^x + (t*v)^(4*k) + v/(exp(v) - 1) + sin(v)/v",
        FUNCTIONS));
    const char *at_zero = keep(string_printf("%s + w^1.5\nw' = -w\n", smooth));
    compile_unsanitized();
    compile_quickly();
    const char *own = output_of(STEPSMITH("solve %s %s", scratch_file("a.ode", smooth), OPTIONS));
    const char *other =
        output_of(STEPSMITH("solve %s %s", scratch_file("b.ode", at_zero), OPTIONS));
    for (int row = 0; row < 2; row++)
        for (char name[] = "x"; *name <= 'z'; ++*name)
            ck_assert_double_eq_tol(csv_value(own, row, name), csv_value(other, row, name), 1e-13);
    output_of(
        STEPSMITH("emit pade:7,0 --model %s -o %s", scratch_path("a.ode"), scratch_path("a")));
    assert_contains(contents_of(scratch_path("a/a.c")), "convolve(");
}
END_TEST

static const struct {
    const char *model, *options;
    double error;
} RUNS[] = {
    {FUNCTIONS, "--scheme pade:16,0 --rtol 1e-12 --atol 1e-12", 1e-11},
    /* Every term that the first step keeps is zero. */
    {"u' = 13*t^12\nexact u = t^13\n@ total=2\n", "--scheme pade:8,0 --rtol 1e-9 --atol 1e-9",
     1e-5},
    /* The recurrence of a power would divide by zero. */
    {"par n=2\nu' = 1\nv' = 3*u^n\nexact v = t^3\n@ total=2\n", "--scheme pade:5,0", 1e-12},
    {"u' = -abs(u) - 1\nu(0) = 1\nexact u = if(t < ln(2))then(2*exp(-t) - 1)else(1 - exp(t)/2)\n"
     "@ total=2\n",
     "--scheme pade:1,0 --step 1e-4", 1e-3},
    /* Many blocks of states and of convolutions. */
    {"u0 = 1/(1 + t)\nu[1..400]' = -u[j]*u[j-1]*(1 + t)/(u[j-1]/u0 + t*u[j]/u0)\nu[1..400](0) = 1\n"
     "exact u[1..400] = 1/(1 + t)\n@ total=1\n",
     "--scheme pade:10,0 --rtol 1e-10 --atol 1e-10", 1e-8},
};

START_TEST(exact_solutions_are_met)
{
    ck_assert_double_lt(error_of(RUNS[_i].model, RUNS[_i].options), RUNS[_i].error);
}
END_TEST

void add_taylor_tests(TCase *tests)
{
    tcase_add_test(tests, the_recurrences_agree_with_series_arithmetic);
    ADD_TABLE_TEST(tests, exact_solutions_are_met, RUNS);
}
