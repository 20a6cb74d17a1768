#include "emit/stages_sums.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/c_text.h"

/* Balls that agree this well stand for one number. */
static const double SAME = 1e-60;

typedef struct {
    template_values *values;
    const stages *form;
    const real_type *real;
} printer;

static bool are_same(arb_srcptr a, arb_srcptr b, slong count)
{
    arb_t gap;
    arb_init(gap);
    bool same = true;
    for (slong j = 0; same && j < count; j++) {
        arb_sub(gap, a + j, b + j, STAGES_BITS);
        same = fabs(ball_estimate(gap)) < SAME;
    }
    arb_clear(gap);
    return same;
}

static char *literal(const printer *p, const arb_t value)
{
    number centre;
    number_init(&centre);
    centre.is_rational = false;
    arb_get_mid_arb(centre.ball, value);
    char *digits = c_number(&centre, p->real);
    number_clear(&centre);
    return digits;
}

/* The newest stage comes last, so that the rest of a sum need not wait for it. */
static void add_terms(text *line, const printer *p, arb_srcptr weights, slong from, slong to)
{
    arb_t size, one;
    arb_init(size);
    arb_init(one);
    arb_one(one);
    for (slong j = from; j < to; j++) {
        const double weight = ball_estimate(weights + j);
        if (fabs(weight) < SAME)
            continue;
        if (line->length > 0)
            text_add(line, weight < 0 ? " - " : " + ");
        else if (weight < 0)
            text_add(line, "-");
        arb_abs(size, weights + j);
        if (!are_same(size, one, 1)) {
            text_absorb(line, literal(p, size));
            text_add(line, " * ");
        }
        text_printf(line, "U(%ld)", j);
    }
    arb_clear(one);
    arb_clear(size);
}

/* Each takes over the sum. */
static void add_return(text *out, text *sum, int indent)
{
    char *line =
        string_printf("%*sreturn %s;", indent, "", sum->length > 0 ? text_string(sum) : "0");
    char *continuation = string_printf("%*s", indent + (int)strlen("return "), "");
    c_wrap(out, line, continuation);
    free(continuation);
    free(line);
    text_clear(sum);
}

static void add_case(text *out, slong index, text *sum)
{
    if (sum->length == 0)
        return;
    text_printf(out, "    case %ld:\n", index);
    add_return(out, sum, 8);
}

static void define_sum(const printer *p, const char *name, arb_srcptr weights)
{
    text sum = {0}, out = {0};
    add_terms(&sum, p, weights, 0, p->form->count);
    add_return(&out, &sum, 4);
    template_absorb(p->values, name, text_release(&out));
}

static void define_cases(const printer *p, const char *name, const arb_mat_t rows, slong count)
{
    text out = {0};
    for (slong i = 0; i < count; i++) {
        text sum = {0};
        add_terms(&sum, p, stages_row(rows, i), 0, p->form->count);
        add_case(&out, i, &sum);
    }
    template_absorb(p->values, name, text_release(&out));
}

/* A stage's argument is often the one before, or that and one more term. */
static void define_rosenbrock_arguments(const printer *p)
{
    const stages *form = p->form;
    text out = {0}, moves = {0};
    bool has_moved = false;
    text_add(&moves, "    false,\n");
    for (slong i = 1; i < form->count; i++) {
        arb_srcptr row = stages_row(form->a, i), before = stages_row(form->a, i - 1);
        const bool is_new = !are_same(row, before, i);
        const bool extends = has_moved && are_same(row, before, i - 1);
        text sum = {0};
        text_printf(&moves, "    %s,\n", is_new ? "true" : "false");
        if (!is_new)
            continue;
        text_add(&sum, extends ? "POINT" : "START");
        add_terms(&sum, p, row, extends ? i - 1 : 0, i);
        add_case(&out, i, &sum);
        has_moved = true;
    }
    template_absorb(p->values, "cases_argument", text_release(&out));
    template_absorb(p->values, "moves", text_release(&moves));
}

static void define_array(const printer *p, const char *name, arb_srcptr values)
{
    text out = {0};
    for (slong i = 0; i < p->form->count; i++) {
        text_add(&out, "    ");
        text_absorb(&out, literal(p, values + i));
        text_add(&out, ",\n");
    }
    template_absorb(p->values, name, text_release(&out));
}

/* Weights that cancel the change of f with time: over the end stage and another at the same node,
 * or else over the last three nodes. */
static void divided_difference(arb_ptr weights, const stages *form)
{
    enum { MOST_NODES = 3 };
    const slong end = form->end_stage;
    slong chosen[MOST_NODES] = {end}, count = 1;
    for (slong i = form->own; i-- > 0;) {
        if (i != end && are_same(form->nodes + i, form->nodes + end, 1)) {
            arb_set_si(weights + end, 1);
            arb_set_si(weights + i, -1);
            return;
        }
        if (i != end && count < MOST_NODES &&
            !are_same(form->nodes + i, form->nodes + chosen[count - 1], 1))
            chosen[count++] = i;
    }
    for (slong k = 0; k < count; k++) {
        const slong next = chosen[(k + 1) % count], last = chosen[(k + 2) % count];
        arb_sub(weights + chosen[k], form->nodes + next, form->nodes + last, STAGES_BITS);
    }
}

static void define_differences(const printer *p)
{
    const stages *form = p->form;
    arb_ptr rates = _arb_vec_init(form->room), arguments = _arb_vec_init(form->room);
    divided_difference(rates, form);
    for (slong i = 0; i < form->count; i++)
        _arb_vec_scalar_addmul(arguments, stages_row(form->a, i), i, rates + i, STAGES_BITS);
    define_sum(p, "sum_rate_difference", rates);
    define_sum(p, "sum_argument_difference", arguments);
    _arb_vec_clear(rates, form->room);
    _arb_vec_clear(arguments, form->room);
}

static bool ends_near_point(const stages *form)
{
    arb_ptr embedded = _arb_vec_init(form->room);
    _arb_vec_sub(embedded, form->result, form->estimate, form->count, STAGES_BITS);
    const bool is_near = form->kind == STAGES_ROSENBROCK &&
                         are_same(embedded, stages_row(form->a, form->count - 1), form->count) &&
                         !_arb_vec_is_zero(stages_row(form->a, form->count - 1), form->count);
    _arb_vec_clear(embedded, form->room);
    return is_near;
}

void stages_define_sums(template_values *values, const stages *form, const dense_output *dense,
                        const real_type *real)
{
    const printer p = {values, form, real};
    define_array(&p, "nodes", form->nodes);
    define_array(&p, "diagonal", form->diagonal);
    define_array(&p, "drift", form->drift);
    if (form->kind == STAGES_ROSENBROCK) {
        define_rosenbrock_arguments(&p);
        define_cases(&p, "cases_coupling", form->coupling, form->count);
    } else {
        define_cases(&p, "cases_argument", form->a, form->count);
    }
    if (form->kind == STAGES_EXPLICIT)
        define_differences(&p);
    template_set_whole(values, "ends_near_point", ends_near_point(form));
    define_sum(&p, "sum_result", form->result);
    define_sum(&p, "sum_estimate", form->estimate);
    define_cases(&p, "cases_dense", dense->fit.weights, arb_mat_nrows(dense->fit.weights));
    arb_ptr value = _arb_vec_init(form->room), slope = _arb_vec_init(form->room);
    dense_fit_weights(value, slope, &dense->fit, form, dense->check_point);
    define_sum(&p, "sum_check_value", value);
    define_sum(&p, "sum_check_slope", slope);
    _arb_vec_clear(value, form->room);
    _arb_vec_clear(slope, form->room);
}
