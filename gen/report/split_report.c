#include "report/split_report.h"

#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/template.h"
#include "report/json.h"
#include "report/latex.h"
#include "report/split_system.h"

static const struct {
    const char *name, *latex, *meaning;
} MATRICES[] = {
    [PENCIL_A] = {"A", "A", "The system is (A u)' + B0 u + H = f."},
    [PENCIL_B] = {"B0", "B_0", "The part that is linear in the present state."},
    [PENCIL_P1] = {"P1", "P_1", "I - P2, which gives the differential part x = P1 u."},
    [PENCIL_P2] = {"P2", "P_2", "The projector onto ker A, which gives the algebraic part y."},
    [PENCIL_Q1] = {"Q1", "Q_1", "I - Q2."},
    [PENCIL_Q2] = {"Q2", "Q_2", "The projector onto B0 ker A along im A."},
    [PENCIL_G] = {"G", "G", "A + B0 P2."},
};

static const char *const SIDES[SIDE_COUNT] = {"x", "y", "H", "f"};

static void table_from_matrix(table *t, const fmpq_mat_t matrix)
{
    table_init(t, fmpq_mat_nrows(matrix), fmpq_mat_ncols(matrix));
    for (slong i = 0; i < t->rows; i++)
        for (slong j = 0; j < t->columns; j++)
            number_set_rational(table_entry(t, i, j), fmpq_mat_entry(matrix, i, j));
}

/* What a reader must know to match the matrices to the model file, one sentence to a line. */
static char *notes_on(const split_system *system)
{
    const model_split *split = &system->split;
    return string_printf(
        "%s%s%s",
        system->own.parameters.count > 0 ? "The parameters have the model's own values.\n" : "",
        split->is_rescaled ? "The equations were scaled or combined to make A rational.\n" : "",
        split->is_completed ? "The linear part alone does not fix the algebraic unknowns, so "
                              "B0 has more, which f gives back.\n"
                            : "");
}

static void add_matrix_text(text *out, const char *name, const fmpq_mat_t matrix)
{
    const slong n = fmpq_mat_nrows(matrix);
    string_list cells = {0};
    size_t width = 0;
    for (slong e = 0; e < n * n; e++) {
        string_list_absorb(&cells, rational_string(fmpq_mat_entry(matrix, e / n, e % n)));
        width = FLINT_MAX(width, strlen(cells.items[e]));
    }
    text_printf(out, "\n%s =\n", name);
    for (slong e = 0; e < n * n; e++)
        text_printf(out, "%s%*s%s", e % n == 0 ? "  " : "", (int)width + 2, cells.items[e],
                    e % n == n - 1 ? "\n" : "");
    string_list_clear(&cells);
}

static void add_text(text *out, const split_system *system)
{
    const pencil *p = &system->split.pencil;
    text_add(out, "\nThe model is (A u)' + B0 u + H = f, where H is linear in the past values, and "
                  "u = (");
    for (slong i = 0; i < p->size; i++)
        text_printf(out, "%s%s", system->own.rates.names[i], i + 1 < p->size ? ", " : ").\n");
    text_absorb(out, notes_on(system));
    text_printf(out, "The pencil lambda A + B0 has index %d.\n", p->nullity > 0);
    for (size_t k = 0; k < COUNT_OF(MATRICES); k++)
        add_matrix_text(out, MATRICES[k].name, p->matrix[k]);
    text_add(out, "\nWith x = P1 u and y = P2 u, the split system is\n"
                  "x' = G^-1 Q1 (f - B0 x - H) and y = G^-1 Q2 (f - H):\n");
    for (side_kind kind = 0; kind < SIDE_COUNT; kind++) {
        text_add(out, kind == SIDE_H ? "where\n" : "");
        for (slong i = 0; i < p->size; i++) {
            text_printf(out, "  %s%ld%s = ", SIDES[kind], i + 1, kind == SIDE_X ? "'" : "");
            text_absorb(out, split_system_side(system, kind, i));
            text_add(out, "\n");
        }
    }
}

