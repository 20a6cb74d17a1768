#include "read/model_file.h"

#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/path.h"
#include "base/source.h"
#include "kpp/kpp.h"
#include "kpp/sections.h"
#include "ode/ode.h"

/* The file's ending if it is one of KPP's, or NULL. */
static const char *kpp_ending(const char *path)
{
    static const char *const ENDINGS[] = {".def", ".kpp", ".eqn", ".spc"};
    for (size_t i = 0; i < COUNT_OF(ENDINGS); i++)
        if (path_has_ending(path, ENDINGS[i]))
            return ENDINGS[i];
    return NULL;
}

bool model_has_known_ending(const char *path)
{
    return path_has_ending(path, ".ode") || kpp_ending(path) != NULL;
}

static void start(model *m, const char *contents, const char *file)
{
    model_init(m);
    inputs_add(&m->inputs, file, contents);
}

/* XPPAUT's language is tried first, whatever the ending: no mechanism can pass for a model in it,
 * while a comment in such a model can pass for a directive. */
static bool parse(model *m, const char *contents, const char *file, fault *why)
{
    start(m, contents, file);
    const bool ok =
        strlen(contents) <= SOURCE_MAX_BYTES
            ? ode_parse(m, why)
            : FAIL(why, "%s is larger than the limit of %d bytes", file, SOURCE_MAX_BYTES);
    m->ending = ".ode";
    const char *ending = kpp_ending(file);
    if (ok || path_has_ending(file, ".ode") || (ending == NULL && !sections_are_present(contents)))
        return ok;
    model_clear(m);
    start(m, contents, file);
    const bool is_read = kpp_parse(m, why);
    m->ending = ending != NULL ? ending : ".kpp";
    return is_read;
}

/* The readers try some things and go on if they fail, so a fault is passed on only with a failure.
 */
bool model_parse(model *m, const char *contents, const char *file, fault *why)
{
    fault cause;
    const bool ok = parse(m, contents, file, &cause);
    if (!ok)
        *why = cause;
    return ok;
}

bool model_decode(model *m, text *bytes, const char *path, fault *why)
{
    text contents = {0};
    bool ok = (bytes->length <= INPUTS_MAX_BYTES ||
               FAIL(why, "%s is larger than the limit of %d bytes", path, INPUTS_MAX_BYTES)) &&
              source_decode(&contents, bytes, path, why);
    if (ok)
        ok = model_parse(m, text_string(&contents), path, why);
    else
        model_init(m);
    m->inputs.original = *bytes;
    *bytes = (text){0};
    text_clear(&contents);
    return ok;
}

bool model_read(model *m, const char *path, fault *why)
{
    text bytes = {0};
    const size_t limit = path_has_ending(path, ".ode") ? SOURCE_MAX_BYTES : INPUTS_MAX_BYTES;
    if (file_read(&bytes, path, limit, why))
        return model_decode(m, &bytes, path, why);
    text_clear(&bytes);
    model_init(m);
    return false;
}
