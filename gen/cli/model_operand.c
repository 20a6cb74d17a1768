#include "cli/model_operand.h"

#include <stdio.h>

#include "model/positivity.h"
#include "read/model_file.h"

bool model_load(model *m, const char *path, fault *why)
{
    const bool ok = model_read(m, path, why);
    if (ok)
        model_warn_of_idle_events(m);
    /* A skipped line may be the cause of a fault, so they are shown then too. */
    text warnings = {0};
    warnings_print(&warnings, &m->warnings);
    fputs(text_string(&warnings), stderr);
    text_clear(&warnings);
    return ok;
}
