#include "kpp/laws.h"

#include <string.h>

#include "model/builtins.h"

/* Arrhenius' law and the pressure-dependent forms of Carter's SAPRC, for which CFACTOR is one ppm
 * of air; then Troe's form as the JPL and the IUPAC evaluations tabulate it. */
static const char LAWS[] =
    "function ARR_ab(a, b); ARR_ab = a*exp(-b/TEMP); end\n"
    "function ARR_ac(a, c); ARR_ac = a*(TEMP/300)**c; end\n"
    "function ARR_abc(a, b, c); ARR_abc = a*exp(-b/TEMP)*(TEMP/300)**c; end\n"
    "function ARR(a, b, c); ARR = ARR_abc(a, b, c); end\n"
    "function EP2(a0, b0, a2, b2, a3, b3)\n"
    "  real low; low = ARR_ab(a3, b3)*(1e6*CFACTOR)\n"
    "  EP2 = ARR_ab(a0, b0) + low/(1 + low/ARR_ab(a2, b2))\n"
    "end\n"
    "function EP3(a1, b1, a2, b2); EP3 = ARR_ab(a1, b1) + ARR_ab(a2, b2)*(1e6*CFACTOR); end\n"
    "function TROE_FORM(low, high, f, width)\n"
    "  TROE_FORM = low/(1 + low/high)*f**(1/(1 + (log10(low/high)/width)**2))\n"
    "end\n"
    "function FALL(a0, b0, c0, a1, b1, c1, f)\n"
    "  FALL = TROE_FORM(ARR_abc(a0, b0, c0)*(1e6*CFACTOR), ARR_abc(a1, b1, c1), f, 1.)\n"
    "end\n"
    "function k3rd_jpl(air, low, n, high, m, f)\n"
    "  k3rd_jpl = TROE_FORM(ARR_ac(low, -n)*air, ARR_ac(high, -m), f, 1.)\n"
    "end\n"
    "function k3rd_iupac(air, low, n, high, m, f)\n"
    "  k3rd_iupac = TROE_FORM(ARR_ac(low, -n)*air, ARR_ac(high, -m), f, 0.75 - 1.27*log10(f))\n"
    "end\n";

void laws_split(code_lines *lines)
{
    code_split(lines, scanner_start(LAWS, NULL), strlen(LAWS), LANGUAGE_F90);
}

/* With x running from -1 at 4:30 to 1 at 19:30, it is (1 + cos(pi x^2))/2 by day. That is written
 * as a square, and the setting as the root of one, so that their signs can be proved. */
term laws_sunlight(graph *g, term setting)
{
    enum { HOUR = 3600, DAY = 24 * HOUR, NOON = DAY / 2, HALF_DAYLIGHT = 15 * HOUR / 2 };
    const term is_set = graph_call(g, OP_STEP, setting, NO_TERM);
    /* A sun that is set has no dawn for a step to stop at. */
    const term clock[2] = {graph_select(g, is_set, graph_fraction(g, NOON, 1), TERM_TIME),
                           graph_fraction(g, DAY, 1)};
    const term since_noon =
        graph_sub(g, builtin_apply(g, builtin_find("mod"), clock), graph_fraction(g, NOON, 1));
    const term x = graph_div(g, since_noon, graph_fraction(g, HALF_DAYLIGHT, 1));
    const term has_risen = graph_call(g, OP_STEP, graph_add(g, x, TERM_ONE), NO_TERM);
    const term is_day =
        graph_mul(g, has_risen, graph_call(g, OP_STEP, graph_sub(g, TERM_ONE, x), NO_TERM));
    const term right_angle = graph_mul(g, graph_leaf(g, OP_PI, 0), graph_fraction(g, 1, 2));
    const term root = graph_call(g, OP_COS, graph_mul(g, right_angle, graph_mul(g, x, x)), NO_TERM);
    const term cycle = graph_select(g, is_day, graph_mul(g, root, root), TERM_ZERO);
    return graph_select(g, is_set, graph_call(g, OP_SQRT, graph_mul(g, setting, setting), NO_TERM),
                        cycle);
}
