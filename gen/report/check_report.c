#include "report/check_report.h"

#include <string.h>

#include "base/surd_ball.h"
#include "method/linear.h"
#include "report/json.h"

enum { STEP_DIGITS = 6 };

static void heading_text(text *out, const method *m)
{
    const tableau *t = &m->table;
    text_printf(out, "%s: ", m->path);
    if (m->kind == METHOD_FUNCTION) {
        text_add(out, "a stability function; its order is that for linear problems");
    } else if (m->kind == METHOD_MULTISTEP) {
        text_printf(out, "a method of %ld step%s", m->degree, plural(m->degree));
    } else if (m->kind == METHOD_FORMULAS) {
        text_printf(out, "%ld formula%s, for a step of ", m->formulas.count,
                    plural(m->formulas.count));
        text_absorb(out, surd_string(&m->formulas.step.value, STEP_DIGITS));
        text_add(out, " h");
    } else {
        text_printf(out, "%s of %ld stage%s",
                    m->kind == METHOD_IMEX         ? "an IMEX pair"
                    : m->kind == METHOD_ROSENBROCK ? "a Rosenbrock method"
                    : tableau_is_explicit(t)       ? "an explicit tableau"
                                                   : "an implicit tableau",
                    t->stages, plural(t->stages));
    }
    if (m->kind == METHOD_TABLEAU && t->blocks > 1)
        text_printf(out, ", with %ld derivative%s of f", t->blocks - 1, plural(t->blocks - 1));
    text_add(out, t->form == TABLEAU_ROSENBROCK_TRANSFORMED ? ", in the transformed form\n" : "\n");
}

/* A coefficient of the numerator or the denominator of R; "0" if rounding alone could explain it.
 */
static char *function_coefficient(const method *m, const arb_poly_struct *balls, slong k,
                                  slong power)
{
    surd value = {0};
    if (!m->is_rounded || !arb_contains_zero(balls[k].coeffs + power))
        surd_slice(&value, m->exact + k, power, 1);
    surd_scale_si(&value, &value, k == 0 ? -1 : 1, 1);
    char *string = value.size == 0 || power == 0 ? surd_string(&value, 1) : audit_number(&value, m);
    surd_clear(&value);
    return string;
}

/* The numerator and the denominator, in ascending powers; empty unless R is to be shown. */
static void function_coefficients(string_list lists[2], const method *m)
{
    if ((m->kind != METHOD_ROSENBROCK && m->kind != METHOD_IMEX) || m->exact == NULL)
        return;
    arb_poly_struct balls[2];
    for (slong k = 0; k < 2; k++)
        arb_poly_init(balls + k);
    method_characteristic_balls(balls, m);
    for (slong k = 0; k < 2; k++) {
        for (slong power = 0; power <= surd_degree(m->exact + k); power++)
            string_list_absorb(lists + k, function_coefficient(m, balls, k, power));
        arb_poly_clear(balls + k);
    }
}

static void function_text(text *out, const method *m)
{
    string_list lists[2] = {{0}, {0}};
    function_coefficients(lists, m);
    for (size_t k = 0; k < 2 && lists[k].count > 0; k++) {
        text_printf(out, "  %-15s %s = %s",
                    k > 0                    ? ""
                    : m->kind == METHOD_IMEX ? "implicit R=P/Q"
                                             : "R = P/Q",
                    k == 0 ? "P" : "Q", lists[k].items[0]);
        for (size_t power = 1; power < lists[k].count; power++) {
            const char *value = lists[k].items[power];
            if (strcmp(value, "0") != 0)
                text_printf(out, power > 1 ? " %c %s z^%zu" : " %c %s z", *value == '-' ? '-' : '+',
                            value + (*value == '-'), power);
        }
        text_add(out, "\n");
        string_list_clear(lists + k);
    }
}

static void formulas_text(text *out, const audit *a)
{
    for (const formula_finding *f = a->formulas; f != NULL && f < a->formulas + a->formula_count;
         f++) {
        text_printf(out, "  %-15s order %ld", f->gives, f->order);
        if (f->error_constant != NULL)
            text_printf(out, ", error constant %s", f->error_constant);
        text_printf(out, " (line %ld)\n", f->line);
    }
}

