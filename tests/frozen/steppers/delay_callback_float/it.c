/* stepsmith emit delay:3 --name it --real float -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * delay:3 has order 3 and no A(alpha) angle.
 */
#include "it.h"

/* ---- The scheme ---- */

/* Each level runs explicit Euler with this many steps to the whole step. */
static const size_t SUBSTEPS[] = {
    1, 2, 3,
};

/* The weight of each level in the result. */
static const smith_real WEIGHTS[] = {
    0.5F,
    -4.0F,
    4.5F,
};

/* For output at x between 0 and 1 in a step: the weight of each point inside the step is x (1 - x)
 * times a polynomial in 2 x - 1, with these coefficients. */
static const smith_real DENSE[] = {
    -8.0F,
    0.0F,
    6.75F,
    -6.75F,
    6.75F,
    6.75F,
};

static const smith_delay_scheme SCHEME = {3, SUBSTEPS, WEIGHTS, DENSE};

smith_status it_workspace(
    const smith_delay_equations *equations, const smith_delay_options *options, size_t *bytes)
{
    return smith_callbacks_size(&SCHEME, equations, options, bytes);
}

smith_status it_init(
    smith_delay *run, void *workspace, size_t bytes, const smith_delay_equations *equations,
    const smith_delay_options *options)
{
    return smith_callbacks_init(run, workspace, bytes, &SCHEME, equations, options);
}
