#include "report/angle_report.h"

#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "report/columns.h"
#include "report/json.h"

static const char *answer(bool truth, bool excused)
{
    if (excused)
        return "within rounding";
    return truth ? "yes" : "no";
}

/* A fraction too long to read becomes a decimal; JSON keeps it whole. Caller frees. */
static char *readable(const char *value)
{
    enum { LONGEST_FRACTION = 24, DIGITS = 21 };
    fmpq_t fraction;
    fmpq_init(fraction);
    const bool is_long = strlen(value) > LONGEST_FRACTION && strchr(value, '/') != NULL &&
                         fmpq_set_str(fraction, value, 10) == 0;
    char *string = is_long ? decimal_significant(fraction, DIGITS) : string_copy(value);
    fmpq_clear(fraction);
    return string;
}

static void value_text(text *out, const char *before, const char *value, const char *after)
{
    text_add(out, before);
    text_absorb(out, readable(value));
    text_add(out, after);
}

static void verdict_text(text *out, const stability *facts, const char *claim)
{
    text_printf(out, "The claim of %s degrees ", claim);
    if (facts->verdict == CLAIM_HOLDS) {
        text_add(out, "holds.\n");
    } else if (facts->verdict == CLAIM_UNDECIDED) {
        text_add(out, "is too near a rounding boundary to decide; give it more digits.\n");
    } else if (facts->verdict == CLAIM_TOO_SMALL) {
        text_add(out, "is wrong: that sector is stable, but the true angle is larger.\n");
    } else if (!facts->zero_stable) {
        text_add(out, "is wrong: the method is not zero-stable.\n");
    } else {
        text_printf(out, "is wrong: z = %s lies inside that sector and is unstable",
                    facts->unstable_point);
        if (facts->growth != NULL)
            text_printf(out, ", with %s = %s", facts->is_multistep ? "|w|" : "|R(z)|",
                        facts->growth);
        text_add(out, ".\n");
    }
}

static void property_text(text *out, const char *label, bool truth, bool excused)
{
    text_printf(out, "  %-18s %s\n", label,
                excused ? "within the rounding of its digits, though not exactly as typed"
                        : answer(truth, false));
}

static void intervals_text(text *out, const stability *facts)
{
    const char *reach = facts->imaginary_interval;
    if (strcmp(facts->real_interval, "0") == 0)
        text_add(out, "  real interval      only z = 0\n");
    else
        value_text(out, "  real interval      from ", facts->real_interval, " to 0\n");
    if (facts->excused.imaginary_interval != NULL)
        text_printf(out, "  imaginary interval about %s within the rounding of its digits\n",
                    facts->excused.imaginary_interval);
    else if (strcmp(reach, "0") == 0)
        text_add(out, "  imaginary interval only z = 0\n");
    else if (strcmp(reach, "infinity") == 0)
        text_add(out, "  imaginary interval the whole axis\n");
    else
        value_text(out, "  imaginary interval |Im z| up to ", reach, "\n");
}

static const char *node_angle(const node_stability *at)
{
    if (!at->is_proved)
        return "undecided";
    return at->alpha != NULL ? at->alpha : "none";
}

static void block_text(text *out, const block_stability *block)
{
    if (block->has_inner_nodes)
        text_printf(out, "  inner nodes        %s as z goes to infinity\n",
                    block->is_bounded ? "all bounded" : "not all bounded");
    for (const node_stability *at = block->nodes; at < block->nodes + block->count; at++)
        text_printf(out, "    at %-13s %s%s%s\n", at->place, node_angle(at),
                    at->alpha != NULL ? " degrees (proved)" : "",
                    at->is_bounded ? "" : ": unbounded");
}

void angle_report_text(text *out, const scheme *s, const stability *facts, const char *claim)
{
    const rounding_excuses *excused = &facts->excused;
    const bool only_as_typed = excused->a_stable || excused->alpha != NULL;
    text_printf(out, "%s\n  alpha              ", s->name);
    if (only_as_typed)
        text_printf(out,
                    "about %s degrees within the rounding of its digits\n  exactly as typed   ",
                    excused->a_stable ? "90" : excused->alpha);
    if (facts->alpha != NULL)
        text_printf(out, "%s degrees (proved)\n", facts->alpha);
    else
        text_add(out, "none: no sector is stable (proved)\n");
    property_text(out, "A-stable", facts->a_stable, excused->a_stable);
    property_text(out, "L-stable", facts->l_stable, excused->l_stable);
    property_text(out, "zero-stable", facts->zero_stable, excused->zero_stable);
    if (excused->unit_at_infinity != 0)
        text_printf(out, "  at infinity        %d within the rounding of its digits\n",
                    excused->unit_at_infinity);
    else
        value_text(out, "  at infinity        ", facts->at_infinity, "\n");
    text_printf(out, "  poles on the left  %ld\n", facts->left_poles);
    if (facts->real_interval != NULL && !only_as_typed)
        intervals_text(out, facts);
    block_text(out, &facts->block);
    if (claim != NULL)
        verdict_text(out, facts, claim);
}

