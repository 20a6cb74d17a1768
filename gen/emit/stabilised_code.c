#include "emit/stepper_form.h"

bool stabilised_code(template_values *values, stepper_parts *parts, const stepper_job *job,
                     fault *why)
{
    (void)values, (void)parts;
    return FAIL(why, "there is no stepper for %s", job->scheme->name);
}
