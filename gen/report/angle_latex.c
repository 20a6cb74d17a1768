#include "report/angle_latex.h"

#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "report/latex.h"

/* A tabular does not break across pages, so a long table is set as several. A name takes a line for
 * each LINE_OF_NAME characters or so. */
enum { LINES_PER_TABULAR = 40, LINE_OF_NAME = 20, LONGEST_LIMIT = 9, LIMIT_DIGITS = 4 };

typedef struct {
    text *out;
    bool wraps_names;
    size_t lines;
} tabular;

static void tabular_end(tabular *table)
{
    if (table->lines > 0)
        text_add(table->out, "\\hline\n\\end{tabular}\n\\end{center}\n");
    table->lines = 0;
}

static void tabular_make_room(tabular *table, size_t lines)
{
    if (table->lines + lines > LINES_PER_TABULAR)
        tabular_end(table);
    if (table->lines == 0)
        text_printf(table->out,
                    "\\begin{center}\\footnotesize\n\\begin{tabular}{@{}%srllr@{}}\n\\hline\n"
                    "Scheme & Order & $\\alpha$ & Stability & $R(\\infty)$ \\\\\n\\hline\n",
                    table->wraps_names ? "p{0.27\\textwidth}" : "l");
    table->lines += lines;
}

/* A short fraction stays exact. */
static void add_limit(text *out, const char *limit)
{
    number value;
    fault why = {0};
    number_init(&value);
    if (strcmp(limit, "infinity") == 0) {
        text_add(out, "\\infty");
    } else if (strlen(limit) <= LONGEST_LIMIT || !rational_parse(value.rational, limit, &why)) {
        text_add(out, limit);
    } else {
        number_set_rational(&value, value.rational);
        value.is_rational = false;
        text_absorb(out, latex_number(&value, LIMIT_DIGITS));
    }
    number_clear(&value);
}

static void add_angle(text *out, const char *alpha)
{
    if (alpha != NULL)
        text_printf(out, " & $%s^\\circ$", alpha);
    else
        text_add(out, " & none");
}

static const char *kind_of(const stability *facts)
{
    if (facts->a_stable)
        return facts->l_stable ? "L-stable" : "A-stable";
    if (facts->alpha != NULL)
        return "A($\\alpha$)-stable";
    return facts->zero_stable ? "no sector" : "not zero-stable";
}

static void add_nodes(tabular *table, const block_stability *block)
{
    for (const node_stability *at = block->nodes; at < block->nodes + block->count; at++) {
        tabular_make_room(table, 1);
        text_printf(table->out, "\\quad at %s &", at->place);
        if (at->is_proved)
            add_angle(table->out, at->alpha);
        else
            text_add(table->out, " & undecided");
        text_printf(table->out, " & & %s \\\\\n", at->is_bounded ? "" : "$\\infty$");
    }
}

static bool is_excused(const rounding_excuses *excused)
{
    return excused->a_stable || excused->l_stable || excused->zero_stable || excused->alpha != NULL;
}

static void add_method(tabular *table, const scheme *s, const stability *facts)
{
    text *out = table->out;
    tabular_make_room(table, 1 + (table->wraps_names ? strlen(s->name) / LINE_OF_NAME : 0));
    text_add(out, table->wraps_names ? "\\raggedright\\texttt{" : "\\texttt{");
    text_absorb(out, latex_escaped(s->name));
    text_printf(out, "}%s & ", is_excused(&facts->excused) ? "$^*$" : "");
    if (s->order > 0)
        text_printf(out, "%ld", s->order);
    add_angle(out, facts->alpha);
    text_printf(out, " & %s & $", kind_of(facts));
    add_limit(out, facts->at_infinity);
    text_add(out, "$ \\\\\n");
    add_nodes(table, &facts->block);
}

void angle_latex(text *out, const scheme *schemes, const stability *facts, size_t count)
{
    tabular table = {.out = out};
    bool has_multistep = false, has_excuse = false;
    for (size_t i = 0; i < count; i++) {
        table.wraps_names |= strlen(schemes[i].name) > LINE_OF_NAME;
        has_multistep |= facts[i].is_multistep;
        has_excuse |= is_excused(&facts[i].excused);
    }
    for (size_t i = 0; i < count; i++)
        add_method(&table, schemes + i, facts + i);
    tabular_end(&table);
    text_add(out, "Each angle is proved, and correctly rounded.\n");
    if (has_multistep)
        text_add(out, "For a multistep method, $R(\\infty)$ is the largest modulus of a growth "
                      "factor in the limit.\n");
    if (has_excuse)
        text_add(out, "\n$^*$ As typed. The rounding of its digits accounts for a loss of "
                      "stability.\n");
}
