#include <stdlib.h>

#include "base/memory.h"
#include "base/surd_ball.h"
#include "report/json.h"
#include "report/latex.h"
#include "report/method_text.h"
#include "report/report_form.h"
#include "tables/table_scheme.h"

/* The table as it was published: the rows of the stages, and then those of weights. */
static void block_init(table *block, const tableau *t, slong which)
{
    table_init(block, which == 0 ? t->rows : t->stages, t->stages);
    fmpq_t value;
    fmpq_init(value);
    for (slong i = 0; i < block->rows; i++) {
        for (slong j = 0; j < t->stages; j++) {
            const surd *x = &tableau_entry(t, i, which * t->stages + j)->value;
            number *target = table_entry(block, i, j);
            if (x->size == 1) {
                fmpq_poly_get_coeff_fmpq(value, x->part, 0);
                number_set_rational(target, value);
            } else if (x->size > 1) {
                target->is_rational = false;
                surd_get_ball(target->ball, x, NUMBER_BITS);
            }
        }
    }
    fmpq_clear(value);
}

static const struct {
    const char *name, *meaning;
} BLOCKS[] = {{"table", "A row for each stage, then the weights, and then the embedded weights or\n"
                        "their differences from those, as `derive` shows."},
              {"coupling", "C, below the diagonal, and each stage's gamma on it."}};

static const tableau *tableau_of(const report_job *job)
{
    return &job->scheme->table->source->table;
}

static bool table_text(text *out, const report_job *job, fault *why)
{
    (void)why;
    text_printf(out, "A published table, with an embedded order %ld. As a method file:\n\n",
                job->scheme->table->embedded_order);
    method_text(out, job->scheme->table->source);
    return true;
}

static bool table_json(text *out, const report_job *job, fault *why)
{
    (void)why;
    const tableau *t = tableau_of(job);
    json_whole(out, "embedded_order", job->scheme->table->embedded_order);
    json_whole(out, "stages", t->stages);
    json_bool(out, "last_row_is_differences", t->has_differences);
    for (slong k = 0; k < t->blocks; k++) {
        table block;
        block_init(&block, t, k);
        json_table(out, BLOCKS[k].name, &block, job->digits);
        table_clear(&block);
    }
    return true;
}

static void add_row(latex_sum *sum, const table *block, slong row, slong count, slong digits)
{
    for (slong j = 0; j < count; j++) {
        char *stage = string_printf("u_{%ld}", j + 1);
        latex_sum_add(sum, table_entry(block, row, j), digits, stage);
        free(stage);
    }
    latex_sum_end(sum);
}

/* Named sums over the stages, from the second stage on. */
static void add_sums(text *out, const report_job *job, slong which)
{
    const tableau *t = tableau_of(job);
    table block;
    block_init(&block, t, which);
    for (slong i = 1; i < block.rows; i++) {
        const bool is_estimate = i > t->stages && t->has_differences;
        char *left = i < t->stages ? string_printf("%c_{%ld}", which == 0 ? 'Y' : 'W', i + 1)
                                   : string_copy(i == t->stages ? "y_{n+1}"
                                                 : is_estimate  ? "e"
                                                                : "\\hat y_{n+1}");
        latex_sum sum = latex_sum_begin(out, left);
        if (which == 0 && !is_estimate)
            latex_sum_add_term(&sum, "y_n");
        add_row(&sum, &block, i, FLINT_MIN(i, t->stages), job->digits);
        free(left);
    }
    if (which > 0)
        latex_value(out, "\\gamma", table_entry(&block, 0, 0), job->digits);
    table_clear(&block);
}

static bool table_latex(text *out, const report_job *job, fault *why)
{
    (void)why;
    const tableau *t = tableau_of(job);
    text_add(out,
             tableau_is_rosenbrock(t)
                 ? "For $y' = f(y)$, with $J = f'(y_n)$, $Y_1 = y_n$ and $W_1 = 0$, stage $i$ "
                   "solves\n$(1/\\gamma - hJ)\\,u_i = h f(Y_i) + W_i$, where\n"
                 : "For $y' = f(y)$, with $Y_1 = y_n$, stage $i$ is $u_i = h f(Y_i)$, where\n");
    for (slong k = 0; k < t->blocks; k++)
        add_sums(out, job, k);
    return true;
}

static bool table_constants(constant_set *set, const report_job *job, fault *why)
{
    (void)why;
    const tableau *t = tableau_of(job);
    constants_add_whole(set, "stages", "The number of stages.", t->stages);
    for (slong k = 0; k < t->blocks; k++) {
        table block;
        block_init(&block, t, k);
        constants_add_table(set, BLOCKS[k].name, BLOCKS[k].meaning, &block);
        table_clear(&block);
    }
    return true;
}

const report_form TABLE_REPORTS = {
    .text = table_text,
    .json = table_json,
    .latex = table_latex,
    .constants = table_constants,
};
