// The factorisation of a model's matrix, from the values of gen/emit/sparse_lu.h. It needs STATES,
// the types lu_entry and lu_real, and their arithmetic: from smith_shifted.h, smith_across.h or
// real.h. It defines FACTORS, FIRST_PIVOT, WATCHED_FACTORS and:
//
//   sparse_factor(shift, mass, a, lu)   `mass` is not read if the model has none
//   sparse_solve(a, lu, x)              in place, with the same a

#include "templates/lu/sizes.c"

#ifdef T_kernel_factor
#include "templates/lu/written.c"
#else
#include "templates/lu/tables.c"

#ifdef T_lu_places
#include "templates/lu/by_columns.h"
#else
#include "templates/lu/by_rows.h"
#endif
#endif

#ifdef T_kernel_solve
#include "templates/lu/written_solve.c"
#else
#include "templates/lu/loops.h"
#endif
