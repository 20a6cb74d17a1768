/* The runtime's arithmetic in lanes. */
#include "support.h"

#define SMITH_BLOCK_SIZE 8
#include "smith_exp.h"

START_TEST(exp_is_good_to_an_ulp)
{
    random_seed(8);
    for (int trial = 0; trial < 20000; trial++) {
        const double x = ldexp((double)random_below(1400000000) / 1e6 - 700, -(trial % 16));
        smith_block a = smith_vsplat(0);
        smith_lanes(&a)[trial % SMITH_LANES] = x;
        ck_assert(smith_vexp_in_range(&a));
        const long double exact = expl(x);
        if (fabsl(smith_lane(&a, trial % SMITH_LANES) - exact) > DBL_EPSILON * exact)
            ck_abort_msg("exp(%a)", x);
    }
    smith_block beyond = smith_vsplat(-750), unknown = smith_vsplat(NAN);
    ck_assert(!smith_vexp_in_range(&beyond) && !smith_vexp_in_range(&unknown));
}
END_TEST

void add_lanes_tests(TCase *tests)
{
    tcase_add_test(tests, exp_is_good_to_an_ulp);
}
