#include "notation/assignments.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "notation/families.h"
#include "notation/readings.h"
#include "notation/vocabulary.h"

/* Fehlberg called the matrix beta, the nodes alpha and the weights c, and many programs still do.
 */
static const char MATRICES[] = "a alpha beta b",
                  EMBEDDED[] =
                      "bhat bh bstar bbar bembed bembedded b2 be mhat alphaeest btilde bt e "
                      "er err berr d",
                  FEHLBERG_EMBEDDED[] = "chat ch cstar cbar dc d e";

typedef enum { MATRIX, COUPLING, WEIGHTS, SECOND_WEIGHTS, NODES, ROLES } role;

/* The entries that have one role, with their indices from 0. A vector is one row. */
typedef struct {
    const char *letters; /* NULL if nothing has the role */
    typed_matrix read;
    bool is_indexed; /* its indices are as typed, and may count from 1 */
} array;

typedef struct {
    family_list all;
    tableau_form form;
    array of[ROLES];
    statement *gamma_defined;
    entry gamma;
} gathered;

static bool is_coupling_c(const family_member *m)
{
    enum { FIRST_COUPLING = 21 };
    return strcmp(m->letters, "c") == 0 && (m->indices == 2 || m->dimensions == 2 ||
                                            (m->dimensions == 0 && m->index[0] >= FIRST_COUPLING));
}

static void find_roles(gathered *g, const document *o, method_part part)
{
    /* KPP keeps gamma as the first of the sums of its rows. */
    static const char *const GAMMAS[] = {"ros_Gamma[0]", "ros_Gamma[1]", "gamma"};
    *g = (gathered){0};
    for (size_t i = 0; g->gamma_defined == NULL && i < COUNT_OF(GAMMAS); i++)
        g->gamma_defined = document_find(o, GAMMAS[i], NULL);
    families_init(&g->all, o, part);
    if (g->gamma_defined != NULL && matrix_dimensions(g->gamma_defined->right) > 0)
        g->gamma_defined = NULL;
    const char *matrix = g->of[MATRIX].letters = families_first_matrix(&g->all, MATRICES);
    const bool is_fehlberg = matrix != NULL && *matrix == 'b';
    g->of[COUPLING].letters = families_first_matrix(&g->all, "gamma");
    for (size_t i = 0; g->of[COUPLING].letters == NULL && i < g->all.count; i++)
        if (strcmp(g->all.members[i].letters, "gamma") == 0 && g->all.members[i].digits == 2)
            g->of[COUPLING].letters = "gamma";
    g->form = g->of[COUPLING].letters != NULL ? TABLEAU_ROSENBROCK : TABLEAU_RUNGE_KUTTA;
    bool has_coupling_c = false, has_long_row = false;
    for (size_t i = 0; i < g->all.count; i++) {
        const family_member *m = g->all.members + i;
        has_coupling_c |= is_coupling_c(m);
        has_long_row |= strcmp(m->letters, "c") == 0 && m->indices == 1 && m->index[0] == 20;
    }
    const bool has_m = families_first(&g->all, "m") != NULL && families_first(&g->all, "b") == NULL;
    if (g->form == TABLEAU_RUNGE_KUTTA && !is_fehlberg &&
        ((has_coupling_c && !has_long_row) || (has_m && g->gamma_defined != NULL))) {
        g->form = TABLEAU_ROSENBROCK_TRANSFORMED;
        g->of[COUPLING].letters = "c";
    } else if (matrix == NULL && g->gamma_defined != NULL) {
        g->form = TABLEAU_ROSENBROCK;
    }
    const bool is_alpha = matrix != NULL && strcmp(matrix, "alpha") == 0;
    g->of[WEIGHTS].letters =
        families_first(&g->all, is_fehlberg                                 ? "c"
                                : g->form == TABLEAU_ROSENBROCK_TRANSFORMED ? "m b"
                                : is_alpha                                  ? "b"
                                                                            : "b alpha");
    if (is_fehlberg && strcmp(matrix, "beta") == 0 && families_first(&g->all, "b") != NULL &&
        families_first(&g->all, "a alpha") == NULL)
        g->of[WEIGHTS].letters = "b";
    const bool weights_are_c = g->of[WEIGHTS].letters != NULL && *g->of[WEIGHTS].letters == 'c';
    g->of[SECOND_WEIGHTS].letters =
        families_first(&g->all, weights_are_c ? FEHLBERG_EMBEDDED : EMBEDDED);
    /* Beside a Rosenbrock method, d is the row sums of gamma. */
    if (g->form != TABLEAU_RUNGE_KUTTA && g->of[SECOND_WEIGHTS].letters != NULL &&
        strcmp(g->of[SECOND_WEIGHTS].letters, "d") == 0)
        g->of[SECOND_WEIGHTS].letters = NULL;
    g->of[NODES].letters = families_first(&g->all, weights_are_c ? "a alpha" : "c");
}