static void add_json(text *out, const split_system *system)
{
    const pencil *p = &system->split.pencil;
    json_open(out, "states", '[');
    for (slong i = 0; i < p->size; i++)
        json_string(out, NULL, system->own.rates.names[i]);
    json_close(out, ']');
    json_whole(out, "index", p->nullity > 0);
    json_bool(out, "rescaled", system->split.is_rescaled);
    json_bool(out, "completed", system->split.is_completed);
    for (size_t k = 0; k < COUNT_OF(MATRICES); k++) {
        table entries;
        table_from_matrix(&entries, p->matrix[k]);
        json_table(out, MATRICES[k].name, &entries, 1);
        table_clear(&entries);
    }
    json_open(out, "split", '{');
    for (side_kind kind = 0; kind < SIDE_COUNT; kind++) {
        json_open(out, SIDES[kind], '[');
        for (slong i = 0; i < p->size; i++)
            json_absorb(out, NULL, split_system_side(system, kind, i));
        json_close(out, ']');
    }
    json_close(out, '}');
}

/* One that would not fit the page is given row by row, as a sum of unit vectors. */
static void add_matrix_latex(text *out, const char *name, const fmpq_mat_t matrix)
{
    enum { MOST_COLUMNS = 10, MOST_ROW_BITS = 120 };
    const slong n = fmpq_mat_nrows(matrix);
    flint_bitcnt_t bits = 0;
    for (slong e = 0; e < n * n; e++)
        bits = FLINT_MAX(bits, fmpq_height_bits(fmpq_mat_entry(matrix, e / n, e % n)));
    if (n <= MOST_COLUMNS && (slong)bits * n <= MOST_ROW_BITS) {
        text_printf(out, "\\[ %s = \\begin{pmatrix}\n", name);
        for (slong e = 0; e < n * n; e++) {
            text_absorb(out, latex_rational(fmpq_mat_entry(matrix, e / n, e % n)));
            text_add(out, e % n < n - 1 ? " & " : e + 1 < n * n ? " \\\\[0.5ex]\n" : "\n");
        }
        text_add(out, "\\end{pmatrix} \\]\n");
        return;
    }
    text displays = {0};
    for (slong i = 0; i < n; i++) {
        char *left = string_printf("(%s v)_{%ld}", name, i + 1);
        latex_sum sum = latex_sum_begin(&displays, left);
        for (slong j = 0; j < n; j++) {
            char *factor = string_printf("v_{%ld}", j + 1);
            latex_sum_add_rational(&sum, fmpq_mat_entry(matrix, i, j), factor);
            free(factor);
        }
        latex_sum_end(&sum);
        free(left);
    }
    text_absorb(out, latex_joined(&displays));
}

static bool add_latex(text *out, const split_system *system, fault *why)
{
    const pencil *p = &system->split.pencil;
    text names = {0}, matrices = {0}, equations = {0};
    for (slong i = 0; i < p->size; i++)
        text_printf(&names, "%s%s", i > 0 ? ", " : "", system->own.rates.names[i]);
    for (size_t k = 0; k < COUNT_OF(MATRICES); k++)
        add_matrix_latex(&matrices, MATRICES[k].latex, p->matrix[k]);
    split_system_latex(&equations, system);
    template_values values = {0};
    template_absorb(&values, "states", latex_escaped(text_string(&names)));
    template_absorb(&values, "notes", notes_on(system));
    template_set_whole(&values, "index", p->nullity > 0);
    template_absorb(&values, "matrices", text_release(&matrices));
    template_absorb(&values, "equations", text_release(&equations));
    const bool ok = template_render(out, &values, "latex/split.tex", why);
    template_values_clear(&values);
    text_clear(&names);
    return ok;
}

static void add_constants(constant_set *set, const split_system *system)
{
    const pencil *p = &system->split.pencil;
    constants_add_whole(set, "states", "The number of states.", p->size);
    constants_add_whole(set, "index", "The index of the pencil lambda A + B0.", p->nullity > 0);
    for (size_t k = 0; k < COUNT_OF(MATRICES); k++) {
        table entries;
        table_from_matrix(&entries, p->matrix[k]);
        constants_add_table(set, MATRICES[k].name, MATRICES[k].meaning, &entries);
        table_clear(&entries);
    }
}

bool split_report(text *out, constant_set *set, report_format format, const report_job *job,
                  fault *why)
{
    if (job->model == NULL)
        return true;
    split_system system;
    bool ok = split_system_init(&system, job->model, why);
    if (ok && format == REPORT_LATEX)
        ok = add_latex(out, &system, why);
    else if (ok && format == REPORT_C)
        add_constants(set, &system);
    else if (ok)
        (format == REPORT_JSON ? add_json : add_text)(out, &system);
    split_system_clear(&system);
    return ok;
}
