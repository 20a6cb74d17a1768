#include "base/c_text.h"
#include "emit/emission.h"
#include "model/discs.h"
#include "model/jacobian.h"
#include "model/linearity.h"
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

static void define_discs(emission *e, const sparse_terms *jacobian)
{
    /* Past these, the bound would cost more to compile and to run than the power method does. */
    enum { MOST_ENTRIES = 1000, LONGEST_LIST = 20000 };
    const graph *g = &e->model->graph;
    discs found;
    discs_init(&found, g, jacobian);
    if (found.entry_count <= MOST_ENTRIES && found.length <= LONGEST_LIST) {
        bool moves = false;
        for (size_t k = 0; k < found.entry_count; k++)
            moves = moves || g->nodes[found.entries[k]].moves;
        template_flag(&e->values, "discs_move", moves);
        emission_step_kernel(e, "kernel_entries",
                             outputs_of("entry", found.entries, found.entry_count), DIALECT_SCALAR);
        template_set_whole(&e->values, "entry_count", (long)found.entry_count);
        template_absorb(&e->values, "discs", c_index_list(found.list, found.length));
        workspace_add_reals(e, found.entry_count);
    }
    discs_clear(&found);
}

static bool define_for_model(emission *e, fault *why)
{
    enum { VECTORS = 6, MEMBERS = 64 };
    model *m = e->model;
    const scheme *s = e->job->scheme;
    if (s->order == 1 && !model_require_linear(m, s->name, why)) {
        e->lacking = FEATURE(ANY_EQUATION);
        return false;
    }
    sparse_terms jacobian = {0};
    const bool ok = jacobian_init(&jacobian, &m->graph, m->rates.terms, m->rates.count, why);
    if (ok)
        define_discs(e, &jacobian);
    workspace_add_arrays(e, VECTORS + (e->job->real == &REAL_TYPES[REAL_FLOAT]), m->rates.count);
    workspace_add_reals(e, MEMBERS);
    sparse_terms_clear(&jacobian);
    return ok;
}

bool stabilised_code(emission *e, fault *why)
{
    const stepper_job *job = e->job;
    const stabilised_scheme *s = job->scheme->stabilised;
    const bool is_linear = job->scheme->order == 1, fits_lambda = is_linear && s->stages == 0;
    define_limits(&e->values, job->scheme, job->real);
    template_absorb(&e->values, "damping", c_number(&s->damping, job->real));
    if (s->stages > 0)
        define_stages(&e->values, s, job->real);
    template_flag(&e->values, "is_linear", is_linear);
    template_flag(&e->values, "fits_lambda", fits_lambda);
    template_flag(&e->values, "takes_empty_parts", true);
    if (fits_lambda)
        e->header = e->model != NULL ? "core/model.h stabilised/lambda.h"
                                     : "core/callback.h stabilised/lambda.h";
    if (e->model != NULL)
        return define_for_model(e, why);
    e->example = "example/heat.c";
    return true;
}
