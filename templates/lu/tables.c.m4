m4_dnl   T_lu_*   each table; those of M are defined if there is a mass matrix. T_lu_places is
m4_dnl            defined if the factorisation goes by columns
#include <stdint.h>

typedef T_lu_index lu_index;

/* Where each row of U begins in lu. */
static const lu_index UPPER_START[] = {
T_lu_upper_starts};
m4_ifdef(«T_lu_lists_columns», «
/* The same for L, and the state that is each entry's column. */
static const lu_index LOWER_START[] = {
T_lu_lower_starts};
static const lu_index LU_COLUMN[] = {
T_lu_columns};
»)m4_dnl
m4_ifdef(«T_lu_places», «
/* Where each entry of a goes in lu, and the places that get none. */
static const lu_index SOURCE_PLACES[] = {
T_lu_sources};
enum { LU_ZERO_COUNT = T_lu_zero_count };
static const lu_index LU_ZEROS[] = {
T_lu_zeros};
m4_ifdef(«T_lu_masses», «static const lu_index MASS_PLACES[] = {
T_lu_masses};
»)
/* How many multipliers each pivot has; and the place of each, with those of its updates. */
static const lu_index LOWER_HEIGHT[] = {
T_lu_heights};
static const lu_index LU_PLACES[] = {
T_lu_places};
», «
/* When each state is eliminated. Rows are in that order. */
static const lu_index LU_STAGE[] = {
T_lu_stages};

/* The entries of a in each row, as pairs of an index and a column. */
static const lu_index SOURCE_START[] = {
T_lu_source_starts};
static const lu_index SOURCES[] = {
T_lu_sources};
m4_ifdef(«T_lu_masses», «
/* The same for M. */
static const lu_index MASS_SOURCE_START[] = {
T_lu_mass_starts};
static const lu_index MASS_SOURCES[] = {
T_lu_masses};
»)»)m4_dnl
