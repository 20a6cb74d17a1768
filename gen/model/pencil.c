#include "model/pencil.h"

static slong rank_of(const fmpq_mat_t a)
{
    fmpq_mat_t reduced;
    fmpq_mat_init(reduced, fmpq_mat_nrows(a), fmpq_mat_ncols(a));
    const slong rank = fmpq_mat_rref(reduced, a);
    fmpq_mat_clear(reduced);
    return rank;
}

static void init_transposed(fmpq_mat_t transposed, const fmpq_mat_t a)
{
    fmpq_mat_init(transposed, fmpq_mat_ncols(a), fmpq_mat_nrows(a));
    fmpq_mat_transpose(transposed, a);
}

static void init_product(fmpq_mat_t product, const fmpq_mat_t a, const fmpq_mat_t b)
{
    fmpq_mat_init(product, fmpq_mat_nrows(a), fmpq_mat_ncols(b));
    fmpq_mat_mul(product, a, b);
}

static void init_kernel(fmpq_mat_t kernel, const fmpq_mat_t a)
{
    const slong n = fmpq_mat_ncols(a);
    fmpq_mat_t reduced;
    fmpq_mat_init(reduced, n, n);
    const slong rank = fmpq_mat_rref(reduced, a);
    slong *pivots = flint_calloc((size_t)n, sizeof *pivots);
    fmpq_mat_init(kernel, n, n - rank);
    for (slong j = 0, found = 0; j < n; j++) {
        if (found < rank && !fmpq_is_zero(fmpq_mat_entry(reduced, found, j))) {
            pivots[found++] = j;
            continue;
        }
        fmpq_one(fmpq_mat_entry(kernel, j, j - found));
        for (slong i = 0; i < found; i++)
            fmpq_neg(fmpq_mat_entry(kernel, pivots[i], j - found), fmpq_mat_entry(reduced, i, j));
    }
    flint_free(pivots);
    fmpq_mat_clear(reduced);
}

void pencil_init(pencil *p, const fmpq_mat_t a)
{
    p->size = fmpq_mat_nrows(a);
    for (int k = 0; k < PENCIL_MATRICES; k++)
        fmpq_mat_init(p->matrix[k], p->size, p->size);
    fmpq_mat_set(p->matrix[PENCIL_A], a);
    init_kernel(p->kernel, a);
    p->nullity = fmpq_mat_ncols(p->kernel);
    fmpq_mat_t transposed, columns;
    init_transposed(transposed, a);
    init_kernel(columns, transposed);
    init_transposed(p->cokernel, columns);
    fmpq_mat_init(p->to_kernel, p->nullity, p->size);
    fmpq_mat_clear(columns);
    fmpq_mat_clear(transposed);
}

void pencil_clear(pencil *p)
{
    for (int k = 0; k < PENCIL_MATRICES; k++)
        fmpq_mat_clear(p->matrix[k]);
    fmpq_mat_clear(p->kernel);
    fmpq_mat_clear(p->cokernel);
    fmpq_mat_clear(p->to_kernel);
}

/* A vector that both matrices annihilate shows at once that the pencil is singular. */
static bool shares_null_vector(const pencil *p, const fmpq_mat_t b)
{
    fmpq_mat_t left, right;
    init_product(left, p->cokernel, b);
    init_product(right, b, p->kernel);
    const bool shares = rank_of(left) < p->nullity || rank_of(right) < p->nullity;
    fmpq_mat_clear(left);
    fmpq_mat_clear(right);
    return shares;
}

/* The least k for which e^k and e^(k + 1) have the same rank. */
static slong index_of_matrix(const fmpq_mat_t e)
{
    fmpq_mat_t power;
    fmpq_mat_init_set(power, e);
    slong index = 0;
    for (slong before = fmpq_mat_nrows(e), rank; (rank = rank_of(power)) < before; index++) {
        before = rank;
        fmpq_mat_t next;
        init_product(next, power, e);
        fmpq_mat_swap(power, next);
        fmpq_mat_clear(next);
    }
    fmpq_mat_clear(power);
    return index;
}

/* The determinant's degree is at most the rank of A, so that many zeros and one more settle it. */
slong pencil_index(const pencil *p, const fmpq_mat_t b)
{
    if (p->nullity == 0)
        return 0;
    if (shares_null_vector(p, b))
        return PENCIL_SINGULAR;
    fmpq_mat_t shifted, quotient;
    fmpq_mat_init_set(shifted, b);
    fmpq_mat_init(quotient, p->size, p->size);
    slong index = PENCIL_SINGULAR;
    for (slong lambda = 0; index == PENCIL_SINGULAR && lambda <= p->size - p->nullity; lambda++) {
        if (fmpq_mat_solve_fraction_free(quotient, shifted, p->matrix[PENCIL_A]))
            index = index_of_matrix(quotient);
        fmpq_mat_add(shifted, shifted, p->matrix[PENCIL_A]);
    }
    fmpq_mat_clear(quotient);
    fmpq_mat_clear(shifted);
    return index;
}

/* The index is at most 1 just when cokernel B kernel is invertible. */
static bool find_to_kernel(pencil *p)
{
    fmpq_mat_t left, core;
    init_product(left, p->cokernel, p->matrix[PENCIL_B]);
    init_product(core, left, p->kernel);
    const bool regular = fmpq_mat_solve_fraction_free(p->to_kernel, core, p->cokernel) != 0;
    if (regular)
        fmpq_mat_mul(p->matrix[PENCIL_TO_Y], p->kernel, p->to_kernel);
    fmpq_mat_clear(core);
    fmpq_mat_clear(left);
    return regular;
}

static void set_complement(fmpq_mat_t complement, const fmpq_mat_t projector)
{
    fmpq_mat_one(complement);
    fmpq_mat_sub(complement, complement, projector);
}

bool pencil_split(pencil *p)
{
    fmpq_mat_t *m = p->matrix;
    if (p->nullity > 0 && !find_to_kernel(p))
        return false;
    fmpq_mat_mul(m[PENCIL_P2], m[PENCIL_TO_Y], m[PENCIL_B]);
    fmpq_mat_mul(m[PENCIL_Q2], m[PENCIL_B], m[PENCIL_TO_Y]);
    set_complement(m[PENCIL_P1], m[PENCIL_P2]);
    set_complement(m[PENCIL_Q1], m[PENCIL_Q2]);
    fmpq_mat_mul(m[PENCIL_G], m[PENCIL_B], m[PENCIL_P2]);
    fmpq_mat_add(m[PENCIL_G], m[PENCIL_G], m[PENCIL_A]);
    return fmpq_mat_solve_fraction_free(m[PENCIL_TO_X], m[PENCIL_G], m[PENCIL_Q1]) != 0;
}

/* The added matrix alone has an invertible core, so at most `nullity` of its multiples fail. */
void pencil_complete(pencil *p)
{
    fmpq_mat_t product, added;
    init_product(product, p->kernel, p->cokernel);
    init_transposed(added, product);
    do
        fmpq_mat_add(p->matrix[PENCIL_B], p->matrix[PENCIL_B], added);
    while (!pencil_split(p));
    fmpq_mat_clear(added);
    fmpq_mat_clear(product);
}