static void order_text(text *out, const char *label, order_found found, slong as_typed,
                       const audit *a)
{
    if (found.order < 0)
        return;
    const bool is_upper_bound = a->is_undecided && strcmp(label, "order") == 0;
    text_printf(out, "  %-15s %s%ld", label,
                found.is_lower_bound ? "at least "
                : is_upper_bound     ? "at most "
                                     : "",
                found.order);
    if (found.order > as_typed)
        text_printf(out, " within the rounding of its digits (%ld exactly as typed)\n", as_typed);
    else if (a->is_proved)
        text_add(out, " (proved)\n");
    else
        text_printf(out, " (confirmed to %ld digits)\n", a->confirmed_digits);
}

static void remedy_text(text *out, const remedy *r, const char *lead)
{
    for (const amendment *c = r->changes; c < r->changes + r->count; c++) {
        text_printf(out, "  %-4s%s should be %s", c == r->changes ? lead : "and", c->name,
                    c->value);
        if (c->lowest_terms != NULL && strcmp(c->lowest_terms, c->value) != 0)
            text_printf(out, " (= %s)", c->lowest_terms);
        if (c->typed != NULL)
            text_printf(out, ", not %s (line %d, column %d)\n", c->typed, c->at.line, c->at.column);
        else
            text_add(out, ", and is missing\n");
    }
}

static void problems_text(text *out, const audit *a)
{
    for (const problem *p = a->problems; p != NULL && p < a->problems + a->count; p++) {
        text_printf(out, "%s:%d:%d: %s\n", p->at.file, p->at.line, p->at.column, p->message);
        for (size_t i = 0; i < p->count; i++)
            remedy_text(out, p->remedies + i, i > 0 ? "or" : "");
        if (p->count == 0)
            text_add(out, "      no small change stands out as the repair\n");
    }
    if (a->repaired_embedded > a->embedded.order)
        text_printf(out, "So repaired, the method has order %ld, and embedded order %ld.\n",
                    a->repaired_order, a->repaired_embedded);
    else if (a->repaired_order >= 0)
        text_printf(out, "So repaired, the method has order %ld.\n", a->repaired_order);
    if (a->request.claimed_order > 0 && a->order.order >= a->request.claimed_order &&
        !a->is_undecided)
        text_printf(out, "The claim of order %ld holds.\n", a->request.claimed_order);
    if (a->count == 0)
        text_add(out, "No misprint was found.\n");
}

static const char *sums_text(const audit *a)
{
    if (a->sums_hold)
        return a->sums_hold_as_typed ? "right" : "right within the rounding of its digits";
    return a->count > 0 ? "wrong" : "differ from the nodes, which does no harm at this order";
}

void check_report_text(text *out, const method *m, const audit *a)
{
    heading_text(out, m);
    order_text(out, "order", a->order, a->order_as_typed, a);
    order_text(out, "embedded order", a->embedded, a->embedded_as_typed, a);
    order_text(out, "stage order", (order_found){.order = a->stage_order}, a->stage_order_as_typed,
               a);
    if (m->kind == METHOD_IMEX)
        text_printf(out, "  each alone      order %ld explicit, and %ld implicit%s\n",
                    a->explicit_order, a->implicit_order,
                    a->order.order < FLINT_MIN(a->explicit_order, a->implicit_order)
                        ? "; a coupling condition fails"
                        : "");
    formulas_text(out, a);
    if (m->table.rows > 0)
        text_printf(out, "  row sums        %s\n", sums_text(a));
    if (a->error_constant != NULL && m->kind != METHOD_FORMULAS)
        text_printf(out, "  error constant  %s, of z^%ld\n", a->error_constant, a->order.order + 1);
    if (a->scaled_error_constant != NULL)
        text_printf(out, "  over rho'(1)    %s\n", a->scaled_error_constant);
    if (a->error_norm != NULL)
        text_printf(out, "  error norm      %s, over the trees of order %ld\n", a->error_norm,
                    a->order.order + 1);
    function_text(out, m);
    if (a->is_noisy)
        text_add(out, "Its last two or three digits are noise, as from a solver in doubles.\n");
    else if (a->is_loosely_rounded)
        text_add(out, "Its last digits are cut off or out by a unit or two, not rounded.\n");
    problems_text(out, a);
}

static void order_json(text *out, const char *key, slong order)
{
    if (order < 0)
        json_string(out, key, NULL);
    else
        json_whole(out, key, order);
}

