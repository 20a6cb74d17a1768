#include "cli/model_operand.h"

#include <stdio.h>

#include "model/positivity.h"
#include "read/model_file.h"

static bool report_reading(model *m, bool ok)
{
    if (ok)
        model_warn_of_idle_events(m);
    /* A skipped line may be the cause of a fault, so they are shown then too. */
    text warnings = {0};
    warnings_print(&warnings, &m->warnings);
    fputs(text_string(&warnings), stderr);
    text_clear(&warnings);
    return ok;
}

bool model_load(model *m, const char *path, fault *why)
{
    return report_reading(m, model_read(m, path, why));
}

bool model_load_bytes(model *m, text *bytes, const char *path, fault *why)
{
    return report_reading(m, model_decode(m, bytes, path, why));
}
