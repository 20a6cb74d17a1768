/* Rational interpolation at places within the range. A fit of degree d that agrees with the method
 * at more than d + degree_bound of them is the method, since a difference of cross products would
 * have too many roots. */
#include "parameter/dependence.h"

#include <stdlib.h>

#include "base/memory.h"

/* The work of the proof grows as a high power of these. */
enum { MAX_DEGREE = 64, MAX_TOTAL_DEGREE = 32, MAX_SAMPLES = 20000 };

/* Values at which the method is not defined, or simplifies, are passed over: at most this many. */
enum { MAX_SKIPPED = 200 };

typedef struct {
    slong value; /* its place in the range, which stands for g until the fit is proved */
    fmpz_mpoly_t phi;
} sample;

/* A method simplifies at special values, so only the samples of the highest rank are kept. */
typedef struct {
    const free_parameter *p;
    const fmpz_mpoly_ctx_struct *ring;
    sample *items;
    size_t count;
    slong tried, rank, conjugates;
} sample_list;

/* The product of phi and its conjugates. Returns their number. */
static slong whole_polynomial(fmpz_mpoly_t whole, const characteristic *phi,
                              const fmpz_mpoly_ctx_t ring)
{
    const slong most = phi->is_irrational ? 1 << phi->numbers->roots : 1;
    const slong stride = most * characteristic_z_degree(phi) + 1;
    surd packed = {0}, term = {0};
    for (slong k = 0; k <= phi->degree; k++) {
        surd_shift(&term, phi->exact + k, k * stride);
        surd_add(&packed, &packed, &term);
    }
    fmpz_poly_t norm;
    fmpz_poly_init(norm);
    surd_norm(norm, &packed);
    for (slong i = norm->length - 1; i >= 0; i--)
        if (!fmpz_is_zero(norm->coeffs + i))
            fmpz_mpoly_push_term_fmpz_ui(
                whole, norm->coeffs + i,
                (ulong[VARIABLES]){(ulong)(i / stride), (ulong)(i % stride)}, ring);
    fmpz_poly_clear(norm);
    surd_clear(&term);
    surd_clear(&packed);
    return most;
}

/* Grows with the degree in w, then with that in z, and then with that of the leading term. */
static slong rank_of(const fmpz_mpoly_t phi, const fmpz_mpoly_ctx_t ring)
{
    enum { RADIX = 1 << 12 };
    ulong lead[VARIABLES] = {0};
    fmpz_mpoly_get_term_exp_ui(lead, phi, 0, ring);
    return ((slong)lead[VARIABLE_W] * RADIX + fmpz_mpoly_degree_si(phi, VARIABLE_Z, ring)) * RADIX +
           (slong)lead[VARIABLE_Z];
}

bool dependence_is_typical(const characteristic *at_value, const fmpz_mpoly_t phi,
                           const fmpz_mpoly_ctx_t ring)
{
    fmpz_mpoly_t whole;
    fmpz_mpoly_init(whole, ring);
    whole_polynomial(whole, at_value, ring);
    const bool is_typical = rank_of(whole, ring) == rank_of(phi, ring);
    fmpz_mpoly_clear(whole, ring);
    return is_typical;
}

static void drop_samples(sample_list *samples)
{
    while (samples->count > 0)
        fmpz_mpoly_clear(samples->items[--samples->count].phi, samples->ring);
}

static void take_sample(sample_list *samples)
{
    sample taken = {.value = free_parameter_place(samples->tried++)};
    characteristic phi;
    fmpq_t value;
    fmpq_init(value);
    free_parameter_sample(value, samples->p, taken.value);
    const bool defined = samples->p->method_at(&phi, samples->p, value);
    fmpq_clear(value);
    if (!defined)
        return;
    fmpz_mpoly_init(taken.phi, samples->ring);
    const slong conjugates = whole_polynomial(taken.phi, &phi, samples->ring);
    samples->conjugates = FLINT_MAX(samples->conjugates, conjugates);
    characteristic_clear(&phi);
    const slong rank = rank_of(taken.phi, samples->ring);
    if (rank > samples->rank) {
        drop_samples(samples);
        samples->rank = rank;
    }
    if (rank == samples->rank)
        *APPEND(samples->items, samples->count) = taken;
    else
        fmpz_mpoly_clear(taken.phi, samples->ring);
}

static bool gather(sample_list *samples, slong count, fault *why)
{
    while ((slong)samples->count < count && samples->tried < count + MAX_SKIPPED)
        take_sample(samples);
    return (slong)samples->count >= count ||
           FAIL(why, "the method is not defined for most values of %.40s", samples->p->name);
}