static void add_row(string_list *cells, const scheme *s, const stability *facts)
{
    const rounding_excuses *excused = &facts->excused;
    const char *alpha = facts->alpha != NULL ? facts->alpha : "none";
    string_list_absorb(cells, string_copy(s->name));
    string_list_absorb(cells, s->order > 0 ? string_printf("%ld", s->order) : string_copy(""));
    string_list_absorb(cells,
                       excused->alpha != NULL
                           ? string_printf("%s within rounding", excused->alpha)
                           : string_printf("%s%s", alpha, excused->a_stable ? " as typed" : ""));
    string_list_absorb(cells, string_copy(answer(facts->a_stable, excused->a_stable)));
    string_list_absorb(cells, string_copy(answer(facts->l_stable, excused->l_stable)));
    string_list_absorb(cells, string_copy(answer(facts->zero_stable, excused->zero_stable)));
    string_list_absorb(cells, readable(facts->at_infinity));
    string_list_absorb(cells, string_printf("%ld", facts->left_poles));
    const bool shown = facts->real_interval != NULL && !excused->a_stable && excused->alpha == NULL;
    string_list_absorb(cells, readable(shown ? facts->real_interval : ""));
    string_list_absorb(cells, readable(shown ? facts->imaginary_interval : ""));
    const block_stability *block = &facts->block;
    string_list_absorb(cells,
                       string_copy(block->has_inner_nodes ? answer(block->is_bounded, false) : ""));
}

/* A node fills the first column, the angle's and the last. */
static void add_node_rows(string_list *cells, const block_stability *block, size_t columns)
{
    for (const node_stability *at = block->nodes; at < block->nodes + block->count; at++) {
        string_list_absorb(cells, string_printf("  at %s", at->place));
        string_list_absorb(cells, string_copy(""));
        string_list_absorb(cells, string_copy(node_angle(at)));
        while ((cells->count + 1) % columns != 0)
            string_list_absorb(cells, string_copy(""));
        string_list_absorb(cells, string_copy(answer(at->is_bounded, false)));
    }
}

void angle_report_verdicts(text *out, const scheme *schemes, const stability *facts, size_t count,
                           const char *claim)
{
    for (size_t i = 0; claim != NULL && i < count; i++) {
        text_printf(out, "%s: ", schemes[i].name);
        verdict_text(out, facts + i, claim);
    }
}

void angle_report_table(text *out, const scheme *schemes, const stability *facts, size_t count,
                        const char *claim)
{
    string_list cells = {0};
    string_list_split(&cells,
                      "scheme,order,alpha,A-stable,L-stable,zero-stable,at infinity,left poles,"
                      "real interval,imaginary interval,block bounded",
                      ",");
    const size_t columns = cells.count;
    for (size_t i = 0; i < count; i++) {
        add_row(&cells, schemes + i, facts + i);
        add_node_rows(&cells, &facts[i].block, columns);
    }
    columns_text(out, &cells, columns);
    angle_report_verdicts(out, schemes, facts, count, claim);
    string_list_clear(&cells);
}

static void verdict_json(text *out, const stability *facts, const char *claim)
{
    static const char *const VERDICTS[] = {[CLAIM_HOLDS] = "holds",
                                           [CLAIM_TOO_LARGE] = "too_large",
                                           [CLAIM_TOO_SMALL] = "too_small",
                                           [CLAIM_UNDECIDED] = "undecided"};
    json_open(out, "claim", '{');
    json_string(out, "degrees", claim);
    json_bool(out, "holds", facts->verdict == CLAIM_HOLDS);
    json_string(out, "verdict", VERDICTS[facts->verdict]);
    if (facts->verdict == CLAIM_TOO_LARGE) {
        json_open(out, "unstable_point", '{');
        json_string(out, "re", facts->unstable_re);
        json_string(out, "im", facts->unstable_im);
        json_close(out, '}');
    }
    json_close(out, '}');
}

static void excuses_json(text *out, const rounding_excuses *excused)
{
    const char *const keys[] = {"alpha", "a_stable", "l_stable", "zero_stable"};
    const bool listed[] = {excused->alpha != NULL, excused->a_stable, excused->l_stable,
                           excused->zero_stable};
    json_open(out, "within_rounding", '[');
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (listed[i])
            json_string(out, NULL, keys[i]);
    json_close(out, ']');
    if (excused->alpha != NULL)
        json_string(out, "alpha_within_rounding", excused->alpha);
    if (excused->unit_at_infinity != 0)
        json_string(out, "at_infinity_within_rounding", excused->unit_at_infinity > 0 ? "1" : "-1");
    if (excused->imaginary_interval != NULL)
        json_string(out, "imaginary_interval_within_rounding", excused->imaginary_interval);
}

static void block_json(text *out, const block_stability *block)
{
    if (block->is_collocation)
        json_bool(out, "block_bounded", block->is_bounded);
    else
        json_string(out, "block_bounded", NULL);
    if (!block->lists_nodes)
        return;
    json_open(out, "inner_nodes", '[');
    for (const node_stability *at = block->nodes; at < block->nodes + block->count; at++) {
        json_open(out, NULL, '{');
        json_string(out, "node", at->place);
        json_string(out, "alpha", at->is_proved ? at->alpha : node_angle(at));
        json_bool(out, "bounded", at->is_bounded);
        json_close(out, '}');
    }
    json_close(out, ']');
}

void angle_report_json(text *out, const scheme *s, const stability *facts, const char *claim)
{
    json_open(out, NULL, '{');
    json_string(out, "scheme", s->name);
    json_string(out, "alpha", facts->alpha);
    json_bool(out, "a_stable", facts->a_stable);
    json_bool(out, "l_stable", facts->l_stable);
    json_string(out, "at_infinity", facts->at_infinity);
    json_whole(out, "left_poles", facts->left_poles);
    excuses_json(out, &facts->excused);
    json_bool(out, "zero_stable", facts->zero_stable);
    json_string(out, "real_interval", facts->real_interval);
    json_string(out, "imaginary_interval", facts->imaginary_interval);
    if (s->order > 0)
        json_whole(out, "order", s->order);
    else
        json_string(out, "order", NULL);
    block_json(out, &facts->block);
    if (claim != NULL)
        verdict_json(out, facts, claim);
    json_close(out, '}');
    text_add(out, "\n");
}
