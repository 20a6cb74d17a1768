#include "stability/angle.h"

#include "base/decimal.h"
#include "base/memory.h"

/* Bounds cannot show an equality, so the search for a side of a tie stops this far on. */
enum { TIE_DECIMALS = 40, DECIMALS_PER_TRY = 4 };

/* -1 if the angle is below the threshold, 1 if not, and 0 if it is too near to tell. */
static int side_of(sector *s, const fmpq_t threshold, slong decimals)
{
    for (slong extra = 0; extra <= TIE_DECIMALS; extra += DECIMALS_PER_TRY) {
        if (fmpq_cmp(s->upper, threshold) < 0)
            return -1;
        if (fmpq_cmp(s->lower, threshold) >= 0)
            return 1;
        sector_tighten(s, decimals + extra);
    }
    return 0;
}

/* The angle of a method that is not A-stable is strictly below 90, so this ends. */
static slong decimals_to_leave_90(sector *s, slong decimals)
{
    fmpq_t gap, unit;
    fmpq_init(gap);
    fmpq_init(unit);
    for (slong needed = decimals;; needed += needed / 2 + 1) {
        sector_tighten(s, needed + DECIMALS_PER_TRY);
        fmpq_sub_si(gap, s->upper, 90);
        fmpq_mul_si(gap, gap, -2);
        for (slong shown = decimals; shown <= needed; shown++) {
            rational_power_of_ten(unit, -shown);
            if (fmpq_cmp(gap, unit) > 0) {
                fmpq_clear(unit);
                fmpq_clear(gap);
                return shown;
            }
        }
    }
}

char *angle_digits(sector *s, slong decimals)
{
    if (s->kind != SECTOR_PARTIAL)
        return s->kind == SECTOR_HALF_PLANE ? string_copy("90") : NULL;
    fmpz_t lower, upper;
    fmpz_init(lower);
    fmpz_init(upper);
    decimals = decimals_to_leave_90(s, decimals);
    for (slong extra = DECIMALS_PER_TRY;; extra += DECIMALS_PER_TRY) {
        decimals += extra > TIE_DECIMALS;
        sector_tighten(s, decimals + extra);
        rational_round(lower, s->lower, decimals);
        rational_round(upper, s->upper, decimals);
        if (fmpz_equal(lower, upper))
            break;
    }
    char *digits = decimal_string(lower, decimals);
    fmpz_clear(upper);
    fmpz_clear(lower);
    return digits;
}

bool angle_reaches(sector *s, const fmpq_t degrees)
{
    if (s->kind != SECTOR_PARTIAL)
        return s->kind == SECTOR_HALF_PLANE;
    return fmpq_cmp_si(degrees, 90) < 0 && side_of(s, degrees, 0) > 0;
}

bool angle_claim_parse(angle_claim *claim, const char *typed, fault *why)
{
    decimal_form form;
    fmpq_init(claim->degrees);
    if (!decimal_scan(claim->degrees, &form, typed) || form.length == 0 ||
        typed[form.length] != '\0' || fmpq_cmp_si(claim->degrees, 90) > 0)
        return FAIL(why, "a claim is an angle from 0 to 90 degrees, such as 86.03, not '%.40s'",
                    typed);
    claim->decimals = FLINT_MAX(-form.last_place, 0);
    return claim->decimals <= ANGLE_MAX_DECIMALS ||
           FAIL(why, "the claim is past the limit of %d decimals", ANGLE_MAX_DECIMALS);
}

void angle_claim_clear(angle_claim *claim)
{
    fmpq_clear(claim->degrees);
}

claim_verdict angle_judge(sector *s, const angle_claim *claim)
{
    const bool claims_90 = fmpq_cmp_si(claim->degrees, 90) == 0;
    if (s->kind == SECTOR_NONE)
        return CLAIM_TOO_LARGE;
    if (s->kind == SECTOR_HALF_PLANE)
        return claims_90 ? CLAIM_HOLDS : CLAIM_TOO_SMALL;
    if (claims_90) {
        decimals_to_leave_90(s, 0);
        return CLAIM_TOO_LARGE;
    }
    fmpq_t from, to;
    fmpq_init(from);
    fmpq_init(to);
    rational_power_of_ten(to, -claim->decimals);
    fmpq_div_2exp(from, to, 1);
    fmpq_sub(from, claim->degrees, from);
    fmpq_add(to, claim->degrees, to);
    const int from_side = side_of(s, from, claim->decimals);
    const int to_side = fmpq_cmp_si(to, 90) >= 0 ? -1 : side_of(s, to, claim->decimals);
    fmpq_clear(to);
    fmpq_clear(from);
    if (from_side < 0)
        return CLAIM_TOO_LARGE;
    if (to_side > 0)
        return CLAIM_TOO_SMALL;
    return from_side == 0 || to_side == 0 ? CLAIM_UNDECIDED : CLAIM_HOLDS;
}