/* Some combination of the coefficients, in which their denominators are unlikely to cancel. */
static void mix_coefficients(fmpz_t mixed, const fmpz_mpoly_t phi, slong salt,
                             const fmpz_mpoly_ctx_t ring)
{
    fmpz_zero(mixed);
    for (slong i = 0; i < phi->length; i++) {
        ulong power[VARIABLES] = {0};
        fmpz_mpoly_get_term_exp_ui(power, phi, i, ring);
        const ulong place = 131 * power[VARIABLE_W] + power[VARIABLE_Z] + (ulong)salt;
        fmpz_addmul_ui(mixed, phi->coeffs + i, 1 + place * place * place % 65521);
    }
}

/* The leading coefficient as a polynomial in g: the denominator of that combination over it. */
static bool fit_lead(fmpz_poly_t lead, const sample_list *samples, slong degree)
{
    const slong size = 2 * degree + 2;
    fmpz_mat_t system, kernel;
    fmpz_mat_init(system, size, size);
    fmpz_mat_init(kernel, size, size);
    for (slong i = 0; i < size; i++) {
        const sample *at = samples->items + i;
        mix_coefficients(fmpz_mat_entry(system, i, 0), at->phi, degree, samples->ring);
        fmpz_set(fmpz_mat_entry(system, i, 1), at->phi->coeffs);
        for (slong j = 2; j < size; j++)
            fmpz_mul_si(fmpz_mat_entry(system, i, j), fmpz_mat_entry(system, i, j - 2), at->value);
    }
    /* With the powers in this order, the first vector of the kernel has the least degree. */
    const bool found = fmpz_mat_nullspace(kernel, system) > 0;
    fmpz_poly_zero(lead);
    for (slong power = 0; power <= degree; power++)
        fmpz_poly_set_coeff_fmpz(lead, power, fmpz_mat_entry(kernel, 2 * power, 0));
    fmpz_poly_primitive_part(lead, lead);
    fmpz_mat_clear(kernel);
    fmpz_mat_clear(system);
    return found && !fmpz_poly_is_zero(lead);
}

static void remove_content(fmpz_mpoly_t poly, const fmpz_mpoly_ctx_t ring)
{
    fmpz_t content;
    fmpz_init(content);
    _fmpz_vec_content(content, poly->coeffs, poly->length);
    if (poly->length > 0)
        fmpz_mpoly_scalar_divexact_fmpz(poly, poly, content, ring);
    fmpz_clear(content);
}

/* Lagrange's formula through the first degree + 1 samples, each scaled to the fitted lead. */
static void interpolate(fmpz_mpoly_t phi, const sample_list *samples, const fmpz_poly_t lead,
                        slong degree)
{
    const fmpz_mpoly_ctx_struct *ring = samples->ring;
    fmpq *weights = _fmpq_vec_init(degree + 1);
    fmpz *whole = _fmpz_vec_init(degree + 2), *spare = whole + degree + 1;
    for (slong i = 0; i <= degree; i++) {
        const sample *at = samples->items + i;
        fmpz_set_si(spare, at->value);
        fmpz_poly_evaluate_fmpz(fmpq_numref(weights + i), lead, spare);
        fmpz_set(spare, at->phi->coeffs);
        for (slong j = 0; j <= degree; j++)
            fmpz_mul_si(spare, spare, j == i ? 1 : at->value - samples->items[j].value);
        fmpq_div_fmpz(weights + i, weights + i, spare);
    }
    _fmpq_vec_get_fmpz_vec_fmpz(whole, spare, weights, degree + 1);
    fmpz_mpoly_t term, factor, vanishing;
    fmpz_mpoly_init(term, ring);
    fmpz_mpoly_init(factor, ring);
    fmpz_mpoly_init(vanishing, ring);
    fmpz_mpoly_one(vanishing, ring);
    fmpz_mpoly_zero(phi, ring);
    for (slong i = 0; i <= degree; i++) {
        fmpz_mpoly_gen(factor, VARIABLE_G, ring);
        fmpz_mpoly_sub_si(factor, factor, samples->items[i].value, ring);
        fmpz_mpoly_mul(phi, phi, factor, ring);
        fmpz_mpoly_scalar_mul_fmpz(term, samples->items[i].phi, whole + i, ring);
        fmpz_mpoly_mul(term, term, vanishing, ring);
        fmpz_mpoly_add(phi, phi, term, ring);
        fmpz_mpoly_mul(vanishing, vanishing, factor, ring);
    }
    remove_content(phi, ring);
    fmpz_mpoly_clear(vanishing, ring);
    fmpz_mpoly_clear(factor, ring);
    fmpz_mpoly_clear(term, ring);
    _fmpz_vec_clear(whole, degree + 2);
    _fmpq_vec_clear(weights, degree + 1);
}

