/* The runtime's arithmetic in lanes. */
#include "support.h"

#define SMITH_BLOCK_SIZE 8
#define SMITH_JET_LANES 8
#define SMITH_JET_LEVELS 0
#define SMITH_JET_DEPTH 1
#include "smith_jet.h"

START_TEST(exp_is_good_to_an_ulp_whatever_the_other_lanes_hold)
{
    static const double OTHERS[] = {0, -750, 710, NAN};
    random_seed(8);
    for (int trial = 0; trial < 20000; trial++) {
        const double x = ldexp((double)random_below(1410000000) / 1e6 - 705, -(trial % 16));
        smith_block a = smith_vsplat(OTHERS[random_below(COUNT_OF(OTHERS))]);
        smith_lanes(&a)[trial % SMITH_LANES] = x;
        a = smith_vmap(exp, a);
        const smith_block alone = smith_vmap(exp, smith_vsplat(x));
        const double found = smith_lane(&a, trial % SMITH_LANES);
        if (found != smith_lane(&alone, 0) || !(fabsl(found / expl(x) - 1) <= DBL_EPSILON))
            ck_abort_msg("exp(%a)", x);
    }
    const smith_block under = smith_vmap(exp, smith_vsplat(-750));
    const smith_block over = smith_vmap(exp, smith_vsplat(710));
    ck_assert(smith_lane(&under, 3) == 0 && isinf(smith_lane(&over, 3)));
}
END_TEST

void add_lanes_tests(TCase *tests)
{
    tcase_add_test(tests, exp_is_good_to_an_ulp_whatever_the_other_lanes_hold);
}
