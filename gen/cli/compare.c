#include <math.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "cli/commands.h"
#include "cli/compare_study.h"
#include "cli/defaults.h"
#include "cli/figure_file.h"
#include "cli/model_operand.h"
#include "cli/scheme_list.h"
#include "cli/solve_values.h"

enum { FORMAT_TEXT, FORMAT_JSON };

/* Fixed steps start at this many to the run, and are halved up to so many times. */
enum { FEWEST_STEPS = 4, HALVINGS = 12 };

static const char DEFAULT_RTOLS[] = "1e-3,1e-4,1e-5,1e-6,1e-7,1e-8,1e-9,1e-10";
static const char DEFAULT_FLOAT_RTOLS[] = "1e-2,1e-3,1e-4,1e-5";

static bool options_agree(const arguments *given, fault *why)
{
    const bool has_fixed_steps = argument_text(given, "--convergence") != NULL;
    const char *plot = argument_text(given, "--plot");
    if (given->operands.count < 2)
        return FAIL(why, "compare needs a model and then schemes, as in: stepsmith compare %s",
                    COMPARE_COMMAND.example);
    if (has_fixed_steps && argument_text(given, "--rtol") != NULL)
        return FAIL(why, "--convergence takes fixed steps, so it has no --rtol; see --step");
    if (has_fixed_steps && argument_text(given, "--at") != NULL)
        return FAIL(why,
                    "--convergence measures at the end of the run, which --to sets; drop --at");
    if (!has_fixed_steps && argument_text(given, "--step") != NULL)
        return FAIL(why, "--step goes with --convergence");
    return plot == NULL || figure_file_check(plot, given, "--plot", why);
}

static bool read_positive(fmpq_t value, const char *typed, const char *name, const real_type *real,
                          fault *why)
{
    return solve_value_parse(value, typed, real, name, why) &&
           (fmpq_sgn(value) > 0 || FAIL(why, "%s must be positive, not %.40s", name, typed));
}

/* Sets `span` to the length of the run, unless --at takes it further. */
static bool read_problem(trial_problem *problem, fmpq_t span, const arguments *given,
                         const real_type *real, fault *why)
{
    static const char *const PASSED_ON[] = {"--to", "--at", "--set"};
    const char *to = argument_text(given, "--to"), *ratio = argument_text(given, "--atol-ratio");
    for (size_t i = 0; i < COUNT_OF(PASSED_ON); i++)
        if (argument_text(given, PASSED_ON[i]) != NULL)
            string_list_absorb(
                &problem->options,
                string_printf("%s=%s", PASSED_ON[i], argument_text(given, PASSED_ON[i])));
    fmpq_add(span, problem->model->start_time, problem->model->duration);
    if (to != NULL && !solve_value_parse(span, to, real, "--to", why))
        return false;
    if (argument_text(given, "--at") == NULL) {
        string_list_absorb(&problem->options, string_copy("--at"));
        string_list_absorb(&problem->options, rational_string(span));
    }
    fmpq_sub(span, span, problem->model->start_time);
    fmpq_abs(span, span);
    return (!fmpq_is_zero(span) || FAIL(why, "the run ends where it starts; see --to")) &&
           read_positive(problem->atol_ratio, ratio != NULL ? ratio : DEFAULT_ATOL_RATIO,
                         "--atol-ratio", real, why);
}

static bool read_steps(study *all, const fmpq_t span, const arguments *given, fault *why)
{
    const char *typed = argument_text(given, "--step");
    all->count = HALVINGS + 1;
    all->settings = _fmpq_vec_init(all->count);
    fmpq_div_fmpz(all->settings, span, &(fmpz){FEWEST_STEPS});
    if (typed != NULL && !read_positive(all->settings, typed, "--step", all->measured.real, why))
        return false;
    for (slong i = 1; i < all->count; i++)
        fmpq_div_2exp(all->settings + i, all->settings, (ulong)i);
    return fmpq_cmp(all->settings, span) <= 0 || FAIL(why, "--step is longer than the whole run");
}

static bool read_tolerances(study *all, const arguments *given, fault *why)
{
    const char *typed = argument_text(given, "--rtol");
    const bool is_float = all->measured.real == &REAL_TYPES[REAL_FLOAT];
    string_list items = {0};
    string_list_split(&items,
                      typed != NULL ? typed
                      : is_float    ? DEFAULT_FLOAT_RTOLS
                                    : DEFAULT_RTOLS,
                      ",");
    all->count = (slong)items.count;
    all->settings = _fmpq_vec_init(all->count);
    bool ok = true;
    for (size_t i = 0; ok && i < items.count; i++)
        ok = read_positive(all->settings + i, items.items[i], "--rtol", all->measured.real, why);
    string_list_clear(&items);
    return ok;
}

