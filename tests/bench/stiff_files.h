/* A group's results as files. */
#ifndef BENCH_STIFF_FILES_H
#define BENCH_STIFF_FILES_H

#include "base/files.h"
#include "stiff_group.h"

/* STEM.csv, with a row for each cell that was reached, and STEM_runs.csv, with every run. */
void files_add_tables(file_set *files, const stiff_group *group);

/* STEM.svg: a panel for each problem, with each solver's time to these numbers of digits. */
bool files_add_plot(file_set *files, const stiff_group *group, const int *digits, size_t count,
                    fault *why);

#endif
