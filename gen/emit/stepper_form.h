/* What one form of scheme supplies to `emit` and `solve`: template values, and which templates. */
#ifndef EMIT_STEPPER_FORM_H
#define EMIT_STEPPER_FORM_H

#include "base/template.h"
#include "model/model.h"
#include "scheme/scheme.h"

typedef struct {
    const scheme *scheme;
    model *model; /* NULL for a stepper that callbacks drive; emitting may rewrite it */
    const real_type *real;
    const char *name;
    bool standalone;
    bool batch; /* also NAME_batch.c and NAME_batch.h */
    bool large; /* the collocation stepper for large systems, whatever the size of any model */
} stepper_job;

/* Each lists templates, as template_render takes them. All get the same values, among them those
 * of stamp.m4 and T_name, T_NAME, T_real_bits, T_real_phrase and T_real_macro. */
typedef struct {
    const char *source, *header; /* NAME.c and NAME.h, after the stamp */
    const char *example;         /* example.c, for --standalone */
    const char *solver;          /* what follows solve_common.c in the program that `solve` runs */
} stepper_parts;

/* `parts` arrives set for a stepper that offers a smith_stepper through model.h or callback.h,
 * with only `source` missing. A model with past values reaches the delay form alone. */
typedef bool stepper_form(template_values *values, stepper_parts *parts, const stepper_job *job,
                          fault *why);

/* Each is in its own NAME_code.c. */
stepper_form collocation_code, layer_code, stabilised_code, delay_code;

#endif
