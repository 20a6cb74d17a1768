m4_dnl   T_lu_*   each table; those of M are defined if there is a mass matrix
#include <stdint.h>

typedef T_lu_index lu_index;

/* When each state is eliminated. Rows are in that order. */
static const lu_index LU_STAGE[] = {
T_lu_stages};

/* Where each row of L and of U begins in lu, and the state that is each entry's column. */
static const lu_index LOWER_START[] = {
T_lu_lower_starts};
static const lu_index UPPER_START[] = {
T_lu_upper_starts};
static const lu_index LU_COLUMN[] = {
T_lu_columns};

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
»)m4_dnl
