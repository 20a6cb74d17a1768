#include "notation/program_layout.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/number.h"
#include "base/surd_ball.h"
#include "notation/program_run.h"
#include "notation/readings.h"
#include "notation/vocabulary.h"

typedef struct {
    draft table;
    entry *entries; /* room for all that the draft can hold */
    size_t count;
    evaluator *e;
} transcript;

static bool is_zero(const quantity *x)
{
    return x == NULL || x->top.exact.size == 0;
}

/* Low-storage methods build the 1 from rounded weights. */
static bool is_about(const quantity *x, double value)
{
    const double tolerance = 1e-6;
    if (is_zero(x))
        return value == 0;
    return quantity_is_number(x) && fabs(ball_estimate(x->top.balls.coeffs) - value) < tolerance;
}

static bool has_stages(const combination *x)
{
    for (int j = TERM_STAGE; j < TERMS; j++)
        if (!is_zero(x->weight[j]))
            return true;
    return false;
}

/* A misprint is best shown where its number is typed, so a named constant gives its place. */
static void locate(entry *x, const statement *from, const evaluator *e)
{
    enum { DIGITS = 20 };
    for (const token *t = from->right.first; t < from->right.end; t++) {
        const statement *named =
            t->kind == TOKEN_NAME ? document_find(e->source, t->text, NULL) : NULL;
        const quantity *value =
            named != NULL ? e->definitions[named - e->source->statements].value : NULL;
        if (value != NULL && surd_equal(&value->top.exact, &x->value)) {
            x->at = named->right.first->at;
            x->typed = span_typed(named->right);
            return;
        }
    }
    x->at = from->right.first->at;
    x->typed = surd_string(&x->value, DIGITS);
}

static bool place(transcript *t, slong row, slong column, const quantity *weight,
                  const statement *from)
{
    entry *x = t->entries + t->count++;
    if (!is_zero(weight) && !quantity_get_slope(x, weight))
        return FAIL_AT(t->e->with.why, from->right.first->at, "%s here is not h times a number",
                       column == DRAFT_NODE ? "the step in t" : "the weight of a value of f");
    if (weight != NULL)
        evaluator_count_varied(t->e, weight);
    locate(x, from, t->e);
    draft_place(&t->table, row, 0, column, x);
    return true;
}

static bool place_row(transcript *t, slong row, const combination *sum, bool holds_state)
{
    bool ok = (is_about(sum->weight[TERM_STATE], holds_state) && is_zero(sum->weight[TERM_ONE]) &&
               is_zero(sum->weight[TERM_TIME])) ||
              FAIL_AT(t->e->with.why, sum->from->right.first->at,
                      "this is not y plus a sum of values of f");
    for (slong j = 0; ok && j < t->table.stages; j++)
        ok = is_zero(sum->weight[TERM_STAGE + j]) ||
             place(t, row, j, sum->weight[TERM_STAGE + j], sum->from);
    return ok;
}

static bool place_stage(transcript *t, slong row, const program_stage *stage)
{
    const combination *time = &stage->time;
    return place_row(t, row, &stage->state, true) &&
           (time->from == NULL || (((is_about(time->weight[TERM_TIME], 1) && !has_stages(time)) ||
                                    FAIL_AT(t->e->with.why, time->from->right.first->at,
                                            "the time here is not t plus a part of the step")) &&
                                   place(t, row, DRAFT_NODE, time->weight[TERM_ONE], time->from)));
}

typedef struct {
    const program_variable *result, *second; /* the second is another result, or an estimate */
} outputs;

/* The result is the last sum with y in it, and the other is one that no stage or sum reads. But of
 * two that are compared, the result is the one at which f is evaluated for the next step. */
static outputs find_outputs(const program_run *run)
{
    const program_variable *last = NULL, *unread = NULL, *estimate = NULL;
    for (size_t i = 0; i < run->variable_count; i++) {
        const program_variable *v = run->variables + i;
        if (!has_stages(&v->value))
            continue;
        if (!is_about(v->value.weight[TERM_STATE], 0)) {
            unread = last != NULL && (!last->is_read || last->is_output) ? last : unread;
            last = v;
        } else if (!v->is_read && last != NULL && !v->value.from->is_call &&
                   !span_has_name(v->value.from->right, VOCABULARY_SLOPES)) {
            estimate = v;
        }
    }
    if (unread != NULL && unread->is_read)
        return (outputs){unread, last};
    return (outputs){last, unread != NULL ? unread : estimate};
}

static bool transcribe(transcript *t, method *m, const program_run *run)
{
    const outputs found = find_outputs(run);
    if (found.result == NULL)
        return FAIL_AT(t->e->with.why, m->at, "this code calls f, but forms no new value of y");
    bool ok = true;
    for (slong i = 0; ok && i < run->stage_count; i++)
        ok = place_stage(t, i, run->stages + i);
    ok = ok && place_row(t, DRAFT_WEIGHTS, &found.result->value, true);
    if (!ok || found.second == NULL)
        return ok;
    t->table.has_differences = is_about(found.second->value.weight[TERM_STATE], 0);
    if (!t->table.has_differences)
        method_note(m, found.result->value.from->at,
                    "%.63s is taken for the result, and %.63s for the embedded one",
                    found.result->name, found.second->name);
    return place_row(t, DRAFT_EMBEDDED, &found.second->value, !t->table.has_differences);
}

bool program_layout_is_present(const document *o)
{
    return program_first_call(o) != NULL;
}

bool program_layout_read(tableau *table, method *m, evaluator *e)
{
    program_run *run = memory_new(1, sizeof *run);
    m->at = program_first_call(e->source)->at;
    bool ok = program_run_init(run, e);
    const size_t stages = (size_t)run->stage_count;
    transcript t = {.table = {.stages = run->stage_count, .at = m->at}, .e = e};
    t.entries = memory_new((stages + METHOD_MAX_WEIGHT_ROWS) * (stages + 1), sizeof *t.entries);
    ok = ok && transcribe(&t, m, run);
    if (ok) {
        contest_of_readings c = {.m = m};
        readings_enter(&c, &t.table, READING_LIKELY, NULL);
        ok = readings_decide(table, &c, e->with.why);
    }
    free(t.table.entries);
    for (size_t i = 0; i < t.count; i++)
        entry_clear(t.entries + i);
    free(t.entries);
    program_run_clear(run);
    free(run);
    return ok;
}
