#include "notation/list_layout.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "base/surd_ball.h"
#include "notation/families.h"

enum { OF_Y, OF_F, SIDES, TESTED_CONDITIONS = 6 };

static const char *const NAMES[SIDES] = {"alpha rho", "beta sigma"};

/* Books differ in all of these. The plain reading has none. */
typedef struct {
    bool is_newest_first;
    bool is_solved;   /* alpha stands on the right, and the new value has no coefficient */
    bool is_explicit; /* beta has none for the new value */
} convention;

typedef struct {
    typed_matrix of[SIDES]; /* each one row, with its columns from 0 */
} lists;

/* Where alpha stands on the right, books give the new value's beta the index -1. */
static const char IMPLICIT_WEIGHT[] = "beta[-1]";

static const char *letters_of(const family_list *all, int side, const document *o)
{
    const char *letters = families_first(all, NAMES[side]);
    if (letters == NULL)
        return side == OF_F && document_find(o, IMPLICIT_WEIGHT, NULL) != NULL ? "beta" : NULL;
    return families_first_matrix(all, letters) == NULL ? letters : NULL;
}

bool list_layout_is_present(const document *o)
{
    family_list all;
    families_init(&all, o, PART_ONLY);
    const bool found = letters_of(&all, OF_Y, o) != NULL && letters_of(&all, OF_F, o) != NULL;
    free(all.members);
    return found;
}

static bool add_indexed(typed_matrix *list, slong index, statement *defined, evaluator *e)
{
    matrix_cell *cell = APPEND(list->cells, list->count);
    cell->column = index;
    return evaluate_defined(&cell->value, e, defined);
}

/* Its columns are the indices as typed, from -1 at the least. */
static bool gather(typed_matrix *list, const family_list *all, const char *letters, evaluator *e)
{
    statement *before_first =
        strcmp(letters, "beta") == 0 ? document_find(e->source, IMPLICIT_WEIGHT, NULL) : NULL;
    bool ok = before_first == NULL || add_indexed(list, -1, before_first, e);
    for (const family_member *m = all->members; ok && m < all->members + all->count; m++) {
        if (strcmp(m->letters, letters) != 0 || m->serves_a_list)
            continue;
        m->defined->is_used = true;
        if (list->rows > 0 || (m->dimensions > 0 && list->count > 0))
            return FAIL_AT(e->with.why, m->defined->at, "%s is defined twice", letters);
        ok = m->dimensions > 0 ? matrix_read(list, m->defined->right, e)
                               : add_indexed(list, m->index[0], m->defined, e);
    }
    for (size_t i = 0; list->rows > 0 && i < list->count; i++)
        list->cells[i].column = (slong)i;
    return ok;
}

/* Indexed coefficients that are left out are 0, so both sides count from the same index. */
static bool count_from_zero(lists *l, position at, fault *why)
{
    slong least[SIDES] = {1, 1};
    for (int side = 0; side < SIDES; side++)
        for (size_t i = 0; i < l->of[side].count; i++)
            least[side] = FLINT_MIN(least[side], l->of[side].cells[i].column);
    for (int side = 0; side < SIDES; side++) {
        typed_matrix *list = l->of + side;
        const slong origin = side == OF_Y ? least[OF_Y] : FLINT_MIN(least[OF_Y], least[OF_F]);
        list->columns = 0;
        for (size_t i = 0; i < list->count; i++) {
            list->cells[i].column -= origin;
            list->columns = FLINT_MAX(list->columns, list->cells[i].column + 1);
        }
        if (list->columns > METHOD_MAX_W_DEGREE + 1)
            return FAIL_AT(why, at, "this is past the limit of %d steps", METHOD_MAX_W_DEGREE);
    }
    return true;
}

static slong steps_of(const lists *l, convention c)
{
    return FLINT_MAX(l->of[OF_Y].columns + c.is_solved, l->of[OF_F].columns + c.is_explicit) - 1;
}

/* The j of y[n+j] or f[n+j]. */
static slong power_of(const lists *l, convention c, int side, slong column)
{
    const bool skips_new = side == OF_Y ? c.is_solved : c.is_explicit;
    return c.is_newest_first ? steps_of(l, c) - skips_new - column : column;
}

/* On the left side of the equation. */
static int sign_of(convention c, int side)
{
    return side == OF_F || c.is_solved ? -1 : 1;
}

