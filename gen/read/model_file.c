#include "read/model_file.h"

#include "base/source.h"
#include "read/ode.h"

bool model_parse(model *m, const char *contents, const char *file, fault *why)
{
    model_init(m);
    return ode_parse(m, contents, file, why);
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
