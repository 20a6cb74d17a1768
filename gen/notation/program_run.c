#include "notation/program_run.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "notation/vocabulary.h"

/* What the control of the step's length does with an estimate is no part of the method. */
static const char NORMS[] = "abs fabs dabs norm norm2 max min maxval maximum sum";

static void combination_clear(combination *x)
{
    for (int j = 0; j < TERMS; j++)
        quantity_free(x->weight[j]);
    *x = (combination){0};
}

static void set_term(combination *x, slong term)
{
    x->weight[term] = quantity_new();
    quantity_set_power(x->weight[term], 0, 0);
}

static bool add_to(combination *sum, const combination *x, arithmetic *a)
{
    bool ok = true;
    for (int j = 0; ok && j < TERMS; j++) {
        if (x->weight[j] != NULL && sum->weight[j] == NULL)
            ok = quantity_copy(sum->weight[j] = quantity_new(), x->weight[j], a);
        else if (x->weight[j] != NULL)
            ok = quantity_add(sum->weight[j], x->weight[j], a);
    }
    return ok;
}

static bool is_scalar(const combination *x)
{
    for (int j = TERM_ONE + 1; j < TERMS; j++)
        if (x->weight[j] != NULL)
            return false;
    return true;
}

/* Either may be the scalar, and the other is left in `product`. */
static bool multiply(combination *product, combination *factor, bool divides, arithmetic *a)
{
    if (!divides && !is_scalar(factor)) {
        const combination kept = *product;
        *product = *factor;
        product->from = kept.from;
        *factor = kept;
    }
    bool ok = (is_scalar(factor) ||
               FAIL_AT(a->why, a->at, "a step must be linear in y and the values of f")) &&
              (!divides || quantity_invert(factor->weight[TERM_ONE], a));
    for (int j = 0; ok && j < TERMS; j++)
        ok = product->weight[j] == NULL ||
             quantity_mul(product->weight[j], factor->weight[TERM_ONE], a);
    return ok;
}

static program_variable *find_variable(const program_run *run, const char *name)
{
    for (size_t i = run->variable_count; i-- > 0;)
        if (strcmp(run->variables[i].name, name) == 0)
            return run->variables + i;
    return NULL;
}

static combination *add_variable(program_run *run, const char *name)
{
    program_variable *added = APPEND(run->variables, run->variable_count);
    added->name = string_copy(name);
    return &added->value;
}

static bool is_call(const expression *tree)
{
    return tree->kind == EXPRESSION_NAME && tree->count > 0 &&
           word_is_among(tree->name, VOCABULARY_SLOPES) && token_is(tree->tokens.first + 1, "(");
}

static bool varies(const program_run *run, const expression *tree)
{
    bool found =
        tree->kind == EXPRESSION_NAME && (is_call(tree) || find_variable(run, tree->key) != NULL);
    for (size_t i = 0; !found && i < tree->count; i++)
        found = varies(run, tree->operands + i);
    return found;
}

static bool combine(combination *value, program_run *run, const expression *tree, bool reads);

static bool add_stage(combination *value, program_run *run, const expression *call)
{
    arithmetic *a = &run->e->with;
    if (call->count <= FLINT_MAX(run->state_argument, run->time_argument))
        return FAIL_AT(a->why, a->at, "this call has fewer arguments than the first");
    program_stage stage = {.state.from = run->running};
    const bool has_time = run->time_argument != run->state_argument;
    stage.time.from = has_time ? run->running : NULL;
    const bool ok =
        combine(&stage.state, run, call->operands + run->state_argument, true) &&
        (!has_time || combine(&stage.time, run, call->operands + run->time_argument, true)) &&
        (run->stage_count < METHOD_MAX_STAGES ||
         FAIL_AT(a->why, a->at, "this is past the limit of %d stages", METHOD_MAX_STAGES));
    if (!ok) {
        combination_clear(&stage.state);
        combination_clear(&stage.time);
        return false;
    }
    run->stages[run->stage_count] = stage;
    set_term(value, TERM_STAGE + run->stage_count++);
    return true;
}

