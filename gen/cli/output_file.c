#include "cli/output_file.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/files.h"
#include "base/path.h"
#include "base/source.h"
#include "stability/certificate.h"

/* Enough to get past the comments with which a file may open. */
enum { OPENING_BYTES = 1 << 16 };

static bool is_svg(const char *opening)
{
    return opening[strspn(opening, " \t\n")] == '<' && strstr(opening, "<svg") != NULL;
}

static const struct {
    const char *name, *ending; /* an ending, if the kind has one of its own */
    bool (*recognise)(const char *opening);
} KINDS[] = {[OUTPUT_CERTIFICATE] = {"a certificate", NULL, certificate_has_title},
             [OUTPUT_SVG] = {"SVG", ".svg", is_svg}};

/* Links are followed, since they are written through. */
static bool is_named_as(const char *path, output_kind kind)
{
    char *target = realpath(path, NULL);
    const bool is_so =
        target != NULL && KINDS[kind].ending != NULL && path_has_ending(target, KINDS[kind].ending);
    free(target);
    return is_so;
}

static bool opens_as(const char *path, output_kind kind)
{
    text raw = {0}, opening = {0};
    fault ignored;
    FILE *stream = fopen(path, "rb");
    const bool is_same_kind = stream != NULL && stream_read(&raw, stream, OPENING_BYTES) &&
                              source_decode(&opening, &raw, path, &ignored) &&
                              KINDS[kind].recognise(text_string(&opening));
    if (stream != NULL)
        fclose(stream);
    text_clear(&opening);
    text_clear(&raw);
    return is_same_kind;
}

bool output_file_check(const char *path, output_kind kind, const arguments *given,
                       const char *writer, fault *why)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0)
        return true;
    for (size_t i = 0; i < given->operands.count; i++)
        if (path_is_same_file(path, given->operands.items[i]))
            return FAIL(why, "%s would replace the input %s", writer, given->operands.items[i]);
    return is_named_as(path, kind) || opens_as(path, kind) ||
           FAIL(why, "%s would replace %s, which is not %s; name another file, or remove that one",
                writer, path, KINDS[kind].name);
}
