m4_dnl The constants of a collocation stepper, small or large. The part before defines table_row.
m4_dnl   T_check_point, T_check_gain, T_start_gain, T_newton_strictness   see the comments below
m4_dnl   T_table_*   the rows of each table

/* A table's row j is what input j adds to each output. A comment gives a row's exact values where
 * its decimals are not exact; a row with none is exact as it stands, or irrational. */

/* What is read out of a step: u - y(t) and u' at the check point, u'(0), and u(1) - y(t). */
enum { CHECK_VALUE, CHECK_SLOPE, START_SLOPE, END_VALUE };

/* The check point, and the errors that a unit defect there and at 0 stand for. */
static const smith_real CHECK_POINT = T_check_point;
static const smith_real CHECK_GAIN = T_check_gain;
static const smith_real START_GAIN = T_start_gain;

/* Above 1 where the nodes crowd towards the start, and so magnify what Newton's method leaves. */
enum { NEWTON_STRICTNESS = T_newton_strictness };

/* The Taylor coefficients of x - 1 at the nodes. */
static const table_row FROM_END[] = {
T_table_from_end};

/* D */
static const table_row DERIVATIVE[] = {
T_table_derivative};

/* E */
static const table_row DERIVATIVE_KNOWN[] = {
T_table_derivative_known};

/* The eigenvalues of D, which are the poles of the stability function: real and imaginary parts. */
static const table_row SHIFT[] = {
T_table_shift};

/* T^-1 */
static const table_row TO_SHIFTED[] = {
T_table_to_shifted};

/* T */
static const table_row FROM_SHIFTED[] = {
T_table_from_shifted};

/* How much an error in each unknown weighs in Newton's method. */
static const table_row INFLUENCE[] = {
T_table_influence};

/* z for u = x, x^2, ... */
static const table_row MONOMIAL[] = {
T_table_monomial};

/* The readout, from z and from k. */
static const table_row READOUT[] = {
T_table_readout};
static const table_row READOUT_KNOWN[] = {
T_table_readout_known};

/* The coefficients of (x - 1), (x - 1)^2, ... in u, from z and from k. */
static const table_row ENDING[] = {
T_table_ending};
static const table_row ENDING_KNOWN[] = {
T_table_ending_known};

/* The Chebyshev coefficients of (u(x) - y(t)) / x on [0, 1], from k and then from z. */
static const struct {
    smith_real coefficient[CONDITIONS];
} DENSE[] = {
T_table_dense};
