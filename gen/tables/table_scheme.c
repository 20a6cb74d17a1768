#include "tables/table_scheme.h"

#include <ctype.h>
#include <stdlib.h>

#include "audit/audit.h"
#include "base/memory.h"
#include "base/path.h"
#include "method/linear.h"
#include "notation/reader.h"
#include "tables/collocation_name.h"

static void free_table(scheme *s)
{
    method_free(s->table->source);
    free(s->table);
}

static table_kind kind_of(const tableau *t)
{
    if (tableau_is_rosenbrock(t))
        return STAGES_ROSENBROCK;
    return tableau_is_explicit(t) ? STAGES_EXPLICIT : STAGES_DIAGONAL;
}

/* The name goes into C's comments and strings, and into commands. */
static char *plain_name(const char *path)
{
    char *name = string_copy(path_last_part(path));
    for (unsigned char *next = (unsigned char *)name; *next != '\0'; next++)
        if (*next > 127 ||
            !(isalnum(*next) || *next == '.' || (*next == '-' && (char *)next > name)))
            *next = '_';
    return name;
}

bool table_scheme_init(scheme *s, method *m, const char *name, slong order, slong embedded_order,
                       fault *why)
{
    *s = (scheme){.name = plain_name(name),
                  .order = order,
                  .form = FORM_TABLE,
                  .table = memory_new(1, sizeof(table_scheme)),
                  .free_form = free_table};
    *s->table =
        (table_scheme){.source = m, .kind = kind_of(&m->table), .embedded_order = embedded_order};
    return method_characteristic(&s->stability, m, why);
}

static const char *unsteppable_kind(const method *m)
{
    switch (m->kind) {
    case METHOD_TABLEAU:
        if (m->table.blocks > 1)
            return "a tableau with derivatives of f";
        return tableau_reach(&m->table) > 0 ? "a fully implicit tableau" : NULL;
    case METHOD_ROSENBROCK:
        for (slong i = 0; i < m->table.stages; i++)
            if (tableau_coupling(&m->table, i, i)->value.size == 0)
                return "a Rosenbrock method with a gamma of 0 on its diagonal";
        return NULL;
    case METHOD_IMEX:
        return "an IMEX pair";
    case METHOD_FUNCTION:
        return "a stability function";
    case METHOD_MULTISTEP:
        return "a multistep method";
    default:
        return "a method given by formulas";
    }
}

static bool is_steppable(const method *m, fault *why)
{
    const char *kind = unsteppable_kind(m);
    if (kind == NULL)
        return true;
    char *name = m->kind == METHOD_TABLEAU ? collocation_name(&m->table) : NULL;
    if (name != NULL)
        fault_record(why, (position){0},
                     "%s is %s, and is the collocation scheme %s; use that name", m->path, kind,
                     name);
    else
        fault_record(why, (position){0},
                     "%s is %s, for analysis only; steppers are made from the tables of explicit, "
                     "diagonally implicit and Rosenbrock methods",
                     m->path, kind);
    free(name);
    return false;
}

static bool passes(const audit *found, const method *m, fault *why)
{
    if (found->count == 0 && found->is_undecided)
        return FAIL(why, "%s has too few digits to decide its order; type more", m->path);
    if (found->count == 0)
        return found->order.order > 0 || FAIL(why, "%s has order 0, so cannot converge", m->path);
    const problem *first = found->problems;
    text suspect = {0};
    for (size_t k = 0; first->count > 0 && k < first->remedies->count; k++)
        text_printf(&suspect, "%s%s should be %s", k == 0 ? "; perhaps " : " and ",
                    first->remedies->changes[k].name, first->remedies->changes[k].value);
    fault_record(why, first->at,
                 "%s%s. No stepper is made until `stepsmith check` passes the table",
                 first->message, text_string(&suspect));
    text_clear(&suspect);
    return false;
}

bool table_scheme_read(scheme *s, const char *path, fault *why)
{
    *s = (scheme){0};
    method *m = method_read(path, why);
    if (m == NULL || !is_steppable(m, why)) {
        method_free(m);
        return false;
    }
    audit found;
    audit_init(&found, m, (audit_request){0});
    const bool ok =
        table_scheme_init(s, m, path, found.order.order, FLINT_MAX(found.embedded.order, 0), why) &&
        passes(&found, m, why);
    audit_clear(&found);
    return ok;
}
