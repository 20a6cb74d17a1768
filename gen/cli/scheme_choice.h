/* The scheme for a stepper, where a command may leave the choice to us. */
#ifndef CLI_SCHEME_CHOICE_H
#define CLI_SCHEME_CHOICE_H

#include "base/real.h"
#include "model/model.h"
#include "scheme/scheme.h"

/* With a NULL operand it takes the default for that relative tolerance. `auto` takes the fastest,
 * and `auto:R` gives the tolerance. Any other is a scheme or a method file. The model may be NULL,
 * and `accuracy` 0, where a command has none. The scheme needs scheme_clear either way. */
bool scheme_choose(scheme *s, const char *operand, const model *m, const real_type *real,
                   double accuracy, fault *why);

/* The delay scheme that --step or --contraction calls for, or NULL. */
const char *scheme_for_options(const model *m, const real_type *real, bool has_step,
                               bool has_contraction);

#endif