bool assignments_hold_table(const document *o, method_part part)
{
    gathered g;
    find_roles(&g, o, part);
    const bool holds = g.of[MATRIX].letters != NULL ||
                       (g.form != TABLEAU_RUNGE_KUTTA && g.of[WEIGHTS].letters != NULL);
    free(g.all.members);
    return holds;
}

static role role_of(const gathered *g, const family_member *m)
{
    if (m->serves_a_list)
        return ROLES;
    role r = MATRIX;
    while (r < ROLES && (g->of[r].letters == NULL || strcmp(g->of[r].letters, m->letters) != 0))
        r++;
    const bool has_pair = m->indices == 2 || m->digits > 1 || m->dimensions == 2;
    if (r == COUPLING && g->form == TABLEAU_ROSENBROCK_TRANSFORMED)
        return is_coupling_c(m) ? COUPLING : NODES;
    if (r <= COUPLING && !has_pair && m->dimensions == 0)
        return ROLES;
    /* A second list under the same letter, as in b4 and b5. */
    if (r == WEIGHTS && m->dimensions > 0 && g->of[r].read.count > 0 && !m->is_slice &&
        g->of[SECOND_WEIGHTS].letters == NULL && m->indices > 0)
        return SECOND_WEIGHTS;
    return r > COUPLING && m->indices == 2 && m->dimensions == 0 ? ROLES : r;
}

/* Takes over the entry. */
static void add_cell(array *a, slong row, slong column, entry *value)
{
    *APPEND(a->read.cells, a->read.count) = (matrix_cell){row, column, *value};
    a->read.rows = FLINT_MAX(a->read.rows, row + 1);
    *value = (entry){0};
}

/* Of a row given as a list. A[2, :2] counts from 0, and so does a row 2 with two entries. */
static slong first_column(const family_member *m, size_t length)
{
    if (m->indices == 2)
        return m->index[1];
    return strstr(m->defined->key, ",:]") != NULL || m->index[0] != (slong)length;
}

static bool gather_list(gathered *g, role r, const family_member *m, evaluator *e)
{
    typed_matrix list = {0};
    const bool ok = matrix_read(&list, m->defined->right, e);
    const bool is_row =
        r <= COUPLING && m->dimensions == 1 && m->indices > 0 && (m->is_slice || m->indices == 1);
    const bool has_both_weights = r == WEIGHTS && list.rows == 2 && list.columns > 1 &&
                                  list.columns >= g->of[MATRIX].read.rows &&
                                  g->of[MATRIX].read.rows > 0 &&
                                  g->of[SECOND_WEIGHTS].letters == NULL;
    g->of[r].is_indexed |= is_row;
    for (size_t i = 0; ok && i < list.count; i++) {
        matrix_cell *cell = list.cells + i;
        if (is_row)
            add_cell(g->of + r, m->index[0], first_column(m, list.count) + (slong)i, &cell->value);
        else if (r <= COUPLING)
            add_cell(g->of + r, cell->row, cell->column, &cell->value);
        else if (has_both_weights)
            add_cell(g->of + r + cell->row, 0, cell->column, &cell->value);
        else
            add_cell(g->of + r, 0, list.rows == 1 ? cell->column : (slong)i, &cell->value);
    }
    matrix_clear(&list);
    return ok;
}

