/* Prints a group's results. */
#ifndef BENCH_STIFF_TABLES_H
#define BENCH_STIFF_TABLES_H

#include "stiff_group.h"

/* The run behind each of our cells, and any of our runs that failed or ended far off. */
void tables_print_work(const stiff_group *group);

/* Times, ratios to the peers, and errors against the tolerance. */
void tables_print_results(const stiff_group *group);

#endif
