#include "base/c_text.h"
#include "emit/stabilised_model.h"
#include "scheme/stabilised.h"

/* A fraction of more bits than this would not fit a line of a comment. */
enum { MOST_SHOWN_BITS = 290 };

static bool is_long(const number *value)
{
    return fmpz_bits(fmpq_numref(value->rational)) + fmpz_bits(fmpq_denref(value->rational)) >
           MOST_SHOWN_BITS;
}

static void add_row(text *out, number *row, slong count, const real_type *real)
{
    bool hides = false;
    for (slong k = 0; k < count; k++)
        hides = hides || is_long(&row[k]);
    for (slong k = 0; hides && k < count; k++)
        number_set_ball(&row[k], row[k].ball);
    c_row(out, row, count, real);
}

static void define_stages(template_values *values, const stabilised_scheme *s,
                          const real_type *real)
{
    text out = {0};
    table rows;
    stabilised_increments(&rows, s);
    for (slong j = 0; j < rows.rows; j++)
        add_row(&out, table_entry(&rows, j, 0), rows.columns, real);
    template_absorb(values, "stage_rows", text_release(&out));
    template_set_whole(values, "stages", s->stages);
    table_clear(&rows);
    number reach;
    number_init(&reach);
    number_set_ball(&reach, s->reach.ball);
    template_absorb(values, "reach", c_number(&reach, real));
    number_clear(&reach);
}

static void define_power_of_two(template_values *values, const char *name, slong exponent)
{
    template_absorb(values, name, string_printf("(smith_real)0x1p%ld", exponent));
}

/* Rounding in f reaches a step's end as much as epsilon times its reach, which also sets the most
 * stages. Steps of order 2 with an error of epsilon each leave epsilon^(2/3) in all. */
static void define_limits(template_values *values, const scheme *s, const real_type *real)
{
    enum { FLOAT_REACH = 18, WIDE_REACH = 32 };
    define_power_of_two(values, "rounding",
                        s->order == 1 ? 8 - real->bits : -(2 * real->bits / 3 + 5));
    if (s->stabilised->stages == 0)
        define_power_of_two(values, "reach",
                            real == &REAL_TYPES[REAL_FLOAT] ? FLOAT_REACH : WIDE_REACH);
}

#define SOURCE(system) \
    "stabilised_head.c " system " stabilised_vectors.c stabilised_radius.c stabilised_stages.c " \
    "stabilised_plan.c stabilised_guard.c stabilised_step.c stabilised_init.c"

bool stabilised_code(template_values *values, stepper_parts *parts, const stepper_job *job,
                     fault *why)
{
    const stabilised_scheme *s = job->scheme->stabilised;
    const bool has_model = job->model != NULL;
    define_limits(values, job->scheme, job->real);
    template_absorb(values, "damping", c_number(&s->damping, job->real));
    if (s->stages > 0)
        define_stages(values, s, job->real);
    if (job->scheme->order == 1)
        template_set(values, "is_linear", "");
    if (job->scheme->order == 1 && s->stages == 0) {
        template_set(values, "fits_lambda", "");
        parts->header =
            has_model ? "model.h stabilised_lambda.h" : "callback.h stabilised_lambda.h";
    }
    if (!has_model) {
        parts->source = SOURCE("stabilised_callback.c");
        parts->example = "example_heat.c";
        return true;
    }
    parts->source = SOURCE("model_kernels.c stabilised_model.c");
    return stabilised_model_define(values, job, why);
}
