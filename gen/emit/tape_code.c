#include "emit/tape_code.h"

#include <stdlib.h>

#include "base/c_text.h"

static char *operator_name(const graph_node *at)
{
    static const char *const NAMES[OP_COUNT] = {
        [OP_TIME] = "time", [OP_NEG] = "neg", [OP_ADD] = "add",   [OP_SUB] = "sub",
        [OP_MUL] = "mul",   [OP_DIV] = "div", [OP_STEP] = "step", [OP_SELECT] = "select"};
    if (at->op == OP_MUL && at->operands[0] == at->operands[1])
        return string_in_capitals("square");
    return string_in_capitals(NAMES[at->op] != NULL ? NAMES[at->op] : operation_name(at->op));
}

char *tape_operations(const model *m, const tape *own, held_terms *held)
{
    text out = {0};
    for (const tape_entry *entry = own->entries; entry < own->entries + own->count; entry++) {
        const graph_node *at = &m->graph.nodes[entry->value];
        const size_t *x = entry->operands;
        const bool is_tracked = at->op == OP_STATE || at->op == OP_LAGGED;
        char *name = entry->is_held || is_tracked ? NULL : operator_name(at);
        if (entry->is_held)
            text_printf(&out, "    {SMITH_HELD, %zu, 0, 0},", held_terms_place(held, entry->value));
        else if (is_tracked)
            text_printf(&out, "    {SMITH_STATE, %zu, %zu, 0},",
                        (size_t)at->index + (at->op == OP_LAGGED ? m->rates.count : 0), x[0]);
        else
            text_printf(&out, "    {SMITH_%s, %zu, %zu, %zu},", name, x[0], x[1], x[2]);
        text_printf(&out, " /* %td%s%s */\n", entry - own->entries, at->label != NULL ? ": " : "",
                    at->label != NULL ? at->label : "");
        free(name);
    }
    return text_release(&out);
}

static void define_places(emission *e, const char *name, const char *count_name, index_list list)
{
    static const size_t NONE = 0; /* C has no empty arrays */
    template_absorb(&e->values, name,
                    list.count > 0 ? c_index_list(list.items, list.count) : c_index_list(&NONE, 1));
    template_set_whole(&e->values, count_name, (long)list.count);
}

bool tape_suits_balls(const emission *e)
{
    enum { MOST_BALLS = 4096 }; /* they are on the stack */
    const tape *own = &e->system.enclosed;
    return own->sharp.count > 0 && own->folds.count == 0 && own->count <= MOST_BALLS;
}

void tape_code_define(emission *e)
{
    /* No dense output has a degree above the scheme's order and this. */
    enum { SPARE_SAMPLES = 3, REALS_IN_AN_ENCLOSURE = 5, REALS_IN_A_TRACK = 3, MEMBERS = 32 };
    const tape *own = &e->system.enclosed;
    const size_t samples = (size_t)e->job->scheme->order + SPARE_SAMPLES;
    text effects = {0};
    for (const tape_effect *effect = own->effects; effect < own->effects + own->effect_count;
         effect++)
        text_printf(&effects, "    {%zu, %zu, %s},\n", effect->entry, effect->state,
                    effect->is_algebraic ? "true" : "false");
    text_add(&effects, own->effect_count == 0 ? "    {0, 0, false} /* there are none */\n" : "");
    template_absorb(&e->values, "tape", tape_operations(e->model, own, &e->held));
    template_absorb(&e->values, "effects", text_release(&effects));
    template_set_whole(&e->values, "tape_count", (long)own->count);
    template_set_whole(&e->values, "watched_operations", (long)own->watched);
    template_set_whole(&e->values, "effect_count", (long)own->effect_count);
    template_set_whole(&e->values, "samples", (long)samples);
    define_places(e, "tracked", "tracked_count", own->states);
    define_places(e, "conditions", "condition_count", own->conditions);
    define_places(e, "sharp", "sharp_count", own->sharp);
    define_places(e, "folds", "fold_count", own->folds);
    workspace_add_reals(e, MEMBERS + REALS_IN_AN_ENCLOSURE * (own->count + own->sharp.count + 1) +
                               (REALS_IN_A_TRACK + samples) * (own->states.count + 1) +
                               2 * own->effect_count);
}
