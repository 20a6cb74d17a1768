#include "ode/differences.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "base/memory.h"
#include "model/evaluate.h"
#include "model/system.h"

/* Two ways to one number differ by rounding at most. */
static bool agree(double a, double b)
{
    return fabs(a - b) <= 1e-13 * fabs(b);
}

static bool is_bare_not(const syntax *tree)
{
    return tree->kind == SYNTAX_CALL && !tree->bracketed && strcasecmp(tree->name, "not") == 0;
}

/* To XPPAUT, not is an operator that binds like a product. */
static void check_not(warning_list *differences, const syntax *tree)
{
    for (size_t i = 0; i < tree->count; i++) {
        const syntax *operand = &tree->operands[i];
        if (is_bare_not(operand) && (i + 1 == tree->count ? syntax_binds_like_product(tree->kind)
                                                          : syntax_binds_like_power(tree->kind)))
            warn_at(
                differences, operand->at,
                "XPPAUT does not keep not(...) together beside this operator; write (not(...))");
        check_not(differences, operand);
    }
}

static void check_number(warning_list *differences, const statement *s, double ours)
{
    if (s->reading == XPPAUT_SKIPS)
        warn_at(differences, s->at,
                "XPPAUT skips this option; start the line with '@ ', and write %s=%.15g with no "
                "spaces",
                s->name, ours);
    else if (!agree(s->leading, ours))
        warn_at(differences, s->at,
                "%s is %.15g, but XPPAUT reads only the leading number, %.15g; write %s=%.15g",
                s->name, ours, s->leading, s->name, ours);
}

/* What XPPAUT makes of all the lines that give a state its start. */
typedef struct {
    const statement *last, *history;
    double value;
    bool is_final;
} xppaut_start;

static void follow_start(xppaut_start *start, const statement *s, double ours)
{
    start->last = s;
    if (s->kind == STATEMENT_HISTORY)
        start->history = s;
    if (s->reading == XPPAUT_SKIPS || (start->is_final && s->reading != XPPAUT_TAKES_LAST))
        return;
    start->is_final = s->reading == XPPAUT_TAKES_LAST;
    start->value = s->reading == XPPAUT_TAKES_LEADING ? s->leading : ours;
}

static void check_start(warning_list *differences, const xppaut_start *start, const char *name,
                        double ours)
{
    if (start->last == NULL || agree(start->value, ours))
        return;
    if (start->is_final)
        warn_at(differences, start->last->at,
                "%s starts at %.15g, but in XPPAUT the array's formula prevails, and gives %.15g; "
                "leave %s out of that range",
                name, ours, start->value, name);
    else
        warn_at(differences, start->last->at,
                "%s starts at %.15g, but in XPPAUT, which takes only a plain number here, and a "
                "negative one only with no space before it, at %.15g; add a line init %s=%.15g",
                name, ours, start->value, name, ours);
}

/* A file with no sign of being meant for XPPAUT, and no @ delay, is not one of its delay models. */
static void check_delays(const resolver *r, const xppaut_start *starts, const double *estimates)
{
    const model *m = r->model;
    xppaut_view *xppaut = &r->statements->xppaut;
    xppaut->would_refuse |= m->lagged_count > 0 && !xppaut->is_addressed;
    for (size_t i = 0; i < m->lagged_count; i++) {
        const lagged_value *past = &m->lagged[i];
        const statement *history = starts[past->state].history;
        if (estimates[past->lag] > xppaut->longest_delay)
            warn_at(r->differences, past->at,
                    "XPPAUT ignores a lag, or stops, unless its option delay is as long; add "
                    "@ delay=%.15g",
                    estimates[past->lag]);
        if (history != NULL && history->reading != XPPAUT_TAKES_LEADING &&
            m->histories[past->state] != TERM_ZERO)
            warn_at(r->differences, history->at,
                    "XPPAUT takes no history from this line, and makes the past 0; write %s(0)=... "
                    "with no subscript or space, or use a %%[...] block",
                    history->name);
    }
}

static void check_statements(const resolver *r, const term *values, const double *estimates)
{
    const model *m = r->model;
    xppaut_start *starts = memory_new(m->rates.count, sizeof *starts);
    for (size_t i = 0; i < r->statements->count; i++) {
        const statement *s = &r->statements->items[i];
        check_not(r->differences, &s->value);
        if (s->kind == STATEMENT_INITIAL || s->kind == STATEMENT_HISTORY) {
            const symbol *state = symbols_find(&r->symbols, s->name, NULL);
            if (state != NULL && state->is_state)
                follow_start(&starts[m->graph.nodes[state->value].index], s, estimates[values[i]]);
        } else if (s->reading != XPPAUT_AGREES) {
            check_number(r->differences, s, estimates[values[i]]);
        }
    }
    for (size_t i = 0; i < m->rates.count; i++)
        check_start(r->differences, &starts[i], m->rates.names[i], estimates[m->starts[i]]);
    check_delays(r, starts, estimates);
    free(starts);
}

/* Every node's value at the start. Caller frees. */
static double *estimate_at_start(const model *m)
{
    const double t = rational_to_double(m->start_time);
    double *first = model_estimate(m, NULL, t, NULL), *y = memory_new(m->rates.count, sizeof *y);
    for (size_t i = 0; i < m->rates.count; i++)
        y[i] = first[m->starts[i]];
    free(first);
    double *estimates = model_estimate(m, NULL, t, y);
    free(y);
    return estimates;
}

/* Keeps those of the rates, by their places, that no removable singularity accounts for. */
static size_t keep_singular(const model *m, term *rates, size_t count)
{
    model_system smooth;
    system_init(&smooth, m);
    double *estimates = estimate_at_start(&smooth.model);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (!isfinite(estimates[smooth.model.rates.terms[rates[i]]]))
            rates[kept++] = m->rates.terms[rates[i]];
    free(estimates);
    system_clear(&smooth);
    return kept;
}

/* A zero in a branch that is not taken does no harm, so only rates with no value are looked into.
 */
static void check_divisors(const resolver *r, const double *estimates)
{
    const model *m = r->model;
    term *broken = NULL;
    size_t count = 0;
    for (size_t i = 0; m->lagged_count == 0 && i < m->rates.count; i++)
        if (!isfinite(estimates[m->rates.terms[i]]))
            *APPEND(broken, count) = (term)i;
    count = count > 0 ? keep_singular(m, broken, count) : 0;
    bool *needed = graph_reachable(&m->graph, broken, count);
    for (size_t i = 0; i < r->divisors.count; i++)
        if (needed[r->divisors.items[i].value] && estimates[r->divisors.items[i].value] == 0)
            warn_at(
                r->differences, r->divisors.items[i].at,
                "with the file's own values this divisor is 0 at the start, where XPPAUT divides "
                "by a tiny number instead; guard it, as in if(d==0)then(0)else(a/d)");
    free(needed);
    free(broken);
}

void differences_find(const resolver *r, const term *values)
{
    double *estimates = estimate_at_start(r->model);
    check_statements(r, values, estimates);
    check_divisors(r, estimates);
    for (size_t i = 0; i < r->moduli.count; i++)
        if (estimates[r->moduli.items[i].value] < 0)
            warn_at(r->differences, r->moduli.items[i].at,
                    "this divisor is negative, and then XPPAUT's mod of a negative number is "
                    "negative too; write mod(a, abs(b))");
    free(estimates);
}