static bool combine_operands(combination *value, program_run *run, const expression *tree,
                             bool reads)
{
    arithmetic *a = &run->e->with;
    const bool is_sum = tree->kind == EXPRESSION_SUM;
    bool ok = true;
    if (!is_sum)
        set_term(value, TERM_ONE);
    for (const expression *x = tree->operands; ok && x < tree->operands + tree->count; x++) {
        combination *next = memory_new(1, sizeof *next); /* the recursion may be deep */
        ok = combine(next, run, x, reads);
        for (int j = 0; is_sum && x->is_inverse && j < TERMS; j++)
            if (next->weight[j] != NULL)
                quantity_negate(next->weight[j]);
        ok = ok && (is_sum ? add_to(value, next, a) : multiply(value, next, x->is_inverse, a));
        combination_clear(next);
        free(next);
    }
    return ok;
}

/* The value starts with no term. `reads` marks the variables as read. */
static bool combine(combination *value, program_run *run, const expression *tree, bool reads)
{
    arithmetic *a = &run->e->with;
    a->at = tree->tokens.first->at;
    if (!varies(run, tree))
        return evaluate(value->weight[TERM_ONE] = quantity_new(), run->e, tree);
    if (is_call(tree))
        return add_stage(value, run, tree);
    if (tree->kind == EXPRESSION_SUM || tree->kind == EXPRESSION_PRODUCT)
        return combine_operands(value, run, tree, reads);
    program_variable *known = tree->kind == EXPRESSION_NAME ? find_variable(run, tree->key) : NULL;
    if (known == NULL)
        return FAIL_AT(a->why, a->at, "a step must be linear in y and the values of f");
    known->is_read |= reads;
    known->is_output |= !reads;
    return add_to(value, &known->value, a);
}

static const expression *find_call(const expression *tree)
{
    const expression *found = NULL;
    for (size_t i = 0; found == NULL && i < tree->count; i++)
        found = find_call(tree->operands + i);
    return found == NULL && is_call(tree) ? tree : found;
}

/* Code may start from a copy of y, as after "w = y", and go on with either name. */
static void name_originals(program_run *run, const statement *first_call)
{
    for (const statement *s = first_call; s-- > run->e->source->statements;) {
        const program_variable *copy = s->key != NULL ? find_variable(run, s->key) : NULL;
        if (copy == NULL || span_is_empty(s->right) || s->right.first->kind != TOKEN_NAME ||
            span_has(s->right, "+-*/^"))
            continue;
        const bool is_state = copy->value.weight[TERM_STATE] != NULL;
        char *original = document_key(s->right);
        set_term(add_variable(run, original), is_state ? TERM_STATE : TERM_TIME);
        free(original);
    }
}

/* Of y, or of t + c1*h; NULL if there is none. */
static const char *leading_name(const expression *argument)
{
    return argument->kind == EXPRESSION_SUM ? leading_name(argument->operands) : argument->key;
}

/* The first call shows which names are t and y: it is f(t, y), f(y, t) or f(y). */
static bool name_arguments(program_run *run, const statement *s, const expression *call)
{
    const size_t count = call != NULL ? call->count - s->is_call : 0;
    const char *names[2] = {count > 0 ? leading_name(call->operands) : NULL,
                            count > 1 ? leading_name(call->operands + 1) : ""};
    if (names[0] == NULL || names[1] == NULL)
        return FAIL_AT(run->e->with.why, s->right.first->at,
                       "there is no method here: the code of a step must start from f(t, y)");
    run->time_argument = *names[1] == 't' && *names[0] != 't';
    run->state_argument = count > 1 && run->time_argument == 0;
    if (count > 1)
        set_term(add_variable(run, names[run->time_argument]), TERM_TIME);
    set_term(add_variable(run, names[run->state_argument]), TERM_STATE);
    name_originals(run, s);
    return true;
}