static bool gather(gathered *g, const family_member *m, evaluator *e)
{
    const role r = role_of(g, m);
    if (r == ROLES)
        return true;
    m->defined->is_used = true;
    if (m->dimensions > 0)
        return gather_list(g, r, m, e);
    slong place[2] = {0, m->index[0]};
    if (r <= COUPLING)
        family_member_place(place, m);
    entry value = {0};
    const bool ok = evaluate_defined(&value, e, m->defined);
    g->of[r].is_indexed = true;
    add_cell(g->of + r, place[0], place[1], &value);
    return ok;
}

static bool has_index_zero(const array *a, bool is_matrix)
{
    for (size_t i = 0; a->is_indexed && i < a->read.count; i++)
        if (a->read.cells[i].column == 0 || (is_matrix && a->read.cells[i].row == 0))
            return true;
    return false;
}

static void shift_array(array *a, slong rows, slong columns)
{
    a->read.rows = a->read.columns = 0;
    for (matrix_cell *c = a->read.cells; c != NULL && c < a->read.cells + a->read.count; c++) {
        c->row += rows;
        c->column += columns;
        a->read.rows = FLINT_MAX(a->read.rows, c->row + 1);
        a->read.columns = FLINT_MAX(a->read.columns, c->column + 1);
    }
}

/* Brings all indices to count from 0, and returns the number of stages. */
static slong count_from_zero(gathered *g)
{
    bool from_zero = false;
    for (role r = MATRIX; r < ROLES; r++)
        from_zero |= has_index_zero(g->of + r, r <= COUPLING);
    slong stages = 0;
    for (role r = MATRIX; r < ROLES; r++) {
        array *a = g->of + r;
        shift_array(a, 0, 0);
        /* Some programs count the stages from 0, and the weights from 1. */
        const bool overruns = (r == WEIGHTS || r == SECOND_WEIGHTS) && !has_index_zero(a, false) &&
                              a->read.columns == stages + 1;
        const slong shift = a->is_indexed && (!from_zero || overruns) ? -1 : 0;
        shift_array(a, r <= COUPLING ? shift : 0, shift);
        if (r != SECOND_WEIGHTS)
            stages =
                FLINT_MAX(stages, FLINT_MAX(r <= COUPLING ? a->read.rows : 0,
                                            r == MATRIX && !a->is_indexed ? 0 : a->read.columns));
    }
    return stages;
}

/* Lists often leave out an explicit method's first row, and its first node. */
static bool restore_first_row(gathered *g, slong stages)
{
    bool restored = false;
    for (role r = MATRIX; r <= COUPLING; r++) {
        array *a = g->of + r;
        bool fits = !a->is_indexed && a->read.rows == stages - 1 && a->read.count > 0;
        for (size_t i = 0; fits && i < a->read.count; i++)
            fits = a->read.cells[i].column <= a->read.cells[i].row ||
                   a->read.cells[i].value.value.size == 0;
        fits = fits && a->read.cells->row == 0 && a->read.cells->value.value.size > 0;
        shift_array(a, fits, 0);
        restored |= fits;
    }
    array *nodes = g->of + NODES;
    shift_array(nodes, 0,
                !nodes->is_indexed && nodes->read.columns == stages - 1 && nodes->read.count > 0 &&
                    nodes->read.cells->value.value.size > 0);
    return restored;
}

static bool has_diagonal(const array *a)
{
    for (size_t i = 0; i < a->read.count; i++)
        if (a->read.cells[i].row == a->read.cells[i].column &&
            a->read.cells[i].value.value.size > 0)
            return true;
    return false;
}