static bool agrees(const fmpz_mpoly_t phi, const sample *at, const fmpz_mpoly_ctx_t ring)
{
    fmpz_mpoly_t fitted, sampled;
    fmpz_t value;
    fmpz_mpoly_init(fitted, ring);
    fmpz_mpoly_init(sampled, ring);
    fmpz_init_set_si(value, at->value);
    bool same =
        fmpz_mpoly_evaluate_one_fmpz(fitted, phi, VARIABLE_G, value, ring) && fitted->length > 0;
    if (same) {
        fmpz_mpoly_scalar_mul_fmpz(sampled, at->phi, fitted->coeffs, ring);
        fmpz_mpoly_scalar_mul_fmpz(fitted, fitted, at->phi->coeffs, ring);
        same = fmpz_mpoly_equal(fitted, sampled, ring);
    }
    fmpz_clear(value);
    fmpz_mpoly_clear(sampled, ring);
    fmpz_mpoly_clear(fitted, ring);
    return same;
}

/* Sets `proved` if a fit of this degree is the method. */
static bool try_degree(bool *proved, fmpz_mpoly_t phi, sample_list *samples, slong degree,
                       fault *why)
{
    if (!gather(samples, 2 * degree + 2, why))
        return false;
    const fmpz_mpoly_struct *first = samples->items->phi;
    const slong total = fmpz_mpoly_degree_si(first, VARIABLE_W, samples->ring) *
                        fmpz_mpoly_degree_si(first, VARIABLE_Z, samples->ring);
    const slong needed = samples->p->degree_bound * samples->conjugates + degree + 1;
    if (total > MAX_TOTAL_DEGREE)
        return FAIL(why, "a total degree of %ld is past the limit of %d for --vary", total,
                    MAX_TOTAL_DEGREE);
    if (needed > MAX_SAMPLES)
        return FAIL(why, "the method's formulas in %.40s are too long for --vary",
                    samples->p->name);
    fmpz_poly_t lead;
    fmpz_poly_init(lead);
    *proved = fit_lead(lead, samples, degree);
    if (*proved)
        interpolate(phi, samples, lead, degree);
    fmpz_poly_clear(lead);
    const slong rank = samples->rank;
    for (slong i = 0; *proved && i < needed; i++) {
        if (!gather(samples, i + 1, why))
            return false;
        *proved = samples->rank == rank && agrees(phi, samples->items + i, samples->ring);
    }
    return true;
}

/* Puts PARAMETER_PARTS (g - from) / (to - from) for the place. */
static void from_place_to_value(fmpz_mpoly_t phi, const free_parameter *p,
                                const fmpz_mpoly_ctx_t ring)
{
    fmpq_poly_t place;
    fmpq_t width;
    fmpz_t power;
    fmpz_mpoly_t line, term, sum;
    fmpq_poly_init(place);
    fmpq_init(width);
    fmpz_init_set_ui(power, 1);
    fmpz_mpoly_init(line, ring);
    fmpz_mpoly_init(term, ring);
    fmpz_mpoly_init(sum, ring);
    fmpq_sub(width, p->from, p->to);
    fmpq_poly_set_fmpq(place, p->from);
    fmpq_poly_set_coeff_si(place, 1, -1);
    fmpq_poly_scalar_div_fmpq(place, place, width);
    fmpq_poly_scalar_mul_si(place, place, PARAMETER_PARTS);
    fmpz_mpoly_gen(line, VARIABLE_G, ring);
    fmpz_mpoly_scalar_mul_fmpz(line, line, place->coeffs + 1, ring);
    fmpz_mpoly_add_fmpz(line, line, place->coeffs, ring);
    for (slong k = fmpz_mpoly_degree_si(phi, VARIABLE_G, ring); k >= 0; k--) {
        fmpz_mpoly_get_coeff_vars_ui(term, phi, &(slong){VARIABLE_G}, &(ulong){(ulong)k}, 1, ring);
        fmpz_mpoly_scalar_mul_fmpz(term, term, power, ring);
        fmpz_mpoly_mul(sum, sum, line, ring);
        fmpz_mpoly_add(sum, sum, term, ring);
        fmpz_mul(power, power, place->den);
    }
    fmpz_mpoly_swap(phi, sum, ring);
    remove_content(phi, ring);
    fmpz_mpoly_clear(sum, ring);
    fmpz_mpoly_clear(term, ring);
    fmpz_mpoly_clear(line, ring);
    fmpz_clear(power);
    fmpq_clear(width);
    fmpq_poly_clear(place);
}

bool dependence_find(fmpz_mpoly_t phi, const free_parameter *p, const fmpz_mpoly_ctx_t ring,
                     fault *why)
{
    sample_list samples = {.p = p, .ring = ring, .rank = -1};
    bool ok = true, proved = false;
    for (slong degree = 1; ok && !proved && degree <= MAX_DEGREE; degree *= 2)
        ok = try_degree(&proved, phi, &samples, degree, why);
    drop_samples(&samples);
    free(samples.items);
    if (ok && proved)
        from_place_to_value(phi, p, ring);
    return ok && (proved || FAIL(why,
                                 "the method is no rational function of %.40s of degree %d or "
                                 "less throughout this range",
                                 p->name, MAX_DEGREE));
}
