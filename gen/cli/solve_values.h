/* Numbers and names in the options of `solve`, and numbers as its programs take them. */
#ifndef CLI_SOLVE_VALUES_H
#define CLI_SOLVE_VALUES_H

#include "model/model.h"

/* Reads a number, with blanks round it, that the type can hold; `what` names it in the fault. */
bool solve_value_parse(fmpq_t value, const char *typed, const real_type *real, const char *what,
                       fault *why);

/* Each adds one argument: NAME=VALUE, or NAME.INDEX=VALUE. */
void solve_value_add(string_list *words, const char *name, const fmpq_t value);
void solve_item_add(string_list *words, const char *name, size_t index, const fmpq_t value);

typedef struct {
    bool is_state; /* otherwise a parameter */
    size_t index;
} solve_target;

/* Finds the name that `typed` starts with: exactly, or by a unique match in other letter case. */
bool solve_target_find(solve_target *target, const model *m, const char *typed, const char *what,
                       fault *why);

/* The same, but a state comes before a parameter that holds its initial value. */
bool solve_state_find(solve_target *target, const model *m, const char *typed, const char *what,
                      fault *why);

/* Requires each parameter with no default to be named in one of the lists, which may be NULL. */
bool solve_values_suffice(const model *m, const char *sets, const char *sweeps, fault *why);

#endif
