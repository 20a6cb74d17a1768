#include "cli/scheme_choice.h"

#include <stdlib.h>
#include <strings.h>

#include "base/memory.h"
#include "cli/scheme_list.h"
#include "emit/small_model.h"
#include "model/lagged.h"
#include "scheme/default.h"
#include "scheme/delay_families.h"

/* A Rosenbrock step has one real factorisation and no iteration. That outweighs its lower order
 * down to a tolerance that is the finer, the more of a step's time the factors take. */
static const struct {
    size_t least_states;
    double finest;
    const char *name;
} FASTEST[] = {{32, 1e-4, "rodas5p"}, {16, 1e-4, "rodas4"}, {1, 1e-3, "rodas4"}};

static bool delay_kind_takes(const model *m)
{
    return m->event_count == 0 && lagged_first_varying(m) == NULL;
}

static const char *on_grid(const real_type *real)
{
    return real == &REAL_TYPES[REAL_FLOAT] ? DELAY_DEFAULT_FLOAT_SCHEME : DELAY_DEFAULT_SCHEME;
}

/* A history has no layout for the largest models. */
static const char *safest(const model *m, const real_type *real, double accuracy)
{
    const bool needs_grid = m->lagged_count > 0 && delay_kind_takes(m) && !small_model_can_take(m);
    return needs_grid ? on_grid(real) : default_scheme(accuracy);
}

/* At the short fixed steps that a grid needs, quadrature of each memory integral would crawl. */
const char *scheme_for_options(const model *m, const real_type *real, bool has_step,
                               bool has_contraction)
{
    bool has_memory = false;
    for (size_t i = 0; i < m->lagged_count; i++)
        has_memory |= m->lagged[i].kernel != NO_TERM;
    const bool wants_grid =
        (has_contraction && m->lagged_count > 0) || (has_step && has_memory && delay_kind_takes(m));
    return wants_grid ? on_grid(real) : NULL;
}

/* In the large layout a table has no threads, and pays for complex arithmetic. */
static const char *fastest(const model *m, const real_type *real, double accuracy)
{
    for (size_t k = 0; m->lagged_count == 0 && k < COUNT_OF(FASTEST); k++)
        if (m->rates.count >= FASTEST[k].least_states && accuracy >= FASTEST[k].finest &&
            (m->has_mass ? m->rates.count <= SMALL_MOST_PIVOTED : small_model_suits(m)))
            return FASTEST[k].name;
    return safest(m, real, accuracy);
}

bool scheme_choose(scheme *s, const char *operand, const model *m, const real_type *real,
                   double accuracy, fault *why)
{
    enum { AUTO = sizeof "auto" - 1 };
    *s = (scheme){0};
    if (operand == NULL)
        return scheme_derive_single(s, safest(m, real, accuracy), why);
    if (strncasecmp(operand, "auto", AUTO) != 0 || (operand[AUTO] != '\0' && operand[AUTO] != ':'))
        return scheme_for_stepper(s, operand, real, why);
    char *rest = NULL;
    if (operand[AUTO] == ':')
        accuracy = strtod(operand + AUTO + 1, &rest);
    if (m == NULL || !(accuracy > 0 && accuracy < 1) || (rest != NULL && *rest != '\0'))
        return FAIL(why, "auto needs a model and a relative tolerance between 0 and 1, as in: "
                         "emit auto:1e-3 --model FILE");
    const char *name = fastest(m, real, accuracy);
    fprintf(stderr, "auto takes %s for %zu state%s at a tolerance of %g\n", name, m->rates.count,
            plural((long)m->rates.count), accuracy);
    return scheme_for_stepper(s, name, real, why);
}