/* Gamma goes on the diagonal from stage `first_implicit` on. */
static void enter(contest_of_readings *c, const gathered *g, slong stages, slong first_implicit,
                  const char *remark)
{
    const char *second = g->of[SECOND_WEIGHTS].letters;
    draft d = {.form = g->form, .stages = stages, .at = c->m->at};
    d.has_differences = second != NULL && vocabulary_is_difference(second);
    const slong gamma_block = g->form != TABLEAU_RUNGE_KUTTA;
    for (role r = MATRIX; r < ROLES; r++) {
        const typed_matrix *read = &g->of[r].read;
        for (const matrix_cell *x = read->cells; x != NULL && x < read->cells + read->count; x++) {
            const bool is_padding =
                x->value.value.size == 0 && r <= COUPLING && x->column >= x->row;
            if (r == NODES)
                draft_place(&d, x->column, 0, DRAFT_NODE, &x->value);
            else if (!is_padding)
                draft_place(&d,
                            r == WEIGHTS          ? DRAFT_WEIGHTS
                            : r == SECOND_WEIGHTS ? DRAFT_EMBEDDED
                                                  : x->row,
                            r == COUPLING, x->column, &x->value);
        }
    }
    for (slong i = first_implicit; i < stages; i++)
        draft_place(&d, i, gamma_block, i, &g->gamma);
    const bool is_guess = first_implicit < stages && g->form == TABLEAU_RUNGE_KUTTA;
    readings_enter(c, &d, is_guess ? READING_UNLIKELY : READING_LIKELY, remark);
}

static bool enter_readings(contest_of_readings *c, gathered *g, evaluator *e)
{
    const slong stages = count_from_zero(g);
    const char *remark =
        restore_first_row(g, stages) ? "its matrix starts with the second row" : NULL;
    const bool is_rosenbrock = g->form != TABLEAU_RUNGE_KUTTA;
    const bool lacks_diagonal = !has_diagonal(g->of + (is_rosenbrock ? COUPLING : MATRIX));
    if (is_rosenbrock && g->of[WEIGHTS].read.count == 0)
        return FAIL_AT(e->with.why, c->m->at, "this Rosenbrock method has no weights, b or m");
    if (is_rosenbrock && g->gamma_defined == NULL &&
        (lacks_diagonal || g->form == TABLEAU_ROSENBROCK_TRANSFORMED))
        return FAIL_AT(e->with.why, c->m->at, "this Rosenbrock method lacks its 'gamma ='");
    const bool takes_gamma =
        g->gamma_defined != NULL && (lacks_diagonal || g->form == TABLEAU_ROSENBROCK_TRANSFORMED);
    if (takes_gamma && !evaluate_defined(&g->gamma, e, g->gamma_defined))
        return false;
    enter(c, g, stages, is_rosenbrock && takes_gamma ? 0 : stages, remark);
    if (takes_gamma && !is_rosenbrock) {
        enter(c, g, stages, 0, "gamma is its diagonal");
        enter(c, g, stages, 1, "gamma is its diagonal, after an explicit first stage");
    }
    return true;
}

bool assignments_read(tableau *table, method *m, evaluator *e, method_part part)
{
    gathered g;
    find_roles(&g, e->source, part);
    bool ok = true;
    for (size_t i = g.all.count; i-- > 0;)
        m->at = role_of(&g, g.all.members + i) != ROLES ? g.all.members[i].defined->at : m->at;
    for (size_t i = 0; ok && i < g.all.count; i++)
        ok = gather(&g, g.all.members + i, e);
    contest_of_readings c = {.m = m};
    ok = ok && enter_readings(&c, &g, e) && readings_decide(table, &c, e->with.why);
    if (ok && table->rows == table->stages)
        method_note(m, m->at, "no weights b are given, so the last stage is taken for the result");
    for (role r = MATRIX; r < ROLES; r++)
        matrix_clear(&g.of[r].read);
    entry_clear(&g.gamma);
    free(g.all.members);
    return ok;
}