static bool assign(program_run *run, const expression *tree)
{
    const statement *s = run->running;
    const bool accumulates = token_is(s->left.end - 1, "+-") && s->left.end > s->left.first + 1;
    char *name = s->key != NULL ? string_copy(s->key)
                                : document_key((span){s->left.first, s->left.end - accumulates});
    combination value = {.from = s};
    const bool is_estimate = strncmp(name, "e", 1) == 0 || strstr(name, "err") != NULL;
    bool ok = combine(&value, run, tree, !is_estimate);
    for (int j = 0; accumulates && token_is(s->left.end - 1, "-") && j < TERMS; j++)
        if (value.weight[j] != NULL)
            quantity_negate(value.weight[j]);
    program_variable *before = find_variable(run, name);
    if (before != NULL && accumulates)
        ok = ok && add_to(&value, &before->value, &run->e->with);
    if (before != NULL) { /* it is gone, so it cannot be the result */
        before->is_read = true;
        before->is_output = false;
    }
    if (ok)
        *add_variable(run, name) = value;
    else
        combination_clear(&value);
    free(name);
    return ok;
}

static bool mentions(span s, const program_run *run)
{
    for (const token *t = s.first; t < s.end; t++) {
        if (token_is_name(t, VOCABULARY_SLOPES) && token_is(t + 1, "("))
            return true;
        for (size_t i = 0; t->kind == TOKEN_NAME && i < run->variable_count; i++) {
            const char *name = run->variables[i].name;
            if (strcspn(name, "[") == strlen(t->text) && !strncmp(name, t->text, strlen(t->text)))
                return true;
        }
    }
    return false;
}

static bool run_statement(program_run *run, statement *s)
{
    bool controls = token_is_name(s->left.first, VOCABULARY_STEPS);
    for (const token *t = s->right.first; t < s->right.end; t++)
        controls |= token_is_name(t, NORMS) && token_is(t + 1, "(");
    controls |= token_is_name(s->left.first, "return") && span_has(s->right, ",");
    for (const token *t = s->right.first; controls && t < s->right.end; t++)
        if (find_variable(run, t->text) != NULL)
            find_variable(run, t->text)->is_output = true;
    if (controls || !mentions(s->right, run))
        return true;
    expression tree;
    run->running = s;
    bool ok = expression_parse(&tree, s->right, NULL, run->e->source, run->e->with.why);
    ok = ok && assign(run, &tree);
    s->is_used = ok;
    expression_clear(&tree);
    return ok;
}

statement *program_first_call(const document *o)
{
    for (size_t i = 0; i < o->statement_count; i++)
        if (mentions(o->statements[i].right, &(program_run){0}))
            return o->statements + i;
    return NULL;
}

bool program_run_init(program_run *run, evaluator *e)
{
    enum { MAX_ASSIGNMENTS = 16 * METHOD_MAX_STAGES };
    const document *o = e->source;
    *run = (program_run){.e = e};
    statement *first = program_first_call(o);
    expression tree;
    bool ok = expression_parse(&tree, first->right, NULL, o, e->with.why) &&
              name_arguments(run, first, find_call(&tree));
    expression_clear(&tree);
    e->in_program = true;
    /* What sets a run up may say anything. If a step needs it, that will fail in its turn. */
    for (statement *s = o->statements; ok && s < first && run->variable_count < MAX_ASSIGNMENTS;
         s++)
        if (s->key != NULL && find_variable(run, s->key) == NULL)
            run_statement(run, s);
    for (statement *s = first; ok && s < o->statements + o->statement_count; s++)
        ok = run_statement(run, s) &&
             (run->variable_count <= MAX_ASSIGNMENTS ||
              FAIL_AT(e->with.why, s->at, "this is past the limit of %d assignments in a step",
                      MAX_ASSIGNMENTS));
    e->in_program = false;
    return ok;
}

void program_run_clear(program_run *run)
{
    for (size_t i = 0; i < run->variable_count; i++) {
        free(run->variables[i].name);
        combination_clear(&run->variables[i].value);
    }
    free(run->variables);
    for (slong i = 0; i < run->stage_count; i++) {
        combination_clear(&run->stages[i].time);
        combination_clear(&run->stages[i].state);
    }
}