static void remedy_json(text *out, const remedy *r)
{
    json_open(out, NULL, '[');
    for (const amendment *c = r->changes; c < r->changes + r->count; c++) {
        json_open(out, NULL, '{');
        json_string(out, "entry", c->name);
        json_whole(out, "line", c->at.line);
        json_whole(out, "column", c->at.column);
        json_string(out, "typed", c->typed);
        json_string(out, "value", c->value);
        json_string(out, "lowest_terms", c->lowest_terms);
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void problems_json(text *out, const audit *a)
{
    json_open(out, "problems", '[');
    for (const problem *p = a->problems; p != NULL && p < a->problems + a->count; p++) {
        json_open(out, NULL, '{');
        json_string(out, "kind", p->kind);
        json_whole(out, "line", p->at.line);
        json_string(out, "message", p->message);
        json_open(out, "repairs", '[');
        for (size_t i = 0; i < p->count; i++)
            remedy_json(out, p->remedies + i);
        json_close(out, ']');
        json_close(out, '}');
    }
    json_close(out, ']');
    order_json(out, "repaired_order", a->repaired_order);
    order_json(out, "repaired_embedded_order", a->repaired_embedded);
}

static void excuses_json(text *out, const audit *a)
{
    json_open(out, "within_rounding", '[');
    if (a->order.order > a->order_as_typed)
        json_string(out, NULL, "order");
    if (a->stage_order > a->stage_order_as_typed)
        json_string(out, NULL, "stage_order");
    if (a->embedded.order > a->embedded_as_typed)
        json_string(out, NULL, "embedded_order");
    if (a->sums_hold && !a->sums_hold_as_typed)
        json_string(out, NULL, "row_sums");
    json_close(out, ']');
}

static void formulas_json(text *out, const audit *a)
{
    json_open(out, "formulas", '[');
    for (const formula_finding *f = a->formulas; f != NULL && f < a->formulas + a->formula_count;
         f++) {
        json_open(out, NULL, '{');
        json_string(out, "gives", f->gives);
        json_whole(out, "line", f->line);
        json_whole(out, "order", f->order);
        json_string(out, "error_constant", f->error_constant);
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void function_json(text *out, const method *m)
{
    string_list lists[2] = {{0}, {0}};
    function_coefficients(lists, m);
    if (lists->count == 0) {
        json_string(out, "stability", NULL);
        return;
    }
    json_open(out, "stability", '{');
    for (size_t k = 0; k < 2; k++) {
        json_open(out, k == 0 ? "numerator" : "denominator", '[');
        for (size_t power = 0; power < lists[k].count; power++)
            json_string(out, NULL, lists[k].items[power]);
        json_close(out, ']');
        string_list_clear(lists + k);
    }
    json_close(out, '}');
}

bool check_report_lacks_digits(const method *m, const audit *a)
{
    enum { FEW_DIGITS = 4 };
    return m->is_rounded &&
           (a->is_undecided || (a->order.is_lower_bound && a->rounded_digits < FEW_DIGITS));
}

void check_report_json(text *out, const method *m, const audit *a)
{
    static const char *const KINDS[] = {
        [METHOD_TABLEAU] = "tableau",   [METHOD_ROSENBROCK] = "rosenbrock",
        [METHOD_IMEX] = "imex",         [METHOD_FORMULAS] = "formulas",
        [METHOD_FUNCTION] = "function", [METHOD_MULTISTEP] = "multistep"};
    json_open(out, NULL, '{');
    json_string(out, "file", m->path);
    json_string(out, "kind", KINDS[m->kind]);
    order_json(out, "order", a->order.order);
    order_json(out, "stage_order", a->stage_order);
    order_json(out, "embedded_order", a->embedded.order);
    order_json(out, "order_as_typed", a->order_as_typed);
    json_bool(out, "order_is_lower_bound", a->order.is_lower_bound || a->embedded.is_lower_bound);
    json_bool(out, "proved", a->is_proved && a->order.order == a->order_as_typed);
    order_json(out, "confirmed_digits", a->is_proved ? -1 : a->confirmed_digits);
    if (m->table.rows > 0)
        json_bool(out, "row_sums", a->sums_hold);
    else
        json_string(out, "row_sums", NULL);
    json_string(out, "error_constant", a->error_constant);
    json_string(out, "scaled_error_constant", a->scaled_error_constant);
    json_string(out, "error_norm", a->error_norm);
    excuses_json(out, a);
    problems_json(out, a);
    json_bool(out, "too_few_digits", check_report_lacks_digits(m, a));
    order_json(out, "explicit_order", a->explicit_order);
    order_json(out, "implicit_order", a->implicit_order);
    formulas_json(out, a);
    function_json(out, m);
    json_close(out, '}');
    text_add(out, "\n");
}