/* A high order shows only over more digits than double precision has. */
static bool study_init(study *all, const arguments *given, const model *m, fault *why)
{
    const bool has_fixed_steps = argument_text(given, "--convergence") != NULL;
    size_t real = has_fixed_steps && m->rates.count <= STUDY_MOST_STATES_IN_WIDE_REALS
                      ? REAL_QUAD
                      : REAL_DOUBLE;
    *all =
        (study){.problem = {.model = m},
                .max_steps = argument_text(given, "--max-steps"),
                .measured = {.path = given->operands.items[0], .has_fixed_steps = has_fixed_steps}};
    fmpq_init(all->problem.atol_ratio);
    if (!argument_choice(&real, given, "--real", why))
        return false;
    all->measured.real = &REAL_TYPES[real];
    fmpq_t span;
    fmpq_init(span);
    const bool ok =
        read_problem(&all->problem, span, given, all->measured.real, why) &&
        (has_fixed_steps ? read_steps(all, span, given, why) : read_tolerances(all, given, why));
    fmpq_clear(span);
    return ok;
}

static void study_clear(study *all)
{
    string_list_clear(&all->problem.options);
    fmpq_clear(all->problem.atol_ratio);
    if (all->settings != NULL)
        _fmpq_vec_clear(all->settings, all->count);
    trial_clear(&all->reference);
    comparison_clear(&all->measured);
    string_list_clear(&all->warned);
}

/* Refuses at once what any run would refuse. Steps past the limit of --max-steps are left out. */
static bool check_runs(study *all, const scheme_list *schemes, fault *why)
{
    for (; all->usable < all->count; all->usable++)
        for (size_t i = 0; i < schemes->count; i++)
            if (!trial_check(&all->problem, study_plan(all, schemes->items + i, all->usable), why))
                return all->measured.has_fixed_steps && all->usable > 1;
    return true;
}

static bool has_answer(const comparison *measured)
{
    bool all = true;
    for (const measured_scheme *s = measured->schemes; s < measured->schemes + measured->count;
         s++) {
        bool any = false;
        for (size_t k = 0; k < s->count; k++)
            any |= s->runs[k].failure == NULL;
        all &= measured->has_fixed_steps ? !isnan(s->observed_order) : any;
    }
    return all;
}

static bool report(const comparison *measured, size_t format, const char *plot, fault *why)
{
    text out = {0};
    (format == FORMAT_JSON ? comparison_json : comparison_text)(&out, measured);
    fputs(text_string(&out), stdout);
    text_clear(&out);
    chart figure = {0};
    comparison_chart(&figure, measured);
    const bool ok = plot == NULL || figure_file_write_chart(plot, &figure, why);
    chart_clear(&figure);
    return ok;
}

static exit_code compare_on(const model *m, const arguments *given, fault *why)
{
    const string_list names = {given->operands.items + 1, given->operands.count - 1};
    const string_list *labels = argument_parts(given, "--label");
    size_t format = FORMAT_TEXT;
    scheme_list schemes = {0};
    study all;
    bool ok = study_init(&all, given, m, why) && argument_choice(&format, given, "--format", why) &&
              scheme_list_init_steppers(&schemes, &names, all.measured.real, why) &&
              figure_check_labels(labels, schemes.count, why) && check_runs(&all, &schemes, why);
    for (size_t i = 0; ok && i < schemes.count; i++)
        ok = study_scheme(&all, schemes.items + i,
                          labels->count > 0 ? labels->items[i] : schemes.items[i].name, why);
    ok = ok && report(&all.measured, format, argument_text(given, "--plot"), why);
    const exit_code code = ok && has_answer(&all.measured) ? EXIT_DONE : EXIT_ANSWER_IS_NO;
    study_clear(&all);
    scheme_list_clear(&schemes);
    return ok ? code : EXIT_BAD_INPUT;
}

static exit_code run_compare(const arguments *given, fault *why)
{
    if (!options_agree(given, why))
        return EXIT_BAD_INPUT;
    model m;
    const exit_code code =
        model_load(&m, given->operands.items[0], why) ? compare_on(&m, given, why) : EXIT_BAD_INPUT;
    model_clear(&m);
    return code;
}

const command COMPARE_COMMAND = {
    .name = "compare",
    .operands = "MODEL SCHEME|FILE",
    .summary = "Measure the accuracy of schemes against their work on a model, or their order.",
    .example = "hires.ode radau:4 hermite:s=3,p=1 --plot work.svg",
    .takes_many = true,
    .options = {{"--rtol", "R1,R2,...", "the tolerances (default 1e-3 to 1e-10)", true},
                {"--atol-ratio", "Q", "atol is Q times rtol (default 1e-6)", false},
                {"--convergence", "", "halve a fixed step, and report the observed order", false},
                {"--step", "H", "with --convergence: the first step (default a quarter of the run)",
                 false},
                {"--to", "T", "the end time (default: the model's)", false},
                {"--at", "T1,T2,...", "measure the error at these times (default: the end)", true},
                {"--set", "NAME=VALUE,...", "change parameters and initial values", true},
                {"--real", REAL_CHOICES, "default double; quad for --convergence on a small model",
                 false},
                {"--max-steps", "N", "a run fails after this many steps (default 5000000)", false},
                {"--plot", "FILE.svg", "draw the error against the work, or against the step",
                 false},
                {"--label", "TEXT", "replaces a scheme's name; give one for each, in order", true},
                {"--format", "text|json", "default text", false}},
    .run = run_compare,
};
