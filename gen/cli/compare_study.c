#include "cli/compare_study.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "cli/progress.h"
#include "scheme/default.h"
#include "scheme/family.h"

enum {
    /* The reference is this many digits finer than the finest tolerance, if its type has them. */
    REFERENCE_DIGITS = 6,
    ROUNDING_DIGITS = 2,
    /* A reference that fails is tried again with this many digits fewer. */
    RETREAT_DIGITS = 3,
    FEWEST_REFERENCE_DIGITS = 6,
    /* An error counts if it is this many times the reference's own, or that of rounding. */
    CLEAR_OF_REFERENCE = 4,
    CLEAR_OF_ROUNDING = 30
};

/* Three slopes that lie this close have settled. Below the second an error has stopped falling. */
static const double SETTLED = 0.05, STALLED_SLOPE = 0.3;

static bool run_reference(trial *result, const study *all, const real_type *real, slong digits,
                          char **described, fault *why)
{
    scheme s;
    fmpq_t rtol;
    fmpq_init(rtol);
    rational_power_of_ten(rtol, -digits);
    const char *name = default_scheme(fmpq_get_d(rtol));
    progress_show("the reference", 0, 1);
    trial_clear(result);
    const bool ok =
        scheme_derive(&s, name, why) &&
        trial_run(result, &all->problem, (trial_plan){&s, real, false, rtol, NULL}, why);
    free(*described);
    *described = string_printf("%s at rtol 1e-%ld in %s", name, digits, real->phrase);
    scheme_clear(&s);
    fmpq_clear(rtol);
    return ok;
}

static slong reference_digits(const study *all, const real_type *real)
{
    slong digits = (slong)((double)real->bits * log10(2)) - ROUNDING_DIGITS;
    double finest = all->measured.has_fixed_steps ? 0 : 1;
    for (slong i = 0; i < all->count; i++)
        finest = fmin(finest, fmpq_get_d(all->settings + i));
    return (slong)fmin((double)digits, round(-log10(finest)) + REFERENCE_DIGITS);
}

/* A second run, one digit coarser, shows how far the first can be trusted. */
static bool make_reference(study *all, fault *why)
{
    const real_type *real = all->measured.real;
    if (real == &REAL_TYPES[REAL_FLOAT] ||
        (real != &REAL_TYPES[REAL_QUAD] &&
         all->problem.model->rates.count <= STUDY_MOST_STATES_IN_WIDE_REALS))
        real++;
    trial coarser = {0};
    char **described = &all->measured.reference;
    const char *failure = NULL;
    bool ok = true;
    slong digits = reference_digits(all, real);
    do {
        ok = run_reference(&coarser, all, real, digits - 1, described, why) &&
             (coarser.run.failure != NULL ||
              run_reference(&all->reference, all, real, digits, described, why));
        failure = coarser.run.failure != NULL ? coarser.run.failure : all->reference.run.failure;
        digits -= RETREAT_DIGITS;
    } while (ok && failure != NULL && digits >= FEWEST_REFERENCE_DIGITS);
    if (ok && failure != NULL)
        ok = FAIL(why, "there is nothing to measure errors against, since %s fails: %s", *described,
                  failure);
    if (ok)
        all->measured.uncertainty = trial_error(&coarser, &all->reference, &all->problem);
    trial_clear(&coarser);
    return ok;
}

/* Each kind of warning is passed on once, though its numbers differ from run to run. */
static void pass_on_warnings(study *all, const trial *result, const char *name)
{
    for (size_t i = 0; i < result->warnings.count; i++) {
        const char *message = result->warnings.items[i];
        char *kind = string_slice(message, strcspn(message, "="));
        bool is_new = true;
        for (size_t k = 0; k < all->warned.count; k++)
            is_new &= strcmp(all->warned.items[k], kind) != 0;
        string_list_absorb(&all->warned, kind);
        progress_wipe();
        if (is_new)
            fprintf(stderr, "stepsmith: warning: %s at %s %g: %s\n", name,
                    all->measured.has_fixed_steps ? "step" : "rtol", result->run.setting, message);
    }
}

trial_plan study_plan(const study *all, const scheme *s, slong index)
{
    return (trial_plan){s, all->measured.real, all->measured.has_fixed_steps, all->settings + index,
                        all->max_steps};
}

static bool measure(measured_run *run, study *all, const scheme *s, slong index, fault *why)
{
    trial result;
    bool ok = trial_run(&result, &all->problem, study_plan(all, s, index), why);
    if (ok && result.run.failure == NULL) {
        ok = all->reference.count > 0 || trial_is_exact(&result) || make_reference(all, why);
        result.run.error = ok ? trial_error(&result, &all->reference, &all->problem) : 0;
        result.run.is_resolved = result.run.error >= CLEAR_OF_REFERENCE * all->measured.uncertainty;
        all->measured.has_errors = true;
        pass_on_warnings(all, &result, s->name);
    }
    *run = result.run;
    result.run.failure = NULL;
    trial_clear(&result);
    return ok;
}

static bool has_error(const measured_run *run)
{
    return run->failure == NULL && run->is_resolved && run->error > 0;
}

static bool slopes_agree(const measured_run *last, size_t count)
{
    return count >= 3 && fabs(last->slope - last[-1].slope) < SETTLED &&
           fabs(last->slope - last[-2].slope) < 2 * SETTLED && last->slope > STALLED_SLOPE;
}

/* Takes the slope of the last run. Returns whether shorter steps have no more to show. */
static bool review_convergence(measured_scheme *s, const real_type *real)
{
    measured_run *last = s->runs + s->count - 1;
    if (s->count > 1 && has_error(last) && has_error(last - 1))
        last->slope = log2(last[-1].error / last->error);
    const bool meets_rounding =
        last->slope < STALLED_SLOPE && last->error < ldexp(1, -(int)real->bits / 2);
    const double floor = meets_rounding ? CLEAR_OF_ROUNDING * last->error
                                        : ldexp(CLEAR_OF_ROUNDING, -(int)real->bits);
    s->observed_order = NAN;
    s->has_settled = false;
    for (size_t k = 0; k < s->count; k++) {
        if (!isnan(s->runs[k].slope) && s->runs[k].error > floor && s->runs[k].error < 1) {
            s->observed_order = s->runs[k].slope;
            s->has_settled = slopes_agree(s->runs + k, k + 1);
        }
    }
    return s->has_settled || (last->failure == NULL && (!has_error(last) || last->error <= floor));
}

/* A scheme that fails at two tolerances running will not do better at finer ones. */
static bool keeps_failing(const measured_scheme *s)
{
    const measured_run *last = s->runs + s->count - 1;
    return s->count > 2 && last->failure != NULL && last[-1].failure != NULL &&
           last[-2].failure == NULL && last->setting < last[-2].setting;
}

bool study_scheme(study *all, const scheme *s, const char *label, fault *why)
{
    measured_scheme *own = APPEND(all->measured.schemes, all->measured.count);
    *own = (measured_scheme){
        .name = s->name, .label = label, .order = s->order, .observed_order = NAN};
    bool ok = true, is_done = false;
    for (slong i = 0; ok && !is_done && i < all->usable; i++) {
        progress_show(s->name, (size_t)i, (size_t)all->usable);
        ok = measure(APPEND(own->runs, own->count), all, s, i, why);
        is_done = all->measured.has_fixed_steps ? review_convergence(own, all->measured.real)
                                                : keeps_failing(own);
    }
    progress_wipe();
    return ok;
}
