#include "read/model_file.h"

#include "base/source.h"
#include "ode/ode.h"

bool model_parse(model *m, const char *contents, const char *file, fault *why)
{
    model_init(m);
    inputs_add(&m->inputs, file, contents);
    const bool ok = ode_parse(m, why);
    m->ending = ".ode";
    return ok;
}

bool model_read(model *m, const char *path, fault *why)
{
    text contents = {0};
    bool ok = source_read(&contents, path, SOURCE_MAX_BYTES, why);
    if (ok)
        ok = model_parse(m, text_string(&contents), path, why);
    else
        model_init(m);
    text_clear(&contents);
    return ok;
}
