/* The ranges of a free parameter in which a method is A-stable, with proof. */
#ifndef PARAMETER_RANGES_H
#define PARAMETER_RANGES_H

#include "base/number.h"
#include "parameter/parameter.h"

typedef struct {
    number value;
    bool is_included;
    char *polynomial; /* the minimal one of an irrational value, if it is short; otherwise NULL */
} range_end;

/* The two ends are equal for a single value. */
typedef struct {
    range_end ends[2];
} stable_range;

typedef struct {
    stable_range *items; /* ascending */
    size_t count;
} range_list;

/* Irrational ends are good to well over that many decimals. The list needs range_list_clear whether
 * or not this succeeds. */
bool range_list_init(range_list *ranges, const free_parameter *p, slong decimals, fault *why);
void range_list_clear(range_list *ranges);

/* The angle in degrees, well enough for a picture. It is -1 if no sector is stable, and NAN if
 * there is no method at this value. */
double parameter_angle(const free_parameter *p, const fmpq_t value);

#endif