/* How far the formula is from exact for t^q, beyond what rounding explains. */
static double excess(const lists *l, convention c, int q)
{
    const double tolerance = 1e-9;
    arb_t ball;
    arb_init(ball);
    double sum = c.is_solved ? pow((double)steps_of(l, c), q) : 0, allowed = 0;
    for (int side = 0; side < SIDES && side <= q; side++) {
        for (size_t i = 0; i < l->of[side].count; i++) {
            const matrix_cell *x = l->of[side].cells + i;
            const double moment =
                pow((double)power_of(l, c, side, x->column), q - side) * (side == OF_F ? q : 1);
            entry_get_ball(ball, &x->value, 1, 64);
            sum += sign_of(c, side) * moment * ball_estimate(ball);
            allowed += moment * (tolerance * fabs(ball_estimate(ball)) +
                                 TESTED_CONDITIONS * mag_get_d(&x->value.rounding));
        }
    }
    arb_clear(ball);
    return fabs(sum) <= allowed ? 0 : fabs(sum);
}

/* Of two consistent readings, that of higher order. A misprint may leave none consistent, and then
 * one must be clearly nearer. */
static bool is_better(const lists *l, convention c, convention rival)
{
    const double own = excess(l, c, 0) + excess(l, c, 1);
    const double other = excess(l, rival, 0) + excess(l, rival, 1);
    int q = 2;
    while (q < TESTED_CONDITIONS && excess(l, c, q) + excess(l, rival, q) == 0)
        q++;
    return own + other == 0 ? q < TESTED_CONDITIONS && excess(l, c, q) == 0 : 2 * own < other;
}

static convention best_convention(const lists *l)
{
    convention best = {0};
    for (int k = 1; k < 8; k++) {
        const convention c = {(k & 1) != 0, (k & 2) != 0, (k & 4) != 0};
        if (steps_of(l, c) <= METHOD_MAX_W_DEGREE && is_better(l, c, best))
            best = c;
    }
    return best;
}

static void add_term(method *m, slong power, int side, const entry *x, int sign)
{
    surd term = {0};
    arb_t ball;
    arb_init(ball);
    surd_scale_si(&term, &x->value, sign, 1);
    surd_shift(&term, &term, side);
    surd_add(m->exact + power, m->exact + power, &term);
    entry_get_ball(ball, x, 1, m->bits);
    arb_mul_si(ball, ball, sign, m->bits);
    arb_poly_set_coeff_arb(m->balls + power, side, ball);
    m->is_rounded |= !mag_is_zero(&x->rounding);
    arb_clear(ball);
    surd_clear(&term);
}

static bool take_polynomial(method *m, const lists *l, fault *why)
{
    const convention c = best_convention(l);
    m->degree = steps_of(l, c);
    m->exact = surd_vec_new(m->degree + 1);
    m->balls = memory_new((size_t)m->degree + 1, sizeof *m->balls);
    for (slong k = 0; k <= m->degree; k++)
        arb_poly_init(m->balls + k);
    for (int side = 0; side < SIDES; side++)
        for (const matrix_cell *x = l->of[side].cells; x < l->of[side].cells + l->of[side].count;
             x++)
            add_term(m, power_of(l, c, side, x->column), side, &x->value, sign_of(c, side));
    entry one = {0};
    surd_set_si(&one.value, 1);
    if (c.is_solved)
        add_term(m, m->degree, OF_Y, &one, 1);
    entry_clear(&one);
    method_note(m, m->at, "the coefficients are read from the %s, in %s%s",
                c.is_newest_first ? "newest value back" : "oldest value on",
                c.is_solved ? "y[new] = sum alpha y + h sum beta f" : "sum alpha y = h sum beta f",
                c.is_explicit ? ", with no beta for the new value" : "");
    return (m->degree > 0 && m->exact[m->degree].size > 0) ||
           FAIL_AT(why, m->at, "these coefficients give no new value of y from an earlier one");
}

bool list_layout_read(method *m, evaluator *e)
{
    family_list all;
    lists l = {0};
    families_init(&all, e->source, PART_ONLY);
    for (size_t i = all.count; i-- > 0;)
        if (strcmp(all.members[i].letters, letters_of(&all, OF_Y, e->source)) == 0)
            m->at = all.members[i].defined->at;
    m->kind = METHOD_MULTISTEP;
    bool ok = true;
    for (int side = 0; ok && side < SIDES; side++)
        ok = gather(l.of + side, &all, letters_of(&all, side, e->source), e) &&
             (l.of[side].count > 0 || FAIL_AT(e->with.why, m->at, "a list here is empty"));
    ok = ok && count_from_zero(&l, m->at, e->with.why) && take_polynomial(m, &l, e->with.why);
    for (int side = 0; side < SIDES; side++)
        matrix_clear(l.of + side);
    free(all.members);
    return ok;
}
