/* Prints each target beside its figure. Each function adds those that are missed to `missed`. */
#ifndef BENCH_STIFF_TARGETS_H
#define BENCH_STIFF_TARGETS_H

#include "stiff_group.h"

/* For the standard problems. Speeds are judged only if all of them ran, and RADAU5 too. */
void targets_judge_group(int *missed, const stiff_group *group);

/* Times `solve` as a whole command, with caches of its own inside `folder`. */
bool targets_judge_command(int *missed, const char *program, const char *folder, fault *why);

/* Our best Taylor order, at the most digits that heyoka reaches. */
void targets_judge_taylor(int *missed, const stiff_group *group);
void targets_judge_explicit(int *missed, const stiff_group *group);

/* Times `solve` on each model of the group, with only the runtime in the cache. */
bool targets_judge_first_solves(int *missed, const stiff_group *group, const char *program,
                                const char *folder, fault *why);

#endif
