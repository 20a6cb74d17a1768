m4_dnl The constants of NAME_batch.c, from the values of the small collocation stepper.
enum {
    NODES = T_unknowns,
    SHIFTS = T_shifts,
    GUESS_TERMS = T_guess_terms,
    MIDDLE_NODE = T_middle_lane,
    NEWTON_STRICTNESS = T_newton_strictness
};

enum { CHECK_VALUE, CHECK_SLOPE, START_SLOPE };

static const smith_real CHECK_POINT = T_check_point;
static const smith_real CHECK_GAIN = T_check_gain;
static const smith_real START_GAIN = T_start_gain;

/* Row j of a table is what input j adds to each output. */
typedef struct {
    smith_real to[T_block_size];
} table_row;

static const table_row FROM_END[] = {
T_table_from_end};
static const table_row DERIVATIVE[] = {
T_table_derivative};
static const table_row SHIFT[] = {
T_table_shift};
static const table_row TO_SHIFTED[] = {
T_table_to_shifted};
static const table_row FROM_SHIFTED[] = {
T_table_from_shifted};
static const table_row INFLUENCE[] = {
T_table_influence};
static const table_row MONOMIAL[] = {
T_table_monomial};
static const table_row READOUT[] = {
T_table_readout};
static const table_row ENDING[] = {
T_table_ending};

typedef smith_complex lu_entry;
typedef smith_block lu_real;
