m4_dnl   T_factor_count, T_first_pivot, T_watched_count
/* LU of shift M + a, where a has the entries of the Jacobian, with diagonal pivots in Markowitz's
 * order. lu holds the multipliers, the inverse pivots, and then U. The first so many are watched:
 * they grow large if a pivot is bad. */
enum { FACTORS = T_factor_count, FIRST_PIVOT = T_first_pivot, WATCHED_FACTORS = T_watched_count };
