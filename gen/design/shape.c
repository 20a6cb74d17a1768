#include "design/shape.h"

#include "base/decimal.h"

shape shape_of(const node_set *set)
{
    shape form = {0};
    for (const node *at = set->nodes; at < set->nodes + set->count; at++) {
        if (number_is_zero(&at->place))
            form.at_start = at->conditions;
        else if (node_is_inner(at, set))
            form.conditions[form.inner++] = at->conditions;
        else
            form.at_end = at->conditions;
    }
    return form;
}

shape shape_uniform(slong at_start, slong inner, slong each, slong at_end)
{
    shape form = {.at_start = at_start, .at_end = at_end, .inner = inner};
    for (slong i = 0; i < inner; i++)
        form.conditions[i] = each;
    return form;
}

slong shape_conditions(const shape *form)
{
    slong total = form->at_start + form->at_end;
    for (slong i = 0; i < form->inner; i++)
        total += form->conditions[i];
    return total;
}

slong shape_odd_nodes(const shape *form)
{
    slong odd = 0;
    for (slong i = 0; i < form->inner; i++)
        odd += form->conditions[i] % 2;
    return odd;
}

bool shape_is_jacobi(const shape *form)
{
    return shape_conditions(form) == form->at_start + form->inner + form->at_end;
}

bool shape_is_symmetric(const shape *form)
{
    bool symmetric = form->at_start == form->at_end;
    for (slong i = 0; i < form->inner; i++)
        symmetric &= form->conditions[i] == form->conditions[form->inner - 1 - i];
    return symmetric;
}

static void end_node(text *name, slong conditions, const char *after)
{
    if (conditions > 1)
        text_printf(name, "@%ld", conditions - 1);
    text_add(name, after);
}

char *shape_scheme_name(const shape *form, const fmpq *nodes)
{
    text name = {0};
    text_add(&name, "hermite:");
    if (form->at_start > 0) {
        text_add(&name, "0");
        end_node(&name, form->at_start, ",");
    }
    for (slong i = 0; i < form->inner; i++) {
        text_absorb(&name, rational_string(nodes + i));
        end_node(&name, form->conditions[i], ",");
    }
    text_add(&name, "1");
    end_node(&name, form->at_end, "");
    return text_release(&name);
}
