#include "report/check_report.h"

#include <string.h>

#include "report/json.h"

static void heading_text(text *out, const method *m)
{
    const tableau *t = &m->table;
    text_printf(out, "%s: ", m->path);
    if (m->kind == METHOD_FUNCTION)
        text_add(out, "a stability function; its order is that for linear problems");
    else if (m->kind == METHOD_MULTISTEP)
        text_printf(out, "a method of %ld step%s", m->degree, plural(m->degree));
    else
        text_printf(out, "an %s tableau of %ld stage%s",
                    tableau_is_explicit(t) ? "explicit" : "implicit", t->stages, plural(t->stages));
    if (t->blocks > 1)
        text_printf(out, ", with %ld derivative%s of f", t->blocks - 1, plural(t->blocks - 1));
    text_add(out, "\n");
}

static void order_text(text *out, const char *label, order_found found, slong as_typed,
                       const audit *a)
{
    if (found.order < 0)
        return;
    text_printf(out, "  %-15s %s%ld", label, found.is_lower_bound ? "at least " : "", found.order);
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
    if (m->kind == METHOD_TABLEAU)
        text_printf(out, "  row sums        %s\n", sums_text(a));
    if (a->error_constant != NULL)
        text_printf(out, "  error constant  %s, of z^%ld\n", a->error_constant, a->order.order + 1);
    if (a->scaled_error_constant != NULL)
        text_printf(out, "  over rho'(1)    %s\n", a->scaled_error_constant);
    if (a->error_norm != NULL)
        text_printf(out, "  error norm      %s, over the trees of order %ld\n", a->error_norm,
                    a->order.order + 1);
    if (a->is_loosely_rounded)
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

void check_report_json(text *out, const method *m, const audit *a)
{
    static const char *const KINDS[] = {[METHOD_TABLEAU] = "tableau",
                                        [METHOD_FUNCTION] = "function",
                                        [METHOD_MULTISTEP] = "multistep"};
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
    if (m->kind == METHOD_TABLEAU)
        json_bool(out, "row_sums", a->sums_hold);
    else
        json_string(out, "row_sums", NULL);
    json_string(out, "error_constant", a->error_constant);
    json_string(out, "scaled_error_constant", a->scaled_error_constant);
    json_string(out, "error_norm", a->error_norm);
    excuses_json(out, a);
    problems_json(out, a);
    json_close(out, '}');
    text_add(out, "\n");
}
